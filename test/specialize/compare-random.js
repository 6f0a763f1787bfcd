// Runs a random program as it is and specialized, under a random division of its arguments.
import { run, show } from "staged-js";
import { explain, late, specialize } from "staged-js/specialize";
import { seededRandom } from "../support/random.js";
import { PARAMETERS, randomProgram } from "./random-programs.js";
import { load } from "./support.js";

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
    const parts = Object.entries(value).map(([key, part]) => `${key}=${describe(part, open)}`);
    return `#${numbers.get(value)} ${value.constructor.name} ${value.length ?? ""}{${parts}}`;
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
    log: (value) => (trace.push(describe(value)), value),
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

export function compareRandom(seed, options) {
  const division = seededRandom(seed * 7919 + 1);
  division();
  const isEarly = PARAMETERS.map(() => division() < 0.5);
  const given = PARAMETERS.map((name, at) => (isEarly[at] ? `early${at}` : name));
  const source = `const { bracket } = require("staged-js");
    ${randomProgram(seed)}
    const quote = (main, ${PARAMETERS.map((_, at) => `early${at}`)}) => bracket((${PARAMETERS}) => main(${given}));
    module.exports = { create, quote };`;
  const { create, quote } = load(source);

  function observe(prepare) {
    const random = seededRandom(seed);
    const { trace, host, record, callbacks } = observer();
    const { main, state } = create(host);
    const early = argumentsFor(random);
    const code = prepare(quote(main, ...early));
    const before = trace.length;
    const call = run(code);
    for (let round = 0; round < CALLS; round++) {
      record(() => call(...argumentsFor(random)));
      for (const callback of callbacks.splice(0)) record(() => callback(round));
      record(() => [state(), early]);
    }
    return { trace, code, before };
  }
  const original = observe((code) => code);
  const { trace, code, before } = observe((code) => specialize(code, options));
  return {
    source,
    expected: original.trace,
    actual: trace,
    earlyEffects: before,
    explanation: explain(code),
    text: () => show(code),
  };
}
