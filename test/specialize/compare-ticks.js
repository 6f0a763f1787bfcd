// Compares programs tick by tick, and over enough calls for a function to learn.
import { inspect } from "node:util";
import { run } from "staged-js";
import { late } from "../../src/specialize/index.ts";
import { verifyProgram } from "../../src/specialize/inspect/verify.ts";
import { specializeFragment } from "../../src/specialize/specialize.ts";
import { exitCounter, explain, load } from "./support.js";

/** The ticker stops after so many ticks in which nothing else was seen. */
const QUIET_TICKS = 16;

/** Marks each microtask tick in the trace, from now until all is quiet. */
export async function tickInto(trace) {
  for (let quiet = 0; quiet < QUIET_TICKS; quiet++) {
    const length = trace.push("tick");
    await undefined;
    if (trace.length > length) quiet = 0;
  }
}

/** The learner swallows its own errors, so only these notes show them. */
export const failuresOf = (explanation) =>
  explanation
    .map(({ reason }) => reason)
    .filter((reason) => /specializing has failed/.test(reason));

async function observe({ trace }, call, args) {
  const note = (verb) => (value) =>
    trace.push(`${verb} ${value?.stack ? value.name : inspect(value, { depth: 6 })}`);
  const ticking = tickInto(trace);
  try {
    /(before)/.test("before");
    const result = call(...args);
    note("has last matched")(RegExp.$1);
    note("gives")(result instanceof Promise ? "a promise" : result);
    if (result instanceof Promise) result.then(note("resolves to"), note("rejects with"));
  } catch (error) {
    note("throws")(error);
  }
  await ticking;
  return trace.splice(0);
}

/** With `isForced`, each call is repeated once for every exit that it passes. */
async function compareCalls(instantiate, inputs, { isForced, calls, examples, ...hooks }) {
  const [plain, ours] = [instantiate(), instantiate()];
  const counter = exitCounter();
  let versions = 0;
  hooks.onProgram = (...args) => (versions++, verifyProgram(...args));
  if (isForced) hooks.forcesExit = counter.forcesExit;
  const code = specializeFragment(ours.code, { examples }, hooks);
  const [original, specialized] = [run(plain.code), run(code)];
  const { length } = inputs();
  for (let call = 0; call < (calls ?? length); call++) {
    for (counter.taken = 0; !counter.taken || counter.passed >= counter.taken; counter.taken++) {
      counter.passed = 0;
      const expected = await observe(plain, original, inputs()[call % length]);
      const actual = await observe(ours, specialized, inputs()[call % length]);
      const where = { call, exit: counter.taken };
      if (String(actual) !== String(expected))
        expect({ ...where, trace: actual }).toEqual({ ...where, trace: expected });
    }
  }
  expect(failuresOf(explain(code))).toEqual([]);
  // A function that keeps catching errors rests, and has nothing to learn.
  const catches = explain(code).exits.some(({ reason }) => /error/.test(reason));
  if (hooks.pace && !catches) expect(versions).toBeGreaterThan(1);
  return explain(code);
}

/**
 * `source` declares `main(x, y)`, and may use `log` and `late`. A small function learns only if it can
 * exit, so `main` is behind a guard.
 */
function instancesOf(source, root) {
  const { create, quote } = load(`const { bracket } = require("staged-js");
    exports.create = function (log, late) { "use specialize"; "use strict"; ${source} return { main }; };
    exports.quote = (entry) => bracket(${root});`);
  return () => {
    const trace = [];
    const log = (value) => (trace.push(inspect(value, { depth: 6 })), value);
    return { trace, code: quote(create(log, late)) };
  };
}

/**
 * As it is, with examples, at every exit, and through learning. Gives how many calls of the source's
 * functions are unfolded, `main` too, and the names of those that stay, other than `log`.
 */
export async function compareEveryWay(
  source,
  inputs,
  { root = "(x, y) => entry.main(x, y)", ...hooks } = {},
) {
  const instantiate = instancesOf(source, root);
  const explanation = await compareCalls(instantiate, inputs, hooks);
  const others = [
    { examples: inputs().slice(0, 2) },
    { isForced: true, calls: 1 },
    { pace: 1000, calls: 16 + inputs().length },
  ];
  for (const other of others) await compareCalls(instantiate, inputs, { ...hooks, ...other });
  const left = explanation.filter(({ kind, name }) => kind === "call" && name !== "log");
  return { unfolded: explanation.unfolded, left: left.map(({ name }) => name) };
}
