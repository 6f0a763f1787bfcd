/**
 * Standard functions that call back or read many properties, as marked JavaScript.
 *
 * Each does what ECMAScript says, in its order, since an exit may finish it on changed data. None
 * checks its arguments: `built-ins/table.ts` uses one only where those are known to be fit.
 */
"use specialize";

import { createSpecies, defineValue, isObject, usually } from "./hints.ts";
import { advance, current, lengthOf, openWith, abandon } from "./protocols.ts";

type List = unknown[];
type Callback = (...args: unknown[]) => unknown;
type Properties = Record<PropertyKey, unknown>;

/** The array that a method is filling. Only a plain one may be filled by assignment. */
interface Output {
  readonly items: List;
  readonly isPlain: boolean;
}

function outputFor(source: List, length: number): Output {
  const type = Array.isArray(source) ? source.constructor : Array;
  if (usually(type === Array)) return { items: new Array(length), isPlain: true };
  return { items: createSpecies(type, length), isPlain: false };
}

function put({ items, isPlain }: Output, index: number, value: unknown): void {
  if (isPlain) items[index] = value;
  else defineValue(items, index, value);
}

/** An index that counts from the end if it is negative. */
function clamp(given: unknown, length: number): number {
  const index = Math.trunc(+(given as number)) || 0;
  return index < 0 ? Math.max(length + index, 0) : Math.min(index, length);
}

export function forEach(this: List, callback: Callback, receiver: unknown): void {
  for (let index = 0, length = lengthOf(this); index < length; index++)
    if (index in this) Reflect.apply(callback, receiver, [this[index], index, this]);
}

export function map(this: List, callback: Callback, receiver: unknown): List {
  const length = lengthOf(this);
  const output = outputFor(this, length);
  for (let index = 0; index < length; index++)
    if (index in this)
      put(output, index, Reflect.apply(callback, receiver, [this[index], index, this]));
  return output.items;
}

export function filter(this: List, callback: Callback, receiver: unknown): List {
  const length = lengthOf(this);
  const output = outputFor(this, 0);
  for (let index = 0, count = 0; index < length; index++) {
    if (!(index in this)) continue;
    const item = this[index];
    if (Reflect.apply(callback, receiver, [item, index, this])) put(output, count++, item);
  }
  return output.items;
}

export function flatMap(this: List, callback: Callback, receiver: unknown): List {
  const length = lengthOf(this);
  const output = outputFor(this, 0);
  for (let index = 0, count = 0; index < length; index++) {
    if (!(index in this)) continue;
    const part = Reflect.apply(callback, receiver, [this[index], index, this]);
    if (!Array.isArray(part)) put(output, count++, part);
    else
      for (let at = 0, size = lengthOf(part); at < size; at++)
        if (at in part) put(output, count++, part[at]);
  }
  return output.items;
}

export function some(this: List, callback: Callback, receiver: unknown): boolean {
  for (let index = 0, length = lengthOf(this); index < length; index++)
    if (index in this && Reflect.apply(callback, receiver, [this[index], index, this])) return true;
  return false;
}

export function every(this: List, callback: Callback, receiver: unknown): boolean {
  for (let index = 0, length = lengthOf(this); index < length; index++)
    if (index in this && !Reflect.apply(callback, receiver, [this[index], index, this]))
      return false;
  return true;
}

const finder = (isBackward: boolean, givesIndex: boolean) =>
  function (this: List, callback: Callback, receiver: unknown): unknown {
    for (let step = 0, length = lengthOf(this); step < length; step++) {
      const index = isBackward ? length - 1 - step : step;
      const item = this[index];
      if (Reflect.apply(callback, receiver, [item, index, this])) return givesIndex ? index : item;
    }
    return givesIndex ? -1 : undefined;
  };

export const find = /*#__PURE__*/ finder(false, false);
export const findIndex = /*#__PURE__*/ finder(false, true);
export const findLast = /*#__PURE__*/ finder(true, false);
export const findLastIndex = /*#__PURE__*/ finder(true, true);

const reducer = (isBackward: boolean) =>
  function (this: List, callback: Callback, ...start: List): unknown {
    let hasTotal = start.length > 0;
    let total = start[0];
    for (let step = 0, length = lengthOf(this); step < length; step++) {
      const index = isBackward ? length - 1 - step : step;
      if (!(index in this)) continue;
      total = hasTotal ? callback(total, this[index], index, this) : this[index];
      hasTotal = true;
    }
    if (!hasTotal) throw new TypeError("Reduce of empty array with no initial value");
    return total;
  };

export const reduce = /*#__PURE__*/ reducer(false);
export const reduceRight = /*#__PURE__*/ reducer(true);

export function includes(this: List, wanted: unknown, from: unknown): boolean {
  const length = lengthOf(this);
  for (
    let index = length && from !== undefined ? clamp(from, length) : 0;
    index < length;
    index++
  ) {
    const item = this[index];
    if (item === wanted || (item !== item && wanted !== wanted)) return true;
  }
  return false;
}

