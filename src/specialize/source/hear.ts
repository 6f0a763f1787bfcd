/** Calls a function that is known to answer before it does anything else; see `tree/marked.ts`. */
import { proxyTest } from "../../runtime/proxies.ts";
import { ASK, type Answer } from "../../tree/marked.ts";

type Callable = (...args: unknown[]) => unknown;

/** How to call a function whose text is harmless. */
export interface Approach {
  readonly isClass: boolean;
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  readonly arity: number;
  /** Whether code could run after the answer. */
  readonly mayGoOn?: boolean;
}

/** No longer array pattern is given a value for every part. */
export const MAX_ELEMENTS = 64;

/** It fits any pattern, and has no part that is `undefined`. */
export const anything = (): object =>
  new Proxy(
    {},
    {
      get: (_, key) =>
        key === Symbol.iterator
          ? () => Array.from({ length: MAX_ELEMENTS }, anything).values()
          : anything(),
    },
  );

/** The function's own `prototype` may have another `next`. */
const nextOf = (sample: () => Iterator<never> | AsyncIterator<never>): Callable =>
  sample().next as Callable;

const declare = (value: unknown): boolean =>
  Reflect.defineProperty(globalThis, ASK, { value, writable: true, configurable: true });

let hasAsked = false;
let lastAsked = 0;
let pauses = 0;

/** In such a pause, V8 may have optimized marked code. */
const PAUSE_MILLISECONDS = 100;
const MAX_PAUSES = 16;

/**
 * V8 drops the test of a global that has never changed, which makes marked code up to a tenth faster. So the
 * global is made anew. Asking again then undoes what V8 has optimized, so a program that keeps asking goes without.
 */
export function stopAsking(): void {
  if (!hasAsked) return;
  [hasAsked, lastAsked] = [false, Date.now()];
  if (pauses <= MAX_PAUSES && Reflect.deleteProperty(globalThis, ASK)) declare(undefined);
}

export function hear(
  target: object,
  { isClass, isAsync, isGenerator, mayGoOn }: Approach,
  args: unknown[],
): Answer | undefined {
  let answer: Answer | undefined;
  function listen(...heard: Answer): void {
    answer = heard;
    // Nothing else stops what comes after, such as a class's fields.
    if (isClass || mayGoOn) throw listen;
  }
  if (!declare(listen)) return undefined;
  if (!hasAsked && Date.now() - lastAsked > PAUSE_MILLISECONDS) pauses++;
  hasAsked = true;
  try {
    let result = isClass
      ? Reflect.construct(target as Callable, args, Object)
      : Reflect.apply(target as Callable, undefined, args);
    if (isGenerator)
      result = Reflect.apply(nextOf(isAsync ? async function* () {} : function* () {}), result, []);
    if (result instanceof Promise && mayGoOn) result.catch(() => {});
  } catch (thrown) {
    if (thrown !== listen) throw thrown;
  } finally {
    declare(undefined);
  }
  return answer;
}

/** A function of another realm sees other globals, and so would really run. */
export function isOfThisRealm(target: object): boolean {
  let above: object | null = target;
  while (above && above !== Function.prototype && !proxyTest?.(above))
    above = Object.getPrototypeOf(above);
  return above === Function.prototype;
}
