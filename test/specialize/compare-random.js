// Runs a random program as it is and specialized, under a random division of its arguments.
import { run } from "staged-js";
import { late } from "staged-js/specialize";
import { seededRandom } from "../support/random.js";
import { linkTo, specializeForBuild } from "./ahead-support.js";
import { failuresOf, tickInto } from "./compare-ticks.js";
import { meddlerOf } from "./meddler.js";
import { PARAMETERS, randomProgram } from "./random-programs.js";
import { exitCounter, explain, load, specialize } from "./support.js";
import "../support/still-clock.js";

const PRIMITIVES = [0, 1, 2, 3, -1, "x", "", null, undefined, true];
const CALLS = 5;
const MAX_CALLBACKS = 16;
/** A program whose data grows passes more exits at each call. */
const MAX_FORCED = 1500;

const attributesOf = (descriptor) =>
  ["get", "set", "writable", "enumerable", "configurable"]
    .map((key) => +!!descriptor[key])
    .join("");

/** Everything that can be seen of one instance, in order. An object has the number of its first sight. */
function observer() {
  const trace = [];
  const numbers = new Map();
  const callbacks = [];
  let fuel = 0;

  function describe(value, open = new Set()) {
    if (Object(value) !== value) return Object.is(value, -0) ? "-0" : `${typeof value}:${value}`;
    if (value instanceof Error) return value.name;
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    if (typeof value === "function") return `#${numbers.get(value)} ${value.name}/${value.length}`;
    if (open.size === open.add(value).size) return `#${numbers.get(value)}`;
    const parts = Object.entries(Object.getOwnPropertyDescriptors(value))
      .slice(-20)
      .map(([key, part]) => `${key}${attributesOf(part)}=${describe(part.value, open)}`);
    return `#${numbers.get(value)} ${value.constructor.name} {${parts}}`;
  }

  function record(action) {
    fuel = 30;
    try {
      /(before)/.test("before");
      trace.push(`gives ${describe(action())}, having last matched ${RegExp.$1}`);
    } catch (error) {
      trace.push(`throws ${describe(error)}`);
    }
  }

  const host = {
    late,
    onLog() {},
    log: (value) => (trace.push(describe(value)), host.onLog(), value),
    later: (callback) => void callbacks.push(callback),
    spend: () => fuel-- <= 0,
    *items(count) {
      try {
        for (let item = 0; item < count; item++) yield host.log(item);
        if (count === 1) throw "exhausted";
      } finally {
        trace.push("closed");
        // eslint-disable-next-line no-unsafe-finally
        if (count === 3) throw "closing";
      }
    },
  };
  return { trace, host, record, callbacks };
}

function argumentsFor(random) {
  const primitive = () => PRIMITIVES[Math.floor(random() * PRIMITIVES.length)];
  const array = Array.from({ length: Math.floor(random() * 4) }, primitive);
  return [primitive(), primitive(), primitive(), { x: primitive(), y: primitive() }, array];
}

