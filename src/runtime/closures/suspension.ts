/**
 * `await` and `yield` across holes.
 *
 * A fragment that suspends is linked as a generator, which yields requests. The async function or
 * generator that it lands in carries each one out with a native `await` or `yield`. Nothing else
 * touches a promise, so effects keep the order that they have under eval.
 */
import { Host, RequestKind } from "../format.ts";
import type { Closure } from "./frames.ts";

export type Request = readonly [kind: RequestKind.Type, value: unknown];
export type Steps<T = unknown> = Generator<Request, T, unknown>;
export type Suspending<T = unknown> = Closure<Steps<T>>;

export const asSuspending = (closure: Closure): Suspending =>
  // eslint-disable-next-line require-yield -- a plug that never suspends, in a hole that could
  function* (frame) {
    return closure(frame);
  };

/** An async generator awaits what it returns, inside any `try` around the `return`. */
export function* awaitReturned(value: unknown, inAsyncGenerator: boolean | number): Steps {
  const isSignal = typeof value === "symbol";
  return inAsyncGenerator && !isSignal && value !== undefined
    ? yield [RequestKind.AWAIT, value]
    : value;
}

/** A plug's `return value`. An async generator that can be asked to does the whole `return` itself. */
export function* returning(value: unknown, host: Host.Type): Steps {
  const inAsyncGenerator = host & Host.ASYNC_GENERATOR;
  return inAsyncGenerator && host & Host.TAKES_ALL
    ? yield [RequestKind.RETURN, value]
    : yield* awaitReturned(value, inAsyncGenerator);
}
