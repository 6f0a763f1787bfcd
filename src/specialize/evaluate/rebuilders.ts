/** What residual code calls to allocate the temporaries that have no literal. */
import type { Key } from "../state/values.ts";

export function toArguments(): IArguments {
  // eslint-disable-next-line prefer-rest-params -- it is the object itself that is wanted
  return arguments;
}

let sloppyArguments: ((...values: unknown[]) => IArguments) | undefined;

export function toSloppyArguments(callee: () => void, ...values: unknown[]): IArguments {
  const made = (sloppyArguments ??= Function("return arguments") as () => IArguments)(...values);
  made.callee = callee;
  return made;
}

/** Brings a fresh iterator to where a temporary one was. */
export function skipItems(iterator: Iterator<unknown>, count: number): Iterator<unknown> {
  while (count-- > 0 && !iterator.next().done);
  return iterator;
}

type Instantiator = (...values: unknown[]) => object;

/**
 * Gives a function from values to an object with those keys. Assigning them could run a setter of the
 * prototype's, and `{ __proto__: … }` is slow. A class's fields are defined, and fast.
 */
export function instantiatorOf(prototype: object, keys: readonly Key[]): Instantiator {
  function compile(): Instantiator {
    const fields = keys.map((_, at) => `[keys[${at}]];`).join(" ");
    const stores = keys.map((_, at) => `this[key${at}] = value${at};`).join(" ");
    const [names, values] = ["key", "value"].map((name) => keys.map((_, at) => name + at));
    const body = `"use strict"; const [${names}] = keys;
      class Made extends function () { return Object.create(prototype); } {
        ${fields} constructor(${values}) { super(); ${stores} }
      }
      return (${values}) => new Made(${values});`;
    return Function("prototype", "keys", body)(prototype, keys);
  }
  let compiled: Instantiator | undefined;
  return (...values) => (compiled ??= compile())(...values);
}

/** The promise of an async function that returns the value. */
export const settle = async (value: unknown): Promise<unknown> => value;
