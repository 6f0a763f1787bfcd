/**
 * Examples really run, so a cache or a "last input" may come to hold parts of them. A guard on that would
 * put them into the bundle.
 */
import { isStandard } from "../built-ins/standard.ts";
import { propertyOf } from "../link/probes.ts";
import { canExplore, closureEdgesOf, dataEdgesOf } from "./edges.ts";

/** Such a number is more likely a length or a flag than anything of an example's. */
const SMALL = 256;

/** What a search has missed is only read late, should an example have it too. */
const MAX_PER_ROOT = 20_000;

/** Adds what the program's data holds before any example has run. Methods are many, and are left out. */
export function noteProgramData(root: unknown, known: Set<unknown>): void {
  const pending = [root];
  for (let at = 0; at < pending.length && at < MAX_PER_ROOT; at++) {
    const value = pending[at];
    if (known.size === known.add(value).size || !canExplore(value)) continue;
    for (const { probe, key, result } of [...dataEdgesOf(value), ...closureEdgesOf(value)]) {
      if (typeof key === "string") known.add(key);
      const isMethod = typeof result === "function" && probe === propertyOf;
      if (!known.has(result) && !isMethod) pending.push(result);
    }
  }
}

/** The objects and the values in the examples that are not the program's too. */
export function secretsOf(examples: unknown, known: ReadonlySet<unknown>): Set<unknown> {
  const isTelling = (value: unknown): boolean =>
    typeof value === "number"
      ? !Number.isInteger(value) || Math.abs(value) > SMALL
      : Boolean(value) && value !== true && !isStandard(value);
  const secrets = new Set([examples]);
  for (const value of secrets)
    for (const { result } of canExplore(value) && typeof value !== "function"
      ? dataEdgesOf(value)
      : [])
      if (isTelling(result) && !known.has(result)) secrets.add(result);
  return secrets;
}
