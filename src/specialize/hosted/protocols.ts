/**
 * The parts of the language that take several steps, written out as marked JavaScript.
 *
 * Lowered code calls them, and they unfold like any other function. So an exit can leave in the
 * middle of one, and the evaluator needs to know nothing about iterators.
 */
"use specialize";

import {
  charactersIfEarly,
  defineValue,
  hasTraps,
  isIndexed,
  isLength,
  isObject,
  listKeys,
  snapshot,
  streamKeys,
  usually,
} from "./hints.ts";

type Method = (...args: unknown[]) => unknown;
type Properties = Record<PropertyKey, unknown>;

/** An iteration in progress: an index into an array, or else an iterator. */
export interface Cursor {
  readonly array: unknown[] | undefined;
  index: number;
  readonly iterator: Properties | undefined;
  readonly next: Method | undefined;
  result: Properties | undefined;
  /** The iterator again, unless it is a standard one, which has no `return`. */
  readonly closable: Properties | undefined;
  isDone: boolean;
}

export function lengthOf(items: ArrayLike<unknown>): number {
  const { length } = items;
  if (usually(isLength(length))) return length;
  return Math.min(Math.max(Math.trunc(+length) || 0, 0), Number.MAX_SAFE_INTEGER);
}

const createCursor = (
  array?: unknown[],
  iterator?: Properties,
  next?: Method,
  closable?: Properties,
): Cursor => ({ array, index: 0, iterator, next, result: undefined, closable, isDone: false });

export const open = (items: Iterable<unknown>): Cursor => openWith(items, items[Symbol.iterator]);

export function openWith(items: unknown, method: unknown): Cursor {
  if (usually(isIndexed(items)) && usually(method === Array.prototype.values))
    return createCursor(items as unknown[]);
  const characters = charactersIfEarly(items);
  if (characters) return createCursor(characters);
  if (typeof method !== "function") throw new TypeError(`${typeof items} is not iterable`);
  const iterator = Reflect.apply(method, items, []) as Properties;
  if (!usually(isObject(iterator))) throw new TypeError("The iterator is not an object");
  const next = iterator.next as Method;
  return createCursor(undefined, iterator, next, neverCloses(method) ? undefined : iterator);
}

/** The table's rule says no where the method is late, which is safe and needs no test. */
export const neverCloses = (method: unknown): boolean =>
  method === Array.prototype.values ||
  method === Set.prototype.values ||
  method === Map.prototype.entries ||
  method === String.prototype[Symbol.iterator];

/** Whether there is another item. If so, `current` must be called once. */
export function advance(cursor: Cursor): boolean {
  if (cursor.array) return cursor.index < lengthOf(cursor.array);
  const result = Reflect.apply(cursor.next!, cursor.iterator, []) as Properties;
  if (!usually(isObject(result))) throw new TypeError("The iterator's result is not an object");
  cursor.result = result;
  return !result.done;
}

export function current(cursor: Cursor): unknown {
  if (cursor.array) return cursor.array[cursor.index++];
  const result = cursor.result!;
  cursor.result = undefined;
  return result.value;
}

export function close({ closable, isDone }: Cursor): void {
  const method = closable && !isDone ? closable.return : undefined;
  if (method === undefined || method === null) return;
  if (!isObject(Reflect.apply(method as Method, closable, [])))
    throw new TypeError("The iterator's result is not an object");
}

/** Closes it because of an error, which wins over any error of the closing. */
export function abandon(cursor: Cursor): void {
  try {
    close(cursor);
  } catch {
    return;
  }
}

/** The next item for a pattern. An iterator that throws counts as done, and so is not closed. */
export function take(cursor: Cursor, isSkipped: boolean): unknown {
  if (cursor.isDone) return undefined;
  cursor.isDone = true;
  if (!advance(cursor)) return undefined;
  const item = isSkipped && !cursor.array ? undefined : current(cursor);
  cursor.isDone = false;
  return item;
}

export function takeRest(cursor: Cursor, into: unknown[]): unknown[] {
  if (cursor.isDone) return into;
  cursor.isDone = true;
  while (advance(cursor)) into[into.length] = current(cursor);
  return into;
}

/** `[...array, ...items]`, where nothing else has `array` yet. */
export const append = (array: unknown[], items: Iterable<unknown>): unknown[] =>
  takeRest(open(items), array);

/** The keys for `for…in`. */
export function openKeys(object: unknown): Cursor {
  if (usually(!hasTraps(object))) return createCursor(listKeys(object));
  const keys = streamKeys(object) as unknown as Properties;
  return createCursor(undefined, keys, keys.next as Method);
}

/** `for…in` skips a key that has been deleted since it began. */
export const isStillThere = (cursor: Cursor, object: unknown, key: string): boolean =>
  !cursor.array || key in Object(object);

/** Gives an object literal one more property. Assigning is faster than defining, and mostly the same. */
export function addProperty(object: Properties, key: PropertyKey, value: unknown): void {
  if (usually(key !== "__proto__")) object[key] = value;
  else defineValue(object, key, value);
}

/** For spread and rest in objects. `skipped` has the keys that a pattern has taken already. */
export function copyProperties(
  target: Properties,
  source: unknown,
  skipped: PropertyKey[],
): object {
  const from = Object(source) as Properties;
  const keys = Reflect.ownKeys(from);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!;
    if (!skipped.includes(key) && Object.prototype.propertyIsEnumerable.call(from, key))
      addProperty(target, key, from[key]);
  }
  return target;
}

/** `{ ...target, ...source }`, for a source whose keys may change. */
export function spreadSnapshot(target: object, source: object): object {
  const copy = snapshot(source);
  return { ...target, ...copy };
}

export function requireProperties(value: unknown): void {
  if (!usually(value !== undefined) || !usually(value !== null))
    throw new TypeError(`Cannot destructure ${value}`);
}

/** The `this` of a call in sloppy code. */
export const toReceiver = (value: unknown): unknown =>
  value === undefined || value === null ? globalThis : Object(value);

/** The `this` of a `new`. */
export function createInstance({ prototype }: { prototype: unknown }): object {
  return Object.create(isObject(prototype) ? prototype : Object.prototype);
}

/** `value instanceof type`, for a function that is not bound. */
export function isInstance(value: unknown, type: Properties): boolean {
  const test = type[Symbol.hasInstance];
  if (test !== Function.prototype[Symbol.hasInstance] && test !== undefined && test !== null)
    return !!Reflect.apply(test as Method, type, [value]);
  if (!isObject(value)) return false;
  const { prototype } = type;
  if (!usually(isObject(prototype))) throw new TypeError("The prototype is not an object");
  return Object.prototype.isPrototypeOf.call(prototype, value);
}
