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

/**
 * Whether `for await` closes a synchronous iterator that fails in this way. Engines differ, so this one
 * is asked. It closes the iterator at once or never.
 */
function engineCloses(next: () => unknown): boolean {
  let isClosed = false;
  const iterator = { next, return: () => ((isClosed = true), {}) };
  (async () => {
    for await (const item of { [Symbol.iterator]: () => iterator } as Iterable<unknown>)
      return item;
  })().catch(() => {});
  return isClosed;
}

function fail(): never {
  throw new TypeError();
}

/** A promise whose `constructor` throws counts as a rejected item, without the wait. */
const rejectedItem = (): unknown => ({
  value: Object.defineProperty(Promise.resolve(), "constructor", { get: fail }),
});

/** Makes promises of a synchronous iterator's results, in as many microtasks as the engine takes. */
function fromSynchronous(source: Source): Source {
  function closeIf(engineDoes: boolean): void {
    try {
      if (engineDoes) source.close();
    } catch {
      // The first error is the one that counts.
    }
  }

  function promiseOf({ done, value }: Result, mayClose: boolean): Promise<Result> {
    function reject(error: unknown): never {
      closeIf(mayClose && !done && engineCloses(rejectedItem));
      throw error;
    }
    return Promise.resolve(value).then((item) => ({ done, value: item }) as Result, reject);
  }

  return {
    next() {
      try {
        return promiseOf(requireObject(source.next()), true);
      } catch (error) {
        closeIf(engineCloses(fail));
        return Promise.reject(error);
      }
    },
    close() {
      try {
        const closed = source.close();
        return [closed ? promiseOf(requireObject(closed[0]), false) : {}];
      } catch (error) {
        return [Promise.reject(error)];
      }
    },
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
