/** The chainable face of the operators. */
import { $, bracket, lambda, type Code } from "staged-js";
import type { Fold } from "./folds.ts";
import { push, type Producer } from "./loop.ts";
import * as operators from "./operators.ts";
import type { Step } from "./operators.ts";

/** A sequence that exists only during generation. Each `into` traverses it afresh. */
export class Stream<T> {
  readonly #producer: Producer<T>;

  constructor(producer: Producer<T>) {
    this.#producer = producer;
  }

  map<U>(change: (item: Code<T>) => Code<U>): Stream<U> {
    return new Stream(operators.map(this.#producer, change));
  }

  filter(test: (item: Code<T>) => Code<boolean>): Stream<T> {
    return new Stream(operators.filter(this.#producer, test));
  }

  flatMap<U>(expand: (item: Code<T>) => Stream<U>): Stream<U> {
    return new Stream(operators.flatMap(this.#producer, (item) => expand(item).#producer));
  }

  /** At most `count` items. Nothing is computed after the last of them. */
  take(count: Code<number>): Stream<T> {
    return new Stream(operators.take(this.#producer, count));
  }

  /** Ends with the shorter stream. */
  zip<U, V>(other: Stream<U>, combine: (left: Code<T>, right: Code<U>) => Code<V>): Stream<V> {
    return new Stream(operators.zip(this.#producer, other.#producer, combine));
  }

  /** The accumulator after each item. */
  scan<A>(initial: Code<A>, step: Step<A, T>): Stream<A> {
    return new Stream(operators.scan(this.#producer, initial, step, "after"));
  }

  /** The accumulator before each item. */
  prescan<A>(initial: Code<A>, step: Step<A, T>): Stream<A> {
    return new Stream(operators.scan(this.#producer, initial, step, "before"));
  }

  /** The loop, as an expression that gives the fold's result. */
  into<R>(fold: Fold<T, R>): Code<R> {
    const traverse = lambda(0, () =>
      fold((add, result) =>
        bracket.block(() => {
          $(push(this.#producer, add));
          return $(result);
        }),
      ),
    );
    return bracket($(traverse)());
  }
}

/** The items of an array, a typed array or a string. It must keep its length meanwhile. */
export const from = <T>(items: Code<ArrayLike<T>>): Stream<T> => new Stream(operators.from(items));

/** `start`, `start + 1` and so on, while below `end`, which may be `Infinity`. */
export const range = (start: Code<number>, end: Code<number>): Stream<number> =>
  new Stream(operators.range(start, end));
