/**
 * A generator may fill a table while it runs. At run time the variable would hold an empty one, so
 * the residual code must not just name it. A snapshot tells the two cases apart.
 */
import { types } from "node:util";
import { isFragment } from "../../runtime/fragment.ts";
import { assetPartOf } from "./assets.ts";

/** Every key and value that can be reached from an object, in the order of the walk. */
export type Snapshot = readonly unknown[];

export const isObject = (value: unknown): value is object => Object(value) === value;

/** Getters are left alone: they may warn, throw or load a module. */
export function ownEntries(value: object): [string, unknown][] {
  if (types.isProxy(value) || ArrayBuffer.isView(value) || isFragment(value)) return [];
  return Object.entries(Object.getOwnPropertyDescriptors(value)).flatMap(([key, property]) =>
    "value" in property ? [[key, property.value] as [string, unknown]] : [],
  );
}

function partsOf(value: object): Iterable<unknown> {
  if (types.isMap(value)) return [...value].flat();
  if (types.isSet(value) || types.isTypedArray(value)) return value;
  if (types.isDate(value)) return [value.getTime()];
  return typeof value === "function" ? [] : ownEntries(value).flat();
}

export function takeSnapshot(root: object): Snapshot {
  const parts: unknown[] = [];
  const seen = new Set([root]);
  for (const object of seen) {
    for (const part of partsOf(object)) {
      parts.push(part);
      if (isObject(part)) seen.add(part);
    }
  }
  return parts;
}

export function hasChanged(root: object, before: Snapshot | undefined): boolean {
  if (!before) return false;
  const now = takeSnapshot(root);
  return now.length !== before.length || now.some((part, index) => !Object.is(part, before[index]));
}

let peeking = false;

/** Whether it is `exportsOf` that reads an export, and not a generator. */
export const isPeeking = (): boolean => peeking;

/** A module's exports are often getters, so these are read; but one in a cycle may not be ready. */
export function exportsOf(exports: unknown): [string, unknown][] {
  return Object.keys(isObject(exports) && !assetPartOf(exports) ? exports : {}).flatMap((name) => {
    peeking = true;
    try {
      return [[name, (exports as Record<string, unknown>)[name]] as [string, unknown]];
    } catch {
      return [];
    } finally {
      peeking = false;
    }
  });
}

export function snapshotExports(exports: unknown): Map<unknown, Snapshot> {
  const values = [exports, ...exportsOf(exports).map(([, value]) => value)];
  return new Map(values.filter(isObject).map((value) => [value, takeSnapshot(value)]));
}
