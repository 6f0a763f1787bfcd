/** The closures of spliced arrays, records and class members. */
import type { Fragment } from "../model.ts";
import type { Closure } from "./frames.ts";
import { evaluate, toClosure, type Operand } from "./operands.ts";
import type { Linked } from "./sequence.ts";
import type { Suspending } from "./suspension.ts";

/** V8 sees through a short literal, so `f(...$(codes))` becomes a plain call that it can inline. */
function linkElements(items: Operand[]): Closure {
  const [a, b, c] = items.slice(0, 3).map(toClosure) as [Closure, Closure, Closure];
  if (items.length === 1) return (frame) => [a(frame)];
  if (items.length === 2) return (frame) => [a(frame), b(frame)];
  if (items.length === 3) return (frame) => [a(frame), b(frame), c(frame)];
  return (frame) => items.map((item) => evaluate(item, frame));
}

function linkArray(items: Operand[], suspends: boolean): Closure {
  if (!suspends) return linkElements(items);
  return function* (frame) {
    const values: unknown[] = [];
    for (const item of items as Suspending[]) values.push(yield* item(frame));
    return values;
  };
}

/** V8 turns an object into a dictionary once this many computed keys have been added to it. */
const MAX_ADDED_KEYS = 16;

function linkRecord(keys: string[], items: Operand[], suspends: boolean): Closure {
  if (suspends) {
    const values = linkArray(items, suspends) as Suspending<unknown[]>;
    return function* (frame) {
      return Object.fromEntries((yield* values(frame)).map((value, at) => [keys[at], value]));
    };
  }
  // Copying a blank is slower than adding keys, but it defines even "__proto__" as an own property.
  const blank =
    (keys.length > MAX_ADDED_KEYS || keys.some((key) => key in {})) &&
    Object.fromEntries(keys.map((key) => [key, null]));
  return (frame) => {
    const record: Record<string, unknown> = blank ? { ...blank } : {};
    for (let index = 0; index < keys.length; index++) {
      const item = items[index]!;
      record[keys[index]!] =
        typeof item === "object" && "run" in item ? item.run(frame) : evaluate(item, frame);
    }
    return record;
  };
}

export function linkList({ template, args }: Fragment, items: Linked[], suspends: boolean): Linked {
  if (template.kind === "sequence") return items;
  if (template.kind !== "record") return linkArray(items as Operand[], suspends);
  const keys = (args as Fragment[]).map((property) => property.args[0] as string);
  return linkRecord(keys, items as Operand[], suspends);
}
