// Ways to compare one specialized program with the unmarked original. Each gives how many calls it compared.
import assert from "node:assert/strict";
import { inspect } from "node:util";
import { run } from "staged-js";
import { seededRandom } from "../support/random.js";
import { exitCounter, explain, specialize } from "../specialize/support.js";
import { meddlerOf, objectsIn } from "./suite-meddler.js";

const TRIALS = 6;
const CALLS_IN_A_TRIAL = 4;
/** The engine's own messages quote the source text, which differs. */
const QUOTES_SOURCE = /not a function|is not iterable/;

/** With a limit given, no program waits for calls. */
function residualOf(original, options) {
  const code = specialize(original, { maxSteps: 1e7, ...options });
  assert(explain(code).unfolded, String(explain(code)));
  return code;
}

function outcome(evaluate, input) {
  try {
    return { result: evaluate(input) };
  } catch ({ name, message }) {
    return { name, message: QUOTES_SOURCE.exec(message)?.[0] ?? message };
  }
}

/** A copy in which every property is a getter, and calls `onRead`. */
function watched(data, onRead) {
  const copy = structuredClone(data);
  for (const object of objectsIn(copy))
    for (const [key, value] of Object.entries(object))
      Object.defineProperty(object, key, { get: () => (onRead(key), value) });
  return copy;
}

/** On both back ends. The input is compared too, in case it is written to. */
export function onData(library, { program, inputs, others }, options) {
  const code = residualOf(library.quote(program), options);
  const original = library.original(program);
  const specialized = [run(code), run(code, { backend: "closures" })];
  function observe(evaluate, data) {
    const input = structuredClone(data);
    return { ...outcome(evaluate, input), input };
  }
  for (const data of [...inputs, ...others])
    for (const evaluate of specialized)
      assert.deepEqual(observe(evaluate, data), observe(original, data));
  assert.doesNotMatch(String(explain(code)), /has failed/);
  return (inputs.length + others.length) * specialized.length;
}

/** Enough calls for the function to learn, and to learn again from other inputs. */
export function whileLearning(library, item) {
  const repeated = (inputs) => Array.from({ length: 16 }, (_, at) => inputs[at % inputs.length]);
  const [inputs, others] = [item.inputs, item.others].map(repeated);
  return onData(library, { ...item, inputs, others }, { pace: 1000 });
}

export const withExamples = (library, item, options) =>
  onData(library, item, {
    ...options,
    examples: item.inputs.map((data) => [structuredClone(data)]),
  });

/** Takes the nth exit, for every n. Reads of the input are logged, so that none can be repeated unseen. */
export function byForce(library, { program, inputs, seed }) {
  const counter = exitCounter();
  const specialized = run(residualOf(library.quote(program), { forcesExit: counter.forcesExit }));
  function observe(evaluate) {
    const log = [];
    const input = watched(inputs[seed % inputs.length], (key) => log.push(key));
    return { ...outcome(evaluate, input), log: [...log] };
  }
  const expected = observe(library.original(program));
  do {
    counter.taken++;
    counter.passed = 0;
    const exit = counter.taken;
    assert.deepEqual({ exit, ...observe(specialized) }, { exit, ...expected });
  } while (counter.passed > counter.taken);
  return counter.taken + 1;
}

/** Gives a function that makes the next call of a trial, and gives all that was seen of it. */
function trialOf(library, copy, { program, inputs }, seed, prepare) {
  const random = seededRandom(seed);
  random();
  const log = [];
  const instance = library.isolated(copy, program);
  const meddle = meddlerOf(library.name, instance, random, (effect) => log.push(effect));
  const evaluate = prepare(instance);
  // Changes are not undone, so a trial would otherwise only ever see the first guard that fails.
  const chanceBefore = seed % 2 ? 0.7 : 0.1;
  return () => {
    if (random() < chanceBefore) meddle();
    let changes = 2;
    const input = watched(inputs[Math.floor(random() * inputs.length)], (key) => {
      log.push(`read ${key}`);
      if (random() < 0.4 && changes-- > 0) meddle();
    });
    // `inspect` runs no getter.
    return [inspect(outcome(evaluate, input), { depth: null }), ...log.splice(0)];
  };
}

/** Early data changes between calls, and from getters. Every third trial has examples. */
export function whileMeddling(library, item, options) {
  for (let trial = 0; trial < TRIALS; trial++) {
    const seed = item.seed * 7919 + trial * 104_729;
    const examples = trial % 3 ? [] : item.inputs.map((data) => [structuredClone(data)]);
    const plain = trialOf(library, "original", item, seed, ({ evaluate }) => evaluate);
    const ours = trialOf(library, "marked", item, seed, ({ code }) =>
      run(residualOf(code, { ...options, examples })),
    );
    for (let call = 0; call < CALLS_IN_A_TRIAL; call++)
      assert.deepEqual({ trial, call, seen: ours() }, { trial, call, seen: plain() });
  }
  return TRIALS * CALLS_IN_A_TRIAL;
}