export function indexOf(this: List, wanted: unknown, from: unknown): number {
  const length = lengthOf(this);
  for (let index = length && from !== undefined ? clamp(from, length) : 0; index < length; index++)
    if (index in this && this[index] === wanted) return index;
  return -1;
}

export function at(this: List, given: number): unknown {
  const length = lengthOf(this);
  const relative = Math.trunc(+given) || 0;
  const index = relative < 0 ? length + relative : relative;
  return index >= 0 && index < length ? this[index] : undefined;
}

export function slice(this: List, start: unknown, end: unknown): List {
  const length = lengthOf(this);
  const from = clamp(start, length);
  const count = Math.max((end === undefined ? length : clamp(end, length)) - from, 0);
  const output = outputFor(this, count);
  for (let index = 0; index < count; index++)
    if (from + index in this) put(output, index, this[from + index]);
  output.items.length = count;
  return output.items;
}

export function concat(this: List, ...parts: List): List {
  const output = outputFor(this, 0);
  let count = 0;
  for (let position = -1; position < parts.length; position++) {
    const part = (position < 0 ? this : parts[position]) as List & Properties;
    const says = isObject(part) ? part[Symbol.isConcatSpreadable] : false;
    if (!(says === undefined ? Array.isArray(part) : says)) put(output, count++, part);
    else
      for (let index = 0, length = lengthOf(part); index < length; index++, count++)
        if (index in part) put(output, count, part[index]);
  }
  output.items.length = count;
  return output.items;
}

/** Only for an array that cannot contain itself: engines leave such a part out. */
export function join(this: List, separator: unknown): string {
  const length = lengthOf(this);
  const between = separator === undefined ? "," : `${separator}`;
  let text = "";
  for (let index = 0; index < length; index++)
    text += (index ? between : "") + `${this[index] ?? ""}`;
  return text;
}

export function from(source: List, callback: Callback | undefined, receiver: unknown): List {
  const method = source[Symbol.iterator] as unknown;
  const items: List = [];
  const convert = (item: unknown): unknown =>
    callback ? Reflect.apply(callback, receiver, [item, items.length]) : item;
  if (method === undefined || method === null) {
    for (let index = 0, length = lengthOf(source); index < length; index++)
      items[index] = convert(source[index]);
    return items;
  }
  const cursor = openWith(source, method);
  while (advance(cursor)) {
    const item = current(cursor);
    try {
      items[items.length] = convert(item);
    } catch (error) {
      abandon(cursor);
      throw error;
    }
  }
  return items;
}

/** `replace`, once the matches are known. Each is the callback's arguments: the match first, its index last but one. */
export function replaceEach(text: string, matches: List[], callback: Callback): string {
  let replaced = "";
  let end = 0;
  for (let count = 0; count < matches.length; count++) {
    const match = matches[count]!;
    const index = match[match.length - 2] as number;
    replaced += text.slice(end, index) + `${Reflect.apply(callback, undefined, match)}`;
    end = index + (match[0] as string).length;
  }
  return replaced + text.slice(end);
}

/** `Reflect.apply`, for arguments that have to be read one by one. */
export function apply(callee: Callback, receiver: unknown, args: List): unknown {
  const list: List = [];
  for (let index = 0, length = lengthOf(args); index < length; index++) list[index] = args[index];
  return Reflect.apply(callee, receiver, list);
}

export function createSet(items: Iterable<unknown>): Set<unknown> {
  const set = new Set();
  for (const item of items) set.add(item);
  return set;
}

export function createMap(entries: Iterable<List>): Map<unknown, unknown> {
  const made = new Map();
  for (const entry of entries) {
    if (!usually(isObject(entry))) throw new TypeError("An entry is not an object");
    made.set(entry[0], entry[1]);
  }
  return made;
}

/** `forEach` of a map or a set, whose standard `entries` is `list`. */
export function forEachEntry(this: unknown, list: Callback, callback: Callback, receiver: unknown) {
  const entries = Reflect.apply(list, this, []) as Iterator<List>;
  for (let step = entries.next(); !step.done; step = entries.next())
    Reflect.apply(callback, receiver, [step.value[1], step.value[0], this]);
}

function forEachOwn(object: Properties, keys: PropertyKey[], visit: Callback): void {
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!;
    if (Object.prototype.propertyIsEnumerable.call(object, key)) visit(key, object[key]);
  }
}

export function values(object: Properties): List {
  const found: List = [];
  forEachOwn(object, Object.getOwnPropertyNames(object), (_, value) => found.push(value));
  return found;
}

export function entries(object: Properties): List {
  const found: List = [];
  forEachOwn(object, Object.getOwnPropertyNames(object), (key, value) => found.push([key, value]));
  return found;
}

/** Only for descriptors that are temporaries without getters, since it reads each as it comes to it. */
export function defineProperties(target: object, descriptors: Properties): object {
  for (const key of Object.keys(descriptors)) Object.defineProperty(target, key, descriptors[key]!);
  return target;
}

export function assign(target: Properties, ...sources: Properties[]): object {
  for (const source of sources)
    if (source !== undefined && source !== null)
      forEachOwn(source, Reflect.ownKeys(source), (key, value) => (target[key as string] = value));
  return target;
}
