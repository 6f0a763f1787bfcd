/** What residual code calls, mostly to allocate the temporaries that have no literal. */
import { memoize } from "../../tree/memo.ts";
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
 * The body of a function of `prototype` and `keys`. It gives a function from values to an object with those
 * keys. Assigning them could run a setter of the prototype's, and `{ __proto__: … }` is slow. A class's
 * fields are defined, and fast.
 */
export function instantiatorText(keys: readonly Key[]): string {
  const fields = keys.map((_, at) => `[key${at}];`).join(" ");
  const stores = keys.map((_, at) => `this[key${at}] = value${at};`).join(" ");
  const [names, values] = ["key", "value"].map((name) => keys.map((_, at) => name + at));
  return `const [${names}] = keys;
    class Made extends function () { return Object.create(prototype); } {
      ${fields} constructor(${values}) { super(); ${stores} }
    }
    return (${values}) => new Made(${values});`;
}

export function instantiatorOf(prototype: object, keys: readonly Key[]): Instantiator {
  let compiled: Instantiator | undefined;
  return (...values) =>
    (compiled ??= Function(
      "prototype",
      "keys",
      instantiatorText(keys),
    )(prototype, keys) as Instantiator)(...values);
}

/** Unlike `Object.create`, it gives objects with room for their fields. */
export const constructorOf = /*#__PURE__*/ memoize((prototype: object) =>
  Object.assign(function () {}, { prototype }),
);

/** A store of strict code, or without a value a `delete`, for residual code that a bundler has made sloppy. */
export function changeStrictly(object: unknown, key: PropertyKey, ...value: unknown[]): true {
  const isDone =
    object !== undefined &&
    object !== null &&
    (value.length
      ? Reflect.set(Object(object), key, value[0], object)
      : Reflect.deleteProperty(Object(object), key));
  if (!isDone) throw new TypeError("Cannot change a property");
  return true;
}

/** The promise of an async function that returns the value. */
export const settle = async (value: unknown): Promise<unknown> => value;
