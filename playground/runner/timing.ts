/** Times the `plain` and `staged` that a program exports, on its `inputs`, if they do the same. */
import cloneDeepWith from "lodash/cloneDeepWith.js";
import { measure, takeTurns, timeCalls } from "../../bench/measure.ts";
import { mapValues } from "../../bench/map-values.ts";
import type { RunEvent, Timing } from "../protocol.ts";
import { firstDifference, firstOpaque, opacityOf, record } from "./record.ts";

type Side = (input: unknown) => unknown;
type Sides = Readonly<Record<keyof Timing, Side>>;

const USAGE =
  "To be timed, a program exports two functions of one argument, `plain` and `staged`, and an array `inputs` that is not empty.";

class Refusal extends Error {}

const copy = <T>(value: T): T =>
  cloneDeepWith(value, (part) => (opacityOf(part) ? part : undefined));

/** Gives whether they change the input. */
function compare({ plain, staged }: Sides, input: unknown, name: string): boolean {
  const [spare, before] = [copy(input), record(input)];
  // Each result is recorded at once, since the other side may change it.
  const [expected, left] = [record(plain(input)), record(input)];
  const isChanged = firstDifference(before, left) !== undefined;
  const own = isChanged ? spare : input;
  const actual = record(staged(own));

  const opaque = firstOpaque(expected);
  if (opaque)
    throw new Refusal(`Cannot compare: for ${name}, result${opaque.path} is ${opaque.what}.`);
  for (const [whole, found] of [
    ["result", firstDifference(expected, actual)],
    ["input", firstDifference(left, record(own))],
  ] as const)
    if (found)
      throw new Refusal(
        `Mismatch: for ${name}, ${whole}${found.path} is ${found.sides[0]} after plain, but ${found.sides[1]} after staged.`,
      );
  return isChanged;
}

/** Each has its own loop, so that the engine sees one callee at each call. */
function loopsOf({ plain, staged }: Sides): Record<keyof Timing, (inputs: unknown[]) => void> {
  const results: unknown[] = [];
  return {
    plain(inputs) {
      for (let at = 0; at < inputs.length; at++) results[at] = plain(inputs[at]);
    },
    staged(inputs) {
      for (let at = 0; at < inputs.length; at++) results[at] = staged(inputs[at]);
    },
  };
}

/** In milliseconds, for one round of one side. */
const [WANTED_BATCH, MAX_COPYING] = [8, 150];

/** A call that changes its input gets a new one each time. The copying is not timed. */
function measureOnCopies(sides: Sides, inputs: unknown[]): Timing {
  const timers = mapValues(loopsOf(sides), (loop) => {
    let passes = 1;
    function timeBatch(): [batch: number, copying: number] {
      const start = performance.now();
      const copies = Array.from({ length: passes }, () => inputs.map(copy));
      const copying = performance.now() - start;
      return [timeCalls(() => copies.forEach(loop)), copying];
    }
    for (; ; passes *= 2) {
      const [batch, copying] = timeBatch();
      if (batch > WANTED_BATCH * 1e6 || 2 * copying > MAX_COPYING) break;
    }
    return () => timeBatch()[0] / passes / inputs.length;
  });
  return takeTurns(timers, 11);
}

function timeSides({ plain, staged, inputs }: Record<string, unknown>): Timing {
  if (typeof plain !== "function" || typeof staged !== "function") throw new Refusal(USAGE);
  if (!Array.isArray(inputs) || !inputs.length) throw new Refusal(USAGE);
  const [sides, untouched] = [{ plain, staged } as Sides, copy(inputs)];
  const changes = inputs.map((input, index) => compare(sides, input, `inputs[${index}]`));
  if (changes.includes(true)) return measureOnCopies(sides, untouched);
  const tasks = mapValues(loopsOf(sides), (loop) => () => loop(inputs));
  return measure(tasks, { operations: inputs.length });
}

export function time(exports: Record<string, unknown>): RunEvent {
  try {
    return { kind: "timed", timing: timeSides(exports) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { kind: "failed", problem: { severity: "error", message: error.message, places: [] } };
  }
}
