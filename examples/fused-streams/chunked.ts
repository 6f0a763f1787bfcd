/**
 * The diffusion theorem (Hu, Takeichi and Iwasaki). In a recursion of this form, with ⊕ and ⊗ associative,
 *
 *     h (a : x) c = k (a, c) ⊕ h x (c ⊗ g a)
 *
 * a chunk of the input needs only one value of `c`, and that comes from the earlier chunks' totals.
 */
import { $, bracket, letIn, type Code } from "staged-js";
import { fold } from "./folds.ts";
import type { Step } from "./operators.ts";
import type { Stream } from "./stream.ts";

/** Declares that `combine` is associative and that `unit` is its identity. It need not commute. */
export interface Associative<T> {
  readonly unit: Code<T>;
  readonly combine: Step<T, T>;
}

export interface Recursion<C, I, T, R> {
  readonly items: (chunk: Code<C>) => Stream<I>;
  /** ⊗ */
  readonly accumulator: Associative<T>;
  /** `c ⊗ g a`. Unlike `combine`, it may update `c` in place, if `unit` makes a new value each time. */
  readonly step: (before: Code<T>, item: Code<I>, chunk: Code<C>) => Code<T>;
  /** `k (a, c)` */
  readonly visit: (before: Code<T>, item: Code<I>, chunk: Code<C>) => Code<R>;
  /** ⊕ */
  readonly result: Associative<R>;
}

/** The calls of `total` and `finish` can run in any order, or at once. */
export interface ChunkedScan<C, T, R> {
  unit(): T;
  combine(earlier: T, later: T): T;
  /** What the chunk adds to the accumulator. */
  total(chunk: C): T;
  /** The chunk's result, and the accumulator after it. */
  finish(chunk: C, before: T): [R, T];
  join(results: readonly R[]): R;
}

export const chunkedScan = <C, I, T, R>({
  items,
  accumulator,
  step,
  visit,
  result,
}: Recursion<C, I, T, R>): Code<ChunkedScan<C, T, R>> =>
  bracket({
    unit: () => $(accumulator.unit),
    combine: (earlier: T, later: T) => $(accumulator.combine(bracket(earlier), bracket(later))),
    total: (chunk: C) =>
      $(
        items(bracket(chunk)).into(
          fold(accumulator.unit, (total, item) => step(total, item, bracket(chunk))),
        ),
      ),
    finish(chunk: C, before: T): [R, T] {
      const all = $(
        items(bracket(chunk))
          .map((item) =>
            letIn(visit(bracket(before), item, bracket(chunk)), (visited) =>
              bracket(((before = $(step(bracket(before), item, bracket(chunk)))), $(visited))),
            ),
          )
          .into(fold(result.unit, result.combine)),
      );
      return [all, before];
    },
    join: (results: readonly R[]) =>
      results.reduce((a, b) => $(result.combine(bracket(a), bracket(b))), $(result.unit)),
  });
