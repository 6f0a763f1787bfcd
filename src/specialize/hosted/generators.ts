/** A generator's methods and `yield*`, over the continuations that `lower/generators.ts` describes. */
"use specialize";

import { isObject, usually } from "./hints.ts";

export type Method = "next" | "throw" | "return";

/** How a generator is told to go on, and with what. */
export type Signal = [method: Method, sent: unknown];

export type Continuation = (signal: Signal) => [IteratorResult<unknown>, Continuation | undefined];

/** The state of a generator. While it runs, and once it is done, it has no continuation. */
export interface Machine {
  rest: Continuation | undefined;
}

export function resume(machine: Machine, method: Method, sent: unknown): IteratorResult<unknown> {
  const { rest } = machine;
  if (!rest) return { value: method === "next" ? undefined : receive([method, sent]), done: true };
  machine.rest = undefined;
  const outcome = rest([method, sent]);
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
}

function requireObject<T>(value: T): T {
  if (!usually(isObject(value))) throw new TypeError("`yield*` needs an object here");
  return value;
}

export function delegateTo(items: Iterable<unknown>): Delegate {
  const iterator = requireObject(items[Symbol.iterator]()) as Delegate["iterator"];
  return { iterator, next: iterator.next };
}

/** Gives the result to pass on. If there is none, the signal says how the `yield*` ends. */
export function forward({ iterator, next }: Delegate, signal: Signal): object | undefined {
  const method = signal[0];
  const step = method === "next" ? next : iterator[method];
  if (method !== "next" && (step === undefined || step === null)) {
    if (method === "return") return undefined;
    const close = iterator.return;
    if (close !== undefined && close !== null) requireObject(Reflect.apply(close, iterator, []));
    throw new TypeError("The iterator has no `throw` method");
  }
  const result = requireObject(Reflect.apply(step!, iterator, [signal[1]]));
  if (!result.done) return result;
  signal[1] = result.value;
  if (method === "throw") signal[0] = "next";
  return undefined;
}
