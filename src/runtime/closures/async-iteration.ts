/** The protocol of `for await`, for a loop in a body that has become a generator of requests. */
import { RequestKind } from "../format.ts";
import type { Steps } from "./suspension.ts";

type Result = IteratorResult<unknown>;

/** An iterator, with the `next` that was read when the loop began. */
interface Source {
  next(): unknown;
  /** What the loop awaits when it ends early, if there is anything to close. */
  close(): [result: unknown] | undefined;
}

interface AsyncIteration {
  next(): Steps<Result>;
  /** Ends the iteration early, unless it has ended by itself. */
  close(isThrowing: boolean): Steps<void>;
}

function requireObject<T>(value: unknown): T {
  if (Object(value) !== value) throw new TypeError(`${String(value)} is not an object`);
  return value as T;
}

function sourceOf(value: unknown): Source {
  const iterator = requireObject<Iterator<unknown>>(value);
  const { next } = iterator;
  return {
    next: () => Reflect.apply(next, iterator, []),
    close() {
      const close = iterator.return;
      return close == null ? undefined : [Reflect.apply(close, iterator, [])];
    },
  };
}

let closesOnRejection: boolean | undefined;

/**
 * Since ES2025, a rejected item closes a synchronous iterator. So does a promise whose `constructor`
 * throws, and that at once, which lets us ask the engine without waiting.
 */
function probeEngine(): boolean {
  let isClosed = false;
  const value = Object.defineProperty(Promise.resolve(), "constructor", {
    get() {
      throw new TypeError();
    },
  });
  const iterator = {
    [Symbol.iterator]: () => iterator,
    next: () => ({ done: false, value }),
    return: () => ((isClosed = true), { done: true, value }),
  };
  (async () => {
    for await (const item of iterator as Iterable<unknown>) return item;
  })().catch(() => {});
  return isClosed;
}

/** Makes promises of a synchronous iterator's results, in as many microtasks as the engine takes. */
function fromSynchronous(source: Source): Source {
  function promiseOf(result: unknown, mayClose: boolean): Promise<Result> {
    const { done, value } = requireObject<Result>(result);
    function fail(error: unknown): never {
      try {
        if (mayClose && !done && (closesOnRejection ??= probeEngine())) source.close();
      } catch {
        // The item's error is the one that counts.
      }
      throw error;
    }
    try {
      return Promise.resolve(value).then((item) => ({ done, value: item }) as Result, fail);
    } catch (error) {
      return fail(error);
    }
  }

  function rejecting(start: () => unknown): unknown {
    try {
      return start();
    } catch (error) {
      return Promise.reject(error);
    }
  }

  return {
    next: () => rejecting(() => promiseOf(source.next(), true)),
    close: () => [
      rejecting(() => {
        const closed = source.close();
        return closed ? promiseOf(closed[0], false) : {};
      }),
    ],
  };
}

export function asyncIteration(
  iterable: Partial<AsyncIterable<unknown>> & Iterable<unknown>,
): AsyncIteration {
  const start = iterable[Symbol.asyncIterator];
  const source =
    start == null
      ? fromSynchronous(sourceOf(iterable[Symbol.iterator]()))
      : sourceOf(Reflect.apply(start, iterable, []));
  let isOpen = false;

  return {
    *next() {
      isOpen = false;
      const result = requireObject<Result>(yield [RequestKind.AWAIT, source.next()]);
      if (result.done) return { done: true, value: undefined };
      const { value } = result;
      isOpen = true;
      return { done: false, value };
    },
    *close(isThrowing) {
      if (!isOpen) return;
      isOpen = false;
      try {
        const closed = source.close();
        if (closed) requireObject(yield [RequestKind.AWAIT, closed[0]]);
      } catch (error) {
        if (!isThrowing) throw error;
      }
    },
  };
}
