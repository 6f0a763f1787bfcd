/** Looks into the generators' values, and runs none of their code. */
import { types } from "node:util";
import { builtInClassOf } from "../../runtime/data.ts";
import { isFragment } from "../../runtime/fragment.ts";
import { isPlainObject } from "../../runtime/quote.ts";
import { assetPartOf } from "./assets.ts";

export const isObject = (value: unknown): value is object => Object(value) === value;

/** Getters are left alone: they may warn, throw or load a module. */
export function ownEntries(value: object): [string, unknown][] {
  if (types.isProxy(value) || ArrayBuffer.isView(value) || isFragment(value)) return [];
  return Object.entries(Object.getOwnPropertyDescriptors(value)).flatMap(([key, property]) =>
    "value" in property ? [[key, property.value] as [string, unknown]] : [],
  );
}

/** All that an object holds, keys too. The list is equal to an earlier one if the object has not changed. */
export function partsOf(value: object): unknown[] {
  if (types.isProxy(value) || isFragment(value)) return [];
  // Small buffers share their memory with others.
  if (Buffer.isBuffer(value)) return [value.toString("latin1")];
  if (ArrayBuffer.isView(value)) return [value.buffer];
  if (types.isArrayBuffer(value)) return [Buffer.from(value).toString("latin1")];
  if (types.isDate(value)) return [value.getTime()];
  if (types.isMap(value)) return [...value.keys(), ...value.values()];
  if (types.isSet(value)) return [...value];
  if (Array.isArray(value))
    return [Object.isExtensible(value), value.length, ...Object.values(value)];
  const parts: unknown[] = [Object.isExtensible(value)];
  for (const key of Reflect.ownKeys(value)) {
    const { value: part, get, set } = Reflect.getOwnPropertyDescriptor(value, key)!;
    parts.push(key, get ?? set ?? part);
  }
  return parts;
}

export const areSame = (before: readonly unknown[], now: readonly unknown[]): boolean =>
  now.length === before.length && now.every((part, index) => Object.is(part, before[index]));

/** Whether its parts are all that there is to it. */
export const isData = (value: object): boolean =>
  !types.isProxy(value) &&
  !isFragment(value) &&
  (isPlainObject(value) ||
    Buffer.isBuffer(value) ||
    /^(\w*Array|ArrayBuffer|Map|Set|Date|RegExp)$/.test(builtInClassOf(value) ?? ""));

/** The objects that can be reached from some values. */
export function objectsIn(
  roots: Iterable<unknown>,
  next: (object: object) => readonly unknown[] = partsOf,
): Set<object> {
  const found = new Set([...roots].filter(isObject));
  for (const object of found) for (const part of next(object)) if (isObject(part)) found.add(part);
  return found;
}

/** A module's exports are often getters, so these are read; but one in a cycle may not be ready. */
export function exportsOf(exports: unknown): [string, unknown][] {
  return Object.keys(isObject(exports) && !assetPartOf(exports) ? exports : {}).flatMap((name) => {
    try {
      return [[name, (exports as Record<string, unknown>)[name]] as [string, unknown]];
    } catch {
      return [];
    }
  });
}
