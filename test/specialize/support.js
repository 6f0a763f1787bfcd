// Programs given as text. Each is loaded twice, so that the original and the specialized code share no state.
import { inspect } from "node:util";
import { run, show } from "staged-js";
import { early, explain, late } from "../../src/specialize/index.ts";
import { verifyProgram } from "../../src/specialize/inspect/verify.ts";
import { specializeFragment } from "../../src/specialize/specialize.ts";
import { compile, load as evaluate } from "../support/compile.js";

export { explain };

/**
 * `specialize`, with the verifier. `forcesExit` is asked at run time whether to take each exit. With
 * `pace`, the function learns after so many times fewer calls.
 */
export const specialize = (
  code,
  { forcesExit, keepsInstancesVirtual, pace, onProgram, ...options } = {},
) =>
  specializeFragment(code, options, {
    onProgram: (program) => (verifyProgram(program), onProgram?.()),
    forcesExit,
    keepsInstancesVirtual,
    pace,
  });

/** Counts the exits that a call passes, and takes the one at `taken`. */
export function exitCounter() {
  const counter = { passed: 0, taken: -1, forcesExit: () => counter.passed++ === counter.taken };
  return counter;
}

/** The residual code without its guards and exits. */
export const workOf = (text) =>
  text.replace(/^.*(exits\$|\((exit|seen) = |let (exit|seen)\b).*\n/gm, "");

/** The same on one line, and without braces if it is one `return`. */
export const shortWorkOf = (code) =>
  workOf(show(code))
    .replace(/\s+/g, " ")
    .replace(/\{ return ([^;]*); \}$/, "$1");

/** Compiles and runs CommonJS. */
export const load = (source) =>
  evaluate(compile(source, { filename: undefined, sourceType: "script" }));

/** `source` is marked, and declares `main(x, y)`. It may use `log`, `late` and `early`. */
export function instancesOf(source, { isSloppy = false } = {}) {
  const { create, quote } = load(`const { bracket } = require("staged-js");
    exports.create = function (log, late, early) { "use specialize"; ${isSloppy ? "" : '"use strict";'} ${source}
      return main; };
    exports.quote = (main) => bracket((x, y) => main(x, y));`);
  return () => {
    const trace = [];
    const log = (value) => (trace.push(inspect(value, { depth: 6 })), value);
    return { trace, code: quote(create(log, late, early)) };
  };
}

function describeCode(code) {
  const text = show(code);
  return { text, work: workOf(text), explanation: explain(code) };
}

export function specializeSource(source, options) {
  const code = specialize(instancesOf(source)().code, options);
  return { call: run(code), ...describeCode(code) };
}

async function observeCall(trace, call, args) {
  try {
    trace.push(inspect(await call(...args), { depth: 6 }));
  } catch (error) {
    trace.push(`throws ${error instanceof Error || error?.stack ? error.name : inspect(error)}`);
  }
}

/** Runs both on each list of arguments that `inputs` gives, expects the same of them, and describes the residual code. */
export async function compare(source, inputs, { isSloppy, ...options } = {}) {
  const instantiate = instancesOf(source, { isSloppy });
  async function observe({ trace, code }) {
    const call = run(code);
    trace.push("made");
    for (const args of inputs()) await observeCall(trace, call, args);
    return trace;
  }
  const { trace, code: original } = instantiate();
  const code = specialize(original, options);
  expect(await observe({ trace, code })).toEqual(await observe(instantiate()));
  return { ...describeCode(code), trace };
}

/** The same, but each call is made once for every exit that it passes, and takes that one. */
export async function compareByForce(source, inputs, { isSloppy, ...options } = {}) {
  const instantiate = instancesOf(source, { isSloppy });
  const [plain, ours] = [instantiate(), instantiate()];
  const counter = exitCounter();
  const specialized = run(specialize(ours.code, { ...options, forcesExit: counter.forcesExit }));
  const original = run(plain.code);
  let forced = 0;
  for (const index of inputs().keys()) {
    for (
      counter.taken = 0;
      counter.taken === 0 || counter.passed >= counter.taken;
      counter.taken++
    ) {
      counter.passed = 0;
      await observeCall(plain.trace, original, inputs()[index]);
      await observeCall(ours.trace, specialized, inputs()[index]);
      const [expected, actual] = [plain.trace.splice(0), ours.trace.splice(0)];
      if (String(actual) !== String(expected))
        expect({ index, exit: counter.taken, trace: actual }).toEqual({
          index,
          exit: counter.taken,
          trace: expected,
        });
      forced++;
    }
  }
  return forced;
}
