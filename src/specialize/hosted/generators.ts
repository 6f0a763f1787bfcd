/** A generator's methods and `yield*`, over the continuations that `lower/generators.ts` describes. */
"use specialize";

import { hasPlainDone, isObject, usually } from "./hints.ts";

export type Method = "next" | "throw" | "return";

/**
 * How a generator is told to go on, and with what. A real generator that relays the signal reads `done` of
 * each result. So `forward` leaves a getter for that unread, and then hears what has come of it.
 */
export type Signal = [how: Method | "ended" | "failed", sent: unknown, isRelayed: boolean];

export type Continuation = (signal: Signal) => [IteratorResult<unknown>, Continuation | undefined];

/** The state of a generator. While it runs, and once it is done, it has no continuation. */
export interface Machine {
  rest: Continuation | undefined;
}

export function resume(machine: Machine, signal: Signal): IteratorResult<unknown> {
  const { rest } = machine;
  if (!rest) return { value: signal[0] === "next" ? undefined : receive(signal), done: true };
  machine.rest = undefined;
  const outcome = rest(signal);
  machine.rest = outcome[1];
  return outcome[0];
}

export function receive(signal: Signal): unknown {
  if (signal[0] === "throw") throw signal[1];
  return signal[1];
}

export const isReturn = (signal: Signal): boolean => signal[0] === "return";

type Step = (sent?: unknown) => IteratorResult<unknown>;

interface Delegate {
  readonly iterator: Partial<Record<Method, Step>>;
  readonly next: Step | undefined;
  /** The method that was last called. */
  last: Method;
}

function requireObject<T>(value: T): T {
  if (!usually(isObject(value))) throw new TypeError("`yield*` needs an object here");
  return value;
}

export function delegateTo(items: Iterable<unknown>): Delegate {
  const iterator = requireObject(items[Symbol.iterator]()) as Delegate["iterator"];
  return { iterator, next: iterator.next, last: "next" };
}

/** Gives the result to pass on. If there is none, the signal says how the `yield*` ends. */
export function forward(delegate: Delegate, signal: Signal): object | undefined {
  const { iterator, next } = delegate;
  const method = signal[0];
  if (method === "failed") throw signal[1];
  if (method !== "ended") {
    const step = method === "next" ? next : iterator[method];
    if (method !== "next" && (step === undefined || step === null))
      return endWithout(delegate, method);
    const result = requireObject(Reflect.apply(step!, iterator, [signal[1]]));
    delegate.last = method;
    if ((signal[2] && !hasPlainDone(result)) || !result.done) return result;
    signal[1] = result.value;
  }
  signal[0] = delegate.last === "return" ? "return" : "next";
  return undefined;
}

function endWithout({ iterator }: Delegate, method: Method): undefined {
  if (method === "return") return;
  const close = iterator.return;
  if (close !== undefined && close !== null) requireObject(Reflect.apply(close, iterator, []));
  throw new TypeError("The iterator has no `throw` method");
}
