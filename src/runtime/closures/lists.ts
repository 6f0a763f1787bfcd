/** The closures of spliced arrays, records and class members. */
import type { Fragment } from "../model.ts";
import type { Closure } from "./frames.ts";
import type { Linked } from "./sequence.ts";
import type { Suspending } from "./suspension.ts";

/** V8 sees through a short literal, so `f(...$(codes))` becomes a plain call that it can inline. */
function linkElements(items: Closure[]): Closure {
  const [a, b, c] = items as [Closure, Closure, Closure];
  if (items.length === 1) return (frame) => [a(frame)];
  if (items.length === 2) return (frame) => [a(frame), b(frame)];
  if (items.length === 3) return (frame) => [a(frame), b(frame), c(frame)];
  return (frame) => items.map((item) => item(frame));
}

function linkArray(items: Closure[], suspends: boolean): Closure {
  if (!suspends) return linkElements(items);
  return function* (frame) {
    const values: unknown[] = [];
    for (const item of items as Suspending[]) values.push(yield* item(frame));
    return values;
  };
}

function linkRecord(keys: string[], items: Closure[], suspends: boolean): Closure {
  // Copying a blank defines every key as an own property, even "__proto__", so plain stores are safe.
  const blank = Object.fromEntries(keys.map((key) => [key, null]));
  if (!suspends) {
    return (frame) => {
      const record: Record<string, unknown> = { ...blank };
      for (let index = 0; index < keys.length; index++) record[keys[index]!] = items[index]!(frame);
      return record;
    };
  }
  const values = linkArray(items, suspends) as Suspending<unknown[]>;
  return function* (frame) {
    return Object.fromEntries((yield* values(frame)).map((value, index) => [keys[index], value]));
  };
}

export function linkList({ template, args }: Fragment, items: Linked[], suspends: boolean): Linked {
  if (template.kind === "sequence") return items;
  if (template.kind !== "record") return linkArray(items as Closure[], suspends);
  const keys = (args as Fragment[]).map((property) => property.args[0] as string);
  return linkRecord(keys, items as Closure[], suspends);
}
