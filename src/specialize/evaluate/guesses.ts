/**
 * Guesses at late values. Each is tested before it is used, so a wrong one only costs an exit.
 *
 * They have three sources: what the samples met at the instruction, the entries of a small early
 * table, and what the code itself has stored in an object that it had to allocate.
 */
import type { Node } from "../../tree/nodes.ts";
import { isStandard } from "../built-ins/standard.ts";
import { hasTraps } from "../hosted/hints.ts";
import type { Path } from "../state/path.ts";
import { metAt, OTHER } from "../state/samples.ts";
import {
  isEarly,
  isEarlyObject,
  isPrimitive,
  Late,
  Shape,
  type Key,
  type Value,
} from "../state/values.ts";
import { isAccessor, lookUp } from "./early-data.ts";
import { admit, assumptionAt, isDoubted } from "./emit.ts";
import { expectGuess } from "./guards.ts";
import { mayKnow } from "./reliance.ts";
import { DECLINED } from "./requests.ts";

const MAX_ENTRIES = 8;

const mayGuess = (path: Path): boolean => path.job.mode === "compile" && !isDoubted(path);

/** Notes, while examples run, what the path's instruction has given or called. */
export function meet(path: Path, at: number, value: Value): void {
  // What the example does not know says nothing against a guess.
  if (value instanceof Late && !value.lanes && !value.opaque) return;
  path.samples[0]?.meet(at, isEarly(value) ? value : OTHER);
}

export const meetResult = (path: Path, result: Value): void => meet(path, ~path.pc, result);

const resultsMet = (path: Path): readonly unknown[] | undefined => metAt(path.samples, ~path.pc);

/** The value is split into these where it is called, or used as an object or a key. */
export function offerChoices(path: Path, late: Late, values: readonly unknown[] | undefined): Late {
  if (values?.length && !late.opaque && mayGuess(path) && values.every((one) => mayKnow(path, one)))
    late.choices = { values, areAll: false, assumption: assumptionAt(path, "value") };
  return late;
}

/** For the result of a read or a call. A primitive most likely comes from the input, and is not guessed. */
export function guessResult(path: Path, late: Late): void {
  const met = late.choices || !path.samples.length ? undefined : resultsMet(path);
  if (
    met?.some(isEarlyObject) &&
    met.every((value) => !isPrimitive(value) || value === undefined || value === null)
  )
    offerChoices(path, late, met);
}

/** What `typeof` has always given here, if it has. */
export function guessTypeOf(path: Path): unknown {
  const met = mayGuess(path) ? resultsMet(path) : undefined;
  return met?.length === 1 ? met[0] : undefined;
}

/** For what an early table gives for a late key. `list` gives its values, or the first `limit` of them. */
export function guessEntry(path: Path, late: Late, list: (limit: number) => unknown[]): Late {
  if (!mayGuess(path)) return late;
  const met = resultsMet(path);
  if (met?.length !== 0) return offerChoices(path, late, met);
  const values = list(MAX_ENTRIES + 1);
  const isSmall = values.length && values.length <= MAX_ENTRIES && !values.some(hasTraps);
  return isSmall ? offerChoices(path, late, Array.from(new Set([...values, undefined]))) : late;
}

/** The values of an object's own enumerable properties, without running a getter. */
export function valuesOf({ job }: Path, table: object, limit: number): unknown[] {
  const isLong = (Array.isArray(table) || ArrayBuffer.isView(table)) && Object.hasOwn(table, limit);
  const keys = isLong ? [] : Object.keys(table);
  job.budget.steps += keys.length;
  return keys.slice(0, limit).map((key) => Object.getOwnPropertyDescriptor(table, key)!.value);
}

/** `value` is resolved, and is not virtual. */
export function noteField({ fields }: Shape, key: Key, value: Value): void {
  const stored = fields.get(key) ?? [];
  const known = value instanceof Late ? (value.choices?.values ?? [value.shape ?? OTHER]) : [value];
  fields.set(key, [...stored.filter((one) => !known.includes(one)), ...known].slice(-MAX_ENTRIES));
}

/** What the object may have for the key, the likeliest last. */
function candidatesOf({ fields, prototype }: Shape, key: Key): readonly unknown[] {
  const { descriptor } = lookUp(prototype, key);
  const inherited =
    isAccessor(descriptor) || hasTraps(descriptor?.value) ? OTHER : descriptor?.value;
  return fields.get(key) ?? [inherited];
}

/** Does `read`, which is of an object with that shape, as a guard, if its value is likely to be one. */
export function readGuessed(path: Path, shape: Shape, key: Key, read: Node): Value {
  if (!mayGuess(path)) return DECLINED;
  const candidates = candidatesOf(shape, key);
  const met = resultsMet(path);
  const [value] = met?.length ? met : candidates;
  if (!met || (met.length || candidates.length) > 1) return DECLINED;
  // Code that is not seen often changes a flag or a count, and seldom replaces an object.
  const isLikely = met.length
    ? candidates.includes(value)
    : !isPrimitive(value) && !(value instanceof Shape);
  // A method such as `push` is no faster for being known.
  const admitted =
    isLikely && !isStandard(value) && mayKnow(path, value) ? admit(path, value, key) : DECLINED;
  if (!isEarly(admitted) || admitted === DECLINED) return DECLINED;
  expectGuess(path, read, value);
  return admitted;
}

/** For a read that `readGuessed` has declined. */
export function guessField(path: Path, late: Late, shape: Shape, key: Key): void {
  const candidates = candidatesOf(shape, key);
  late.shape = candidates.findLast((one) => one instanceof Shape);
  const met = resultsMet(path);
  if (met?.every((value) => candidates.includes(value))) offerChoices(path, late, met);
}
