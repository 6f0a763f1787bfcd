import { Trait } from "../../runtime/format.ts";
import { isFragment } from "../../runtime/fragment.ts";
import { isPlainObject } from "../../runtime/quote.ts";
import type { ExportKind } from "../protocol.ts";
import { exportsOf } from "./parts.ts";

function isCollection(value: unknown, around: unknown[] = []): boolean {
  if (around.includes(value) || !(Array.isArray(value) || isPlainObject(value))) return false;
  const parts = Object.values(value);
  const holdsCode = (part: unknown): boolean =>
    isFragment(part) ? !(part.traits & Trait.BLOCK) : isCollection(part, [...around, value]);
  return parts.length > 0 && parts.every(holdsCode);
}

const kindOf = (value: unknown): ExportKind =>
  isFragment(value) ? "code" : isCollection(value) ? "collection" : "value";

export const sortExports = (namespace: object): Map<string, ExportKind> =>
  new Map(exportsOf(namespace).map(([name, value]) => [name, kindOf(value)]));
