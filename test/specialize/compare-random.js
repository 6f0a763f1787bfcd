// Runs a random program as it is and specialized, under a random division of its arguments.
import { run } from "staged-js";
import { late } from "staged-js/specialize";
import { seededRandom } from "../support/random.js";
import { meddlerOf } from "./meddler.js";
import { PARAMETERS, randomProgram } from "./random-programs.js";
import { exitCounter, explain, load, specialize } from "./support.js";

const PRIMITIVES = [0, 1, 2, 3, -1, "x", "", null, undefined, true];
const CALLS = 5;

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
      .map(([key, part]) => `${key}=${describe(part.value, open)}`);
    return `#${numbers.get(value)} ${value.constructor.name} {${parts}}`;
  }

  function record(action) {
    fuel = 30;
    try {
      trace.push(`gives ${describe(action())}`);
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
function instancesFor(seed) {
  const division = seededRandom(seed * 7919 + 1);
  division();
  const isEarly = PARAMETERS.map(() => division() < 0.5);
  const given = PARAMETERS.map((name, at) => (isEarly[at] ? `early${at}` : name));
  const source = `const { bracket } = require("staged-js");
    ${randomProgram(seed)}
    const quote = (main, ${PARAMETERS.map((_, at) => `early${at}`)}) => bracket((${PARAMETERS}) => main(${given}));
    module.exports = { create, quote };`;
  const { create, quote } = load(source);

  function instantiate(prepare, meddling) {
    const { trace, host, record, callbacks } = observer();
    const { main, state, data } = create(host);
    const early = argumentsFor(seededRandom(seed));
    const code = prepare(quote(main, ...early));
    const call = run(code);
    const random = seededRandom(seed + 0.5e6);
    const all = () => ({
      ...data(),
      records: [...data().records, early[3]],
      array: random() < 0.5 ? data().array : early[4],
    });
    const meddle = meddlerOf(random, all, (effect) => trace.push(effect));
    host.onLog = () => random() < meddling && meddle();
    /** Gives what has been seen since the last round, or since before the code was specialized. */
    function round(args) {
      host.onLog();
      record(() => call(...args));
      for (const callback of callbacks.splice(0)) record(() => callback(1));
      record(() => [state(), early]);
      return trace.splice(0);
    }
    return { code, round };
  }
  return { source, instantiate };
}

const argumentsOf = (seed, round) => argumentsFor(seededRandom(seed * 31 + round * 1e5));

/**
 * Gives how many calls were unfolded.
 *
 * `meddling` is the chance that early data changes at each callback. With `hasExamples`, two of the
 * calls are examples. With `isForced`, each call is repeated once for every exit that it passes.
 */
export function compareRandom(
  seed,
  { meddling = 0, hasExamples, isForced, calls = CALLS, ...options } = {},
) {
  const { source, instantiate } = instancesFor(seed);
  const counter = exitCounter();
  options.keepsInstancesVirtual = true;
  if (hasExamples) options.examples = [0, 2].map((round) => argumentsOf(seed, round));
  if (isForced) options.forcesExit = counter.forcesExit;
  const plain = instantiate((code) => code, meddling);
  const ours = instantiate((code) => specialize(code, options), meddling);
  for (let round = 0; round < calls; round++) {
    for (
      counter.taken = 0;
      counter.taken === 0 || counter.passed >= counter.taken;
      counter.taken++
    ) {
      counter.passed = 0;
      const [expected, actual] = [plain, ours].map((one) => one.round(argumentsOf(seed, round)));
      const where = { seed, round, exit: counter.taken, source };
      if (String(actual) !== String(expected))
        expect({ ...where, trace: actual }).toEqual({ ...where, trace: expected });
    }
  }
  return explain(ours.code).unfolded;
}
