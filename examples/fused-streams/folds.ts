/**
 * Folds, and their tupling (Chin, Goh and Khoo). A tuple of accumulators that is built at every
 * step costs more than the traversal that it saves, so here each accumulator is a local variable.
 */
import { $, bracket, letIn, type Code, type Statements } from "staged-js";
import { assign, type Consume } from "./loop.ts";
import type { Step } from "./operators.ts";

/** Declares accumulators around `use`, which gets the code that feeds them and that reads them. */
export type Fold<T, R> = <A>(
  use: (add: Consume<T>, result: Code<R>) => Statements<A>,
) => Statements<A>;

export const fold =
  <T, A>(initial: Code<A>, step: Step<A, T>): Fold<T, A> =>
  (use) =>
    letIn(initial, (total) => use((item) => assign(total, step(total, item)), total));

export const count: Fold<unknown, number> = (use) =>
  letIn(bracket(0), (total) =>
    use((_item, position) => assign(total, bracket($(position ?? total) + 1)), total),
  );

export const sum = fold<number, number>(bracket(0), (total, item) => bracket($(total) + $(item)));

export const min = fold<number, number>(bracket(Infinity), (least, item) =>
  bracket(Math.min($(least), $(item))),
);

export const max = fold<number, number>(bracket(-Infinity), (most, item) =>
  bracket(Math.max($(most), $(item))),
);

export const toArray =
  <T>(): Fold<T, T[]> =>
  (use) =>
    letIn(bracket<T[]>([]), (items) => use((item) => bracket($(items).push($(item))), items));

/** Feeds each item to both folds. */
export const both =
  <T, A, B, R>(
    first: Fold<T, A>,
    second: Fold<T, B>,
    combine: (first: Code<A>, second: Code<B>) => Code<R>,
  ): Fold<T, R> =>
  (use) =>
    first((addFirst, a) =>
      second((addSecond, b) =>
        use((...item) => [addFirst(...item), addSecond(...item)], combine(a, b)),
      ),
    );

export const mean = both(sum, count, (total, length) => bracket($(total) / $(length)));

/** Feeds each item to all the folds, and gives their results under the same keys. */
export function together<R extends object, T>(
  folds: { [K in keyof R]: Fold<T, R[K]> } & Record<string, Fold<T, unknown>>,
): Fold<T, R>;
export function together<T>(folds: Record<string, Fold<T, unknown>>): Fold<T, object> {
  const declareFrom =
    (
      [next, ...rest]: [string, Fold<T, unknown>][],
      results: Record<string, Code>,
    ): Fold<T, object> =>
    (use) => {
      if (!next) return use(() => [], bracket($(results)));
      const [key, first] = next;
      return first((add, result) =>
        declareFrom(rest, { ...results, [key]: result })((addRest, all) =>
          use((...item) => [add(...item), addRest(...item)], all),
        ),
      );
    };
  return declareFrom(Object.entries(folds), {});
}
