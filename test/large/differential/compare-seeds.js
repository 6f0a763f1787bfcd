// Makes a random program twice, in a library as it is and marked, and compares every call of the two.
import assert from "node:assert/strict";
import { run } from "staged-js";
import { explain, specialize } from "staged-js/specialize";
import { choicesFrom } from "./choices.js";
import { describe, observe } from "./observe.js";

const EXAMPLES = 8;

/** The first calls are nearly all sound, so that what is learned from them must be learned again. */
function faultShare(progress) {
  if (progress < 0.4) return 0.002;
  return progress < 0.7 ? 0.08 : 0.25;
}

async function specializeProgram(seed, program, { plain, code }) {
  if (seed % 3 > 0) return { code: specialize(code), unfolded: 0 };
  const choices = choicesFrom(-seed);
  const examples = Array.from({ length: EXAMPLES }, () => [program.input(choices, 0.02)]);
  // The libraries fill caches on first use, and an example has no effect.
  for (const [input] of examples) await observe(() => plain(input), program.summarize);
  let steered;
  const trace = await observe(
    () => (steered = specialize(code, { examples })),
    () => "code",
  );
  assert.deepEqual(trace, ["0: returns [ 'code' ]"]);
  return { code: steered, unfolded: explain(steered).unfolded };
}

async function compareCalls(seed, program, { copies, calls }, totals) {
  const original = program.bind(copies.original).plain;
  const { code, unfolded } = await specializeProgram(seed, program, program.bind(copies.marked));
  totals.unfoldedWithExamples += unfolded;
  // Each has inputs of its own, so that a write to one shows as a difference.
  const [expectedOf, actualOf] = [original, run(code)].map((call) => {
    const choices = choicesFrom(~seed);
    return async (at) => {
      const input = program.input(choices, faultShare(at / calls));
      const trace = await observe(() => call(input), program.summarize);
      return { input: describe(input), trace };
    };
  });
  for (let at = 0; at < calls; at++) {
    const [expected, actual] = [await expectedOf(at), await actualOf(at)];
    const [expectedText, actualText] = [expected, actual].map(({ input, trace }) =>
      [`input ${input}`, ...trace].join("\n  "),
    );
    if (actualText !== expectedText)
      return `call ${at}\noriginal:\n  ${expectedText}\nspecialized:\n  ${actualText}`;
    totals.calls++;
    for (const line of expected.trace) {
      const [, event] = line.split(" ", 2);
      totals.events[event] = (totals.events[event] ?? 0) + 1;
      if (/^\d+: (returns|resolves) \[ \{ isClean: true/.test(line)) totals.clean++;
    }
  }
  const learned = explain(code);
  if (seed % 3 > 0 && learned.unfolded) totals.unfoldedWithoutExamples++;
  // The learner keeps its own errors from the calls.
  return learned.find(({ reason }) => reason.includes("has failed"))?.reason;
}

/**
 * Every second seed is async, and every third has examples. `generate` gives a program, as
 * `{ text, bind(library), input(choices, faultShare), summarize(result) }`. A summary begins with
 * `isClean`, which says that the library has found nothing wrong.
 */
export async function compareSeeds({ seeds, generate, ...subject }) {
  const [first, last = first] = (process.env.SPECIALIZE_SEEDS ?? seeds).split("-").map(Number);
  const totals = {
    calls: 0,
    clean: 0,
    unfoldedWithExamples: 0,
    unfoldedWithoutExamples: 0,
    events: {},
    failures: [],
  };
  for (let seed = first; seed <= last; seed++) {
    const program = generate(choicesFrom(seed), { isAsync: seed % 2 === 0 });
    const failure = await compareCalls(seed, program, subject, totals).catch(
      (error) => error.stack,
    );
    if (failure) totals.failures.push(`seed ${seed}\n${program.text}\n${failure}`);
  }
  return totals;
}
