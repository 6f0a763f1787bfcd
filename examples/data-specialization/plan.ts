/** Decides which loops to unroll, from the sizes of their bodies and the counts in the cache. */
import type { Cache } from "./cache.ts";
import { sizeOf, type Loop, type Outline } from "./outline.ts";

export type Strategy = "program" | "data" | "combined";

export interface PlanOptions {
  /** By default the budget picks one. */
  readonly strategy?: Strategy;
  /** How many operations the residual code may have after unrolling. */
  readonly budget?: number;
}

export interface Plan {
  readonly strategy: Strategy;
  readonly unrolled: ReadonlySet<Loop>;
  /** An estimate of the operations in the residual code. */
  readonly size: number;
}

/** V8 leaves a function of over 60 KiB of bytecode unoptimized, and so many times slower. */
export const DEFAULT_BUDGET = 4500;

/** A longer loop with nothing to cache gains less from unrolling than the larger code costs. */
const SHORT_LOOP = 32;

function countsOf({ column }: Loop, cache: Cache): { entries: number; iterations: number } {
  const starts = cache.starts[column]!;
  return { entries: starts.length - 1, iterations: starts.at(-1)! };
}

const hasLoops = ({ body }: Loop): boolean => body.loops.length > 0;

function isWorthUnrolling(loop: Loop, cache: Cache): boolean {
  const { entries, iterations } = countsOf(loop, cache);
  return hasLoops(loop) || loop.body.values.length > 0 || iterations <= SHORT_LOOP * entries;
}

/** Unrolls from the outside in, the cheapest loop first, until the next one would not fit. */
function unrollWithin(
  outline: Outline,
  cache: Cache,
  budget: number,
  mayUnroll: (loop: Loop) => boolean,
): Plan {
  function growth(loop: Loop): number {
    const { entries, iterations } = countsOf(loop, cache);
    return iterations * loop.body.size - entries * sizeOf(loop);
  }

  const unrolled = new Set<Loop>();
  const kept = new Set(outline.loops);
  let { size } = outline;
  for (;;) {
    const [loop] = [...kept].filter(mayUnroll).sort((a, b) => growth(a) - growth(b));
    if (!loop || size + growth(loop) > budget) break;
    size += growth(loop);
    unrolled.add(loop);
    kept.delete(loop);
    for (const inner of loop.body.loops) kept.add(inner);
  }
  // Even with no loop unrolled this beats the reader, as its counts and columns are constants.
  const strategy = size > budget ? "data" : kept.size ? "combined" : "program";
  return { strategy, unrolled, size };
}

export function choosePlan(
  outline: Outline,
  cache: Cache,
  { strategy, budget = DEFAULT_BUDGET }: PlanOptions = {},
): Plan {
  if (!(budget >= 0)) throw new RangeError(`The budget must be 0 or more, not ${budget}`);
  switch (strategy) {
    case undefined: {
      const mayUnroll = (loop: Loop): boolean => isWorthUnrolling(loop, cache);
      // Unrolling a short loop shrinks the code, so the whole may fit when a step towards it does not.
      const whole = unrollWithin(outline, cache, Infinity, mayUnroll);
      return whole.size <= budget ? whole : unrollWithin(outline, cache, budget, mayUnroll);
    }
    case "program":
      return unrollWithin(outline, cache, Infinity, () => true);
    case "combined":
      return { ...unrollWithin(outline, cache, budget, hasLoops), strategy };
    case "data":
      return { strategy, unrolled: new Set(), size: outline.size };
    default:
      throw new TypeError(`Unknown strategy "${String(strategy)}"`);
  }
}
