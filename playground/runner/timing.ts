/** Times the `plain` and `staged` that a program exports, on its `inputs`. */
import { inspect } from "node-inspect-extracted";
import { measure } from "../../bench/measure.ts";
import type { Timing } from "../protocol.ts";

const USAGE =
  "To be timed, a program exports two functions of one argument, `plain` and `staged`, and an array `inputs` that is not empty.";

const describe = (value: unknown): string =>
  inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, sorted: true });

export function time({ plain, staged, inputs }: Record<string, unknown>): Timing {
  if (typeof plain !== "function" || typeof staged !== "function") throw new TypeError(USAGE);
  if (!Array.isArray(inputs) || !inputs.length) throw new TypeError(USAGE);
  for (const [index, input] of inputs.entries()) {
    const [expected, actual] = [describe(plain(input)), describe(staged(input))];
    if (expected !== actual)
      throw new Error(`For inputs[${index}], plain gives ${expected} but staged gives ${actual}.`);
  }

  const results: unknown[] = inputs.map(() => undefined);
  // Each has its own loop, so that the engine sees one callee at each call.
  const tasks = {
    plain() {
      for (let at = 0; at < inputs.length; at++) results[at] = plain(inputs[at]);
    },
    staged() {
      for (let at = 0; at < inputs.length; at++) results[at] = staged(inputs[at]);
    },
  };
  return measure(tasks, { operations: inputs.length });
}
