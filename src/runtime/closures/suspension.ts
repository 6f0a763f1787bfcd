/**
 * `await` and `yield` across holes.
 *
 * A fragment that suspends is linked as a generator, which yields requests. The async function or
 * generator that it lands in carries each one out with a native `await` or `yield`. Nothing else
 * touches a promise, so effects keep the order that they have under eval.
 */
import { AWAIT_REQUEST } from "../format.ts";
import type { Closure } from "./frames.ts";

export type Request = readonly [kind: number, value: unknown];
export type Steps<T = unknown> = Generator<Request, T, unknown>;
export type Suspending<T = unknown> = Closure<Steps<T>>;

export const asSuspending = (closure: Closure): Suspending =>
  // eslint-disable-next-line require-yield -- a plug that never suspends, in a hole that could
  function* (frame) {
    return closure(frame);
  };

const CLOSED = {};

/** The body of a residual function that has holes, stepped by the function itself. */
export class Task {
  declare private readonly steps: Steps;
  declare private method: "next" | "throw" | "return";
  /** What the last request asks for. */
  declare kind: number;
  /** The request's operand, then its outcome, and at the end the body's result. */
  declare value: unknown;

  constructor(steps: Steps) {
    this.steps = steps;
    this.settle("next");
  }

  /** Runs up to the next request. False once the body has finished. */
  advance(): boolean {
    const { done, value } = this.steps[this.method](this.method === "return" ? CLOSED : this.value);
    // A request that is never settled was cut short by the generator's `return`.
    this.method = "return";
    if (done) this.value = value;
    else [this.kind, this.value] = value;
    return !done;
  }

  settle(method: "next" | "throw", value?: unknown): void {
    this.method = method;
    this.value = value;
  }

  get isInterrupted(): boolean {
    return this.method === "return";
  }

  /** Whether a `finally` block replaced the `return` that interrupted the body. */
  get isOverridden(): boolean {
    return this.value !== CLOSED;
  }
}

/** An async generator awaits what it returns, inside any `try` around the `return`. */
export function* awaitReturned(value: unknown, inAsyncGenerator: boolean): Steps {
  const isSignal = typeof value === "symbol";
  return inAsyncGenerator && !isSignal && value !== undefined
    ? yield [AWAIT_REQUEST, value]
    : value;
}

interface AsyncIteration {
  next(): Steps<IteratorResult<unknown>>;
  /** Ends the iteration early, unless it has ended by itself. */
  close(isThrowing: boolean): Steps<void>;
}

function requireResult(result: unknown): IteratorResult<unknown> {
  if (Object(result) !== result)
    throw new TypeError(`Iterator result ${String(result)} is not an object`);
  return result as IteratorResult<unknown>;
}

/** The protocol of `for await`, for a loop in a body that has become a generator. */
export function asyncIteration(
  source: Partial<AsyncIterable<unknown>> & Iterable<unknown>,
): AsyncIteration {
  const asyncIterator = source[Symbol.asyncIterator]?.();
  const iterator = asyncIterator ?? source[Symbol.iterator]();
  let isOpen = false;

  function* settle(result: unknown): Steps<IteratorResult<unknown>> {
    if (asyncIterator) return requireResult(yield [AWAIT_REQUEST, result]);
    const { done, value } = requireResult(result);
    const settled = Promise.resolve(value).then((item) => ({ done, value: item }));
    return (yield [AWAIT_REQUEST, settled]) as IteratorResult<unknown>;
  }

  return {
    *next() {
      isOpen = false;
      const result = yield* settle(iterator.next());
      isOpen = !result.done;
      return result;
    },
    *close(isThrowing) {
      if (!isOpen) return;
      isOpen = false;
      try {
        if (iterator.return) yield* settle(iterator.return());
        else if (!asyncIterator) yield [AWAIT_REQUEST, undefined];
      } catch (error) {
        if (!isThrowing) throw error;
      }
    },
  };
}