/** Gives a function that makes an instance of the seed's program, and runs its code as `prepare` leaves it. */
function instancesFor(seed, program) {
  const division = seededRandom(seed * 7919 + 1);
  division();
  const isEarly = PARAMETERS.map(() => division() < 0.5);
  const given = PARAMETERS.map((name, at) => (isEarly[at] ? `early${at}` : name));
  const text = program(seed);
  const isAsync = text.includes("async function main");
  const head =
    isAsync && division() < 0.5 ? `async (${PARAMETERS}) => await` : `(${PARAMETERS}) =>`;
  const source = `const { bracket } = require("staged-js");
    ${text}
    const quote = (main, ${PARAMETERS.map((_, at) => `early${at}`)}) => bracket(${head} main(${given}));
    module.exports = { create, quote };`;
  const { create, quote } = load(source);

  function instantiate(prepare, meddling, start = run) {
    const { trace, host, record, callbacks } = observer();
    const { main, state, data } = create(host);
    const early = argumentsFor(seededRandom(seed));
    const code = prepare(quote(main, ...early));
    const call = start(code);
    const random = seededRandom(seed + 0.5e6);
    const all = () => ({
      ...data(),
      records: [...data().records, early[3]],
      array: random() < 0.5 ? data().array : early[4],
    });
    const meddle = meddlerOf(random, all, (effect) => trace.push(effect));
    host.onLog = () => random() < meddling && meddle();
    /** Gives what has been seen since the last round, or since before the code was specialized. */
    function* round(args) {
      host.onLog();
      const ticking = isAsync && tickInto(trace);
      record(() => {
        const result = call(...args);
        return isAsync ? void result.then(host.log, (error) => host.log({ error })) : result;
      });
      yield ticking;
      // Each may ask for more, so their number could multiply in every round.
      for (const callback of callbacks.splice(0).slice(0, MAX_CALLBACKS)) record(() => callback(1));
      record(() => [state(), early]);
      if (isAsync) yield tickInto(trace);
      return trace.splice(0);
    }
    return { code, round };
  }
  return { source, instantiate };
}

const argumentsOf = (seed, round) => argumentsFor(seededRandom(seed * 31 + round * 1e5));

/**
 * Gives how many calls were unfolded. It yields what an async program must wait for.
 *
 * `meddling` is the chance that early data changes at each callback. With `hasExamples`, two of the
 * calls are examples. With `isForced`, each call is repeated once for every exit that it passes. With
 * `isAhead`, the code is written for a third instance, and it gives whether that has been linked.
 */
function* compareRounds(
  seed,
  {
    program = randomProgram,
    meddling = 0,
    hasExamples,
    isForced,
    isAhead,
    calls = CALLS,
    ...options
  } = {},
) {
  const { source, instantiate } = instancesFor(seed, program);
  const counter = exitCounter();
  if (!isAhead) options.keepsInstancesVirtual ??= true;
  if (hasExamples) options.examples = [0, 2].map((round) => argumentsOf(seed, round));
  if (isForced) options.forcesExit = counter.forcesExit;
  const plain = instantiate((code) => code, meddling);
  let ahead, linked;
  if (isAhead)
    yield specializeForBuild(instantiate((code) => code, 0).code, options).then(
      (made) => (ahead = made),
    );
  const ours = isAhead
    ? instantiate(
        (code) => code,
        meddling,
        (code) => (linked = linkTo(code, ahead, { isHasty: true })).call,
      )
    : instantiate((code) => specialize(code, options), meddling);
  for (let round = 0; round < calls; round++) {
    for (
      counter.taken = 0;
      counter.taken === 0 || counter.taken <= Math.min(counter.passed, MAX_FORCED);
      counter.taken++
    ) {
      counter.passed = 0;
      const expected = yield* plain.round(argumentsOf(seed, round));
      const actual = yield* ours.round(argumentsOf(seed, round));
      const where = { seed, round, exit: counter.taken, source };
      if (String(actual) !== String(expected))
        expect({ ...where, trace: actual }).toEqual({ ...where, trace: expected });
    }
  }
  if (isAhead) return linked.isLinked();
  const explanation = explain(ours.code);
  expect({ seed, failures: failuresOf(explanation) }).toEqual({ seed, failures: [] });
  return explanation.unfolded;
}

/** For a program that is not async. */
export function compareRandom(seed, options) {
  const rounds = compareRounds(seed, options);
  for (;;) {
    const { done, value } = rounds.next();
    if (done) return value;
  }
}

/** The share of the seeds' programs that unfold. SPECIALIZE_SEEDS=first-last tries other programs. */
export async function shareUnfolded(range, options) {
  const [first, last] = (process.env.SPECIALIZE_SEEDS ?? range).split("-").map(Number);
  let count = 0;
  for (let seed = first; seed <= last; seed++) {
    const rounds = compareRounds(seed, options);
    let step;
    while (!(step = rounds.next()).done) await step.value;
    if (step.value) count++;
  }
  return count / (last - first + 1);
}
