/**
 * The chunked form of a scan (Hu, Takeichi and Iwasaki). When the operator is associative, a chunk
 * needs only one value from all that precedes it, and that value comes from the chunks' totals.
 */
import { $, bracket, type Code } from "staged-js";
import { fold, toArray } from "./folds.ts";
import type { Step } from "./operators.ts";
import { from, type Stream } from "./stream.ts";

/** Declares that `combine` is associative and that `unit` is its identity. It need not commute. */
export interface Associative<T> {
  readonly unit: Code<T>;
  readonly combine: Step<T, T>;
}

/** One chunk's part of the whole input's `prescan` and `scan`. */
export interface Prefixes<T> {
  readonly before: Stream<T>;
  readonly after: Stream<T>;
}

/** The calls of `total` can run in any order or at once, and so can those of `finish`. */
export interface ChunkedScan<C, T, R> {
  total(chunk: C): T;
  /** The value before each chunk, and last the value after them all. */
  offsets(totals: readonly T[]): T[];
  finish(chunk: C, offset: T): R;
}

export const chunkedScan = <C, T, R>(
  { unit, combine }: Associative<T>,
  items: (chunk: Code<C>) => Stream<T>,
  finish: (prefixes: Prefixes<T>, chunk: Code<C>) => Code<R>,
): Code<ChunkedScan<C, T, R>> => {
  const prefixes = (chunk: Code<C>, offset: Code<T>): Prefixes<T> => ({
    before: items(chunk).prescan(offset, combine),
    after: items(chunk).scan(offset, combine),
  });
  return bracket({
    total: (chunk: C) => $(items(bracket(chunk)).into(fold(unit, combine))),
    offsets: (totals: readonly T[]) => [
      $(unit),
      ...$(from(bracket(totals)).scan(unit, combine).into(toArray())),
    ],
    finish: (chunk: C, offset: T) =>
      $(finish(prefixes(bracket(chunk), bracket(offset)), bracket(chunk))),
  });
};
