/**
 * Examples really run, so a cache or a "last input" may come to hold parts of them, or what was made of those.
 * A guard on that would put it into the bundle. So a text or a number is known only if the program had it before.
 */
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import { entry } from "../../tree/memo.ts";
import { markOf } from "../source/marks.ts";
import { canExplore, dataEdgesOf, edgesOf } from "./edges.ts";

/** Such a number is more likely a length or a flag than anything of an example's. */
const SMALL = 256;

/** What the search has missed is only read late. */
const MAX_VALUES = 500_000;

/** Call it before any example has run. `roots` lead to the program's data. */
export function findSecrets(
  roots: readonly unknown[],
  examples: readonly unknown[],
): (value: unknown) => boolean {
  if (!examples.length) return () => false;
  const constants = [Math, Number].flatMap(dataEdgesOf).map(({ result }) => result);
  const known = new Set([...roots, ...constants, ...STANDARD_GLOBALS]);
  for (const value of known) {
    if (known.size > MAX_VALUES || !canExplore(value)) continue;
    // A tree has the literals of its function.
    known.add(markOf(value)?.unit.tree);
    for (const { key, result } of edgesOf(value)) known.add(key).add(result);
  }
  // A library may well keep a part of a text, as `gte` of `$gte`.
  const text = [...known].filter((value) => /^(string|number)$/.test(typeof value)).join("\0");

  const objects = new Set(examples);
  for (const object of objects)
    for (const { result } of canExplore(object) ? dataEdgesOf(object) : [])
      if (canExplore(result) && !known.has(result)) objects.add(result);

  const verdicts = new Map<unknown, boolean>();
  return (value) => {
    if (known.has(value) || (Number.isInteger(value) && Math.abs(value as number) <= SMALL))
      return false;
    if (!/^(string|number|bigint)$/.test(typeof value)) return objects.has(value);
    return entry(verdicts, value, () => !text.includes(String(value)));
  };
}
