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

// Asked once and at once, since a program can watch the promises that asking takes.
const CLOSES_ON_THROW = /*#__PURE__*/ engineCloses(fail);
const CLOSES_ON_REJECTION = /*#__PURE__*/ engineCloses(rejectedItem);

/**
 * Makes promises of a synchronous iterator's results, in as many microtasks as the engine takes. It
 * awaits as the engine does: `Promise.resolve(item).then(…)` would look up `then` and `constructor`.
 */
function fromSynchronous(source: Source): Source {
  function closeIf(engineDoes: boolean): void {
    try {
      if (engineDoes) source.close();
    } catch {
      // The first error is the one that counts.
    }
  }

  return {
    async next() {
      let closesOnError = CLOSES_ON_THROW;
      try {
        const { done, value } = requireObject<Result>(source.next());
        closesOnError = CLOSES_ON_REJECTION && !done;
        return { done, value: await value };
      } catch (error) {
        closeIf(closesOnError);
        throw error;
      }
    },
    close: () => [
      (async () => {
        const closed = source.close();
        if (!closed) return {};
        const { done, value } = requireObject<Result>(closed[0]);
        return { done, value: await value };
      })(),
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
