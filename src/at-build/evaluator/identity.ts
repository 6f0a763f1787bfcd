/**
 * When residual code may have a copy of an object, in place of the object: if no program could tell.
 *
 *     const ESCAPES = { "<": "&lt;" };       // private, and only ever read: a copy will do
 *     const formats = new Map();             // an exported function fills it: a copy would stay empty
 */
import { types } from "node:util";
import { isFragment } from "../../runtime/fragment.ts";
import { isPlainObject } from "../../runtime/quote.ts";
import type { Read, Variable } from "../protocol.ts";
import { isData, isObject, objectsIn, ownEntries, partsOf } from "./parts.ts";
import type { Watched } from "./variables.ts";

/** To freeze a `Map` or a `Date` leaves its contents open to change. */
export const isImmutable = (value: unknown): boolean =>
  !isObject(value) ||
  (types.isRegExp(value)
    ? !value.global && !value.sticky
    : Object.isFrozen(value) && (Array.isArray(value) || isPlainObject(value)));

const isCode = (object: object): boolean => typeof object === "function" || isFragment(object);

const dataIn = (value: unknown): object[] => [
  ...objectsIn([value], (object) => (isCode(object) ? [] : partsOf(object))),
];

/** Whoever gets it can change no data by it. */
const isHarmless = (value: unknown): boolean =>
  dataIn(value).every((object) => isCode(object) || isImmutable(object));

/** The standard methods of arrays, maps and sets that give no part, and those that may give some. */
const ASKS = /^(has|includes|indexOf|lastIndexOf|join)$/;
const TAKES_PARTS =
  /^(get|at|keys|values|entries|slice|concat|map|flatMap|filter|find\w*|some|every|forEach|reduce\w*|to[A-Z]\w+)$/;

function onlyReads(value: unknown, keys: Read["keys"], isCall: boolean): boolean {
  if (!isObject(value)) return true;
  if (!keys.length) return isHarmless(value);
  const [key, ...rest] = keys;
  if (!isData(value)) return false;
  const own = (): unknown[] =>
    ownEntries(value).flatMap(([name, part]) => (name === key ? [part] : []));
  if (isCall && !rest.length) {
    if (isPlainObject(value))
      return (key === undefined ? partsOf(value) : own()).every(
        (method) => typeof method !== "function" || !/\bthis\b/.test(String(method)),
      );
    if (isHarmless(value) || ASKS.test(key ?? "")) return true;
    return (
      TAKES_PARTS.test(key ?? "") && (ArrayBuffer.isView(value) || partsOf(value).every(isHarmless))
    );
  }
  if (ArrayBuffer.isView(value)) return key !== "buffer";
  return (key === undefined ? partsOf(value) : own()).every((part) =>
    onlyReads(part, rest, isCall),
  );
}

/** Without `reads`, it may be used in any way. */
export const isOnlyRead = (value: unknown, reads: readonly Read[] | undefined): boolean =>
  Boolean(reads?.every(({ keys, isCall }) => onlyReads(value, keys, isCall)));

/** Whether nothing can change the value from now on. */
export function isFixed(value: unknown, { reads, mayHideState }: Variable): boolean {
  if (mayHideState && dataIn(value).some((object) => typeof object === "function")) return false;
  return isHarmless(value) || isOnlyRead(value, reads);
}

const verdicts = new WeakMap<Watched, boolean>();

/** Whether the running program could change the variable's value, or compare a part of it with another. */
export function isShared(watched: Watched): boolean {
  const { isLive, isForeign, reads } = watched.variable;
  if (!verdicts.has(watched))
    verdicts.set(watched, isForeign ? !isOnlyRead(watched.read(), reads) : isLive);
  return verdicts.get(watched)!;
}

/**
 * The keys to copy of each object whose other keys the code cannot see. Of `config.limit`, the rest of
 * `config` has no business in the output.
 */
export function findUsedKeys(
  uses: Iterable<[value: unknown, keys: string[]]>,
): Map<unknown, Set<string>> {
  const used = new Map<unknown, Set<string>>();
  const whole: unknown[] = [];
  for (const [root, keys] of uses) {
    let value = root;
    for (const key of keys) {
      const property =
        isData(Object(value)) &&
        isPlainObject(value) &&
        Object.getOwnPropertyDescriptor(value, key);
      // A method is handed its object.
      if (!property || !("value" in property) || typeof property.value === "function") break;
      used.set(value, (used.get(value) ?? new Set<string>()).add(key));
      value = property.value;
    }
    whole.push(value);
  }
  if (used.size) for (const object of objectsIn(whole)) used.delete(object);
  return used;
}
