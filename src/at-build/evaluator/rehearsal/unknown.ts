/**
 * Stands for a value that a rehearsal may not know, or has failed to get. All that is done to it gives it again.
 *
 * No proxy sees `===` or `typeof`, and a conversion must give a primitive. What comes of those is a guess. A wrong
 * one would only fail a check when the code runs, but it is faster to leave it late, as `attempt` does.
 */
import { inspect, types } from "node:util";

export type Unknown = () => unknown;

const reasons = new WeakMap<object, string>();

/** The last that was made or used. It is a new record each time. */
let latest: { readonly value: Unknown } | undefined;

/** Says why the value is unknown, if it is. */
export const reasonFor = (value: unknown): string | undefined => reasons.get(value as object);

/** Tells `attempt` that what is being computed depends on the value. */
export function note<Value>(value: Value): Value {
  if (reasonFor(value)) latest = { value: value as Unknown };
  return value;
}

export function unknown(reason: string): Unknown {
  const itself = (): Unknown => note(proxy);
  const toNaN = (): number => NaN;
  // A bound function can be called and extended, and has no property that a proxy must show.
  const proxy: Unknown = new Proxy(function () {}.bind(undefined), {
    get(_, key) {
      itself();
      if (key === Symbol.toPrimitive) return toNaN;
      return typeof key === "symbol" || key === "then" ? undefined : proxy;
    },
    apply: itself,
    construct: itself,
    has: () => !itself(),
    ownKeys: () => itself() && [],
    set: () => true,
  });
  reasons.set(proxy, reason);
  return itself();
}

export const unknownFor = (error: unknown): Unknown =>
  unknown(types.isNativeError(error) ? error.message.split("\n")[0] || error.name : inspect(error));

/** An object is kept even so, since most of its parts may be known. */
export function attempt(compute: () => unknown): unknown {
  const before = latest;
  try {
    const value = note(compute());
    return latest === before || Object(value) === value ? value : latest!.value;
  } catch (error) {
    return latest === before ? unknownFor(error) : latest!.value;
  }
}
