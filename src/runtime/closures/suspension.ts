/**
 * `await` and `yield` across holes.
 *
 * A fragment that suspends is linked as a generator, which yields requests. The async function or
 * generator that it lands in carries each one out with a native `await` or `yield`. Nothing else
 * touches a promise, so effects keep the order that they have under eval.
 */
import { RequestKind } from "../format.ts";
import { NEXT, type Closure } from "./frames.ts";

export type Request = readonly [kind: RequestKind.Type, value: unknown];
export type Steps<T = unknown> = Generator<Request, T, unknown>;
export type Suspending<T = unknown> = Closure<Steps<T>>;

export const asSuspending = (closure: Closure): Suspending =>
  // eslint-disable-next-line require-yield -- a plug that never suspends, in a hole that could
  function* (frame) {
    return closure(frame);
  };

/**
 * The body of a residual function that has holes, stepped by the function itself.
 *
 * A generator's `return` reaches the body as the exception `NEXT`, which no `catch` there takes. A
 * native `return` would not do: `yield*` passes it on even after a plug's `finally` has cancelled it.
 */
export class Task {
  declare private readonly steps: Steps;
  declare private method: "next" | "throw";
  /** What the last request asks for. */
  declare kind: RequestKind.Type;
  /** The request's operand, then its outcome, and at the end the body's result: `NEXT` if it was closed. */
  declare value: unknown;
  /** A request that is never settled was cut short by the generator's `return`. */
  declare isInterrupted: boolean;

  constructor(steps: Steps) {
    this.steps = steps;
    this.settle("next");
  }

  /** Runs up to the next request. False once the body has finished. */
  advance(): boolean {
    if (this.isInterrupted) this.settle("throw", NEXT);
    try {
      const { done, value } = this.steps[this.method](this.value);
      if (done) this.value = value;
      else [this.kind, this.value] = value;
      return (this.isInterrupted = !done);
    } catch (error) {
      if (error !== NEXT) throw error;
      this.value = NEXT;
      return false;
    }
  }

  settle(method: "next" | "throw", value?: unknown): void {
    this.method = method;
    this.value = value;
    this.isInterrupted = false;
  }

  /** Steps the body of a plain generator. */
  *run(): Generator<unknown, unknown> {
    try {
      while (this.advance()) {
        try {
          this.settle(
            "next",
            this.kind === RequestKind.YIELD
              ? yield this.value
              : yield* this.value as Iterable<unknown>,
          );
        } catch (error) {
          this.settle("throw", error);
        }
      }
      return this.value;
    } finally {
      if (this.isInterrupted) {
        const result = yield* this.run();
        // eslint-disable-next-line no-unsafe-finally -- the body, or a later `return`, has replaced this one
        if (result !== NEXT) return result;
      }
    }
  }
}

/** An async generator awaits what it returns, inside any `try` around the `return`. */
export function* awaitReturned(value: unknown, inAsyncGenerator: boolean): Steps {
  const isSignal = typeof value === "symbol";
  return inAsyncGenerator && !isSignal && value !== undefined
    ? yield [RequestKind.AWAIT, value]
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
  const next: () => unknown = iterator.next;
  let isOpen = false;

  function* settle(result: unknown): Steps<IteratorResult<unknown>> {
    if (asyncIterator) return requireResult(yield [RequestKind.AWAIT, result]);
    const { done, value } = requireResult(result);
    const settled = Promise.resolve(value).then((item) => ({ done, value: item }));
    return (yield [RequestKind.AWAIT, settled]) as IteratorResult<unknown>;
  }

  return {
    *next() {
      isOpen = false;
      const result = yield* settle(next.call(iterator));
      if (result.done) return { done: true, value: undefined };
      const { value } = result;
      isOpen = true;
      return { done: false, value };
    },
    *close(isThrowing) {
      if (!isOpen) return;
      isOpen = false;
      try {
        if (iterator.return) yield* settle(iterator.return());
        else if (!asyncIterator) yield [RequestKind.AWAIT, undefined];
      } catch (error) {
        if (!isThrowing) throw error;
      }
    },
  };
}
