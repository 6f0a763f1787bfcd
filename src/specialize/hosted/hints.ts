/** What the hosted built-ins cannot say in plain JavaScript. `built-ins/table.ts` has a rule for each. */
import { proxyTest } from "../../runtime/proxies.ts";

/** Gives the test. Unless an example shows otherwise, only the path on which it holds is compiled. */
export const usually = (test: boolean): boolean => test;

export const isObject = (value: unknown): value is object => Object(value) === value;

/** Whether `ToLength` would leave it as it is. */
export const isLength = (value: unknown): value is number =>
  typeof value === "number" && value >>> 0 === value;

/** Whether the standard iterator of arrays would just count through it. A rule may know that of more. */
export const isIndexed = (value: unknown): boolean => Array.isArray(value);

/** The characters of a string that is short and early. Only the rule can know that. */
export const charactersIfEarly = (_value: unknown): string[] | undefined => undefined;

/** Whether it is a proxy or inherits from one, so that even `instanceof` would run a trap. */
export function hasTraps(value: unknown): boolean {
  for (; isObject(value) && value !== Object.prototype; value = Object.getPrototypeOf(value))
    if (proxyTest?.(value)) return true;
  return false;
}

/** Whether reading `done` of an iterator's result is sure to run no code. */
export const hasPlainDone = (result: object): boolean =>
  !hasTraps(result) && "value" in (Object.getOwnPropertyDescriptor(result, "done") ?? {});

/** The keys that `for…in` would start with. */
export function listKeys(object: unknown): string[] {
  const keys: string[] = [];
  for (const key in object as object) keys.push(key);
  return keys;
}

/** The engine's own loop, for an object that can tell when each key is looked at. */
export function* streamKeys(object: unknown): Generator<string> {
  for (const key in object as object) yield key;
}

/** What `map` and the like make for an array whose `constructor` is `type`. The engine knows the rules. */
export const createSpecies = (type: unknown, length: number): unknown[] =>
  Object.assign(new Array(length), { constructor: type }).map(() => undefined);

export function defineValue(object: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(object, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

export const snapshot = (source: object): object => ({ ...source });

/** Converts an object once, where the key is used twice. */
export const toKey = (key: unknown): PropertyKey =>
  typeof key === "string" ? key : Reflect.ownKeys({ [key as PropertyKey]: undefined })[0]!;
