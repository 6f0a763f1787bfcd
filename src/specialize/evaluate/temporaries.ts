/** The own properties of temporaries that are still virtual. */
import { HOLE } from "../lower/instructions.ts";
import type { Path } from "../state/path.ts";
import {
  Attribute,
  isPropertyKey,
  Late,
  normalizeKey,
  PARENT,
  Temporary,
  type Key,
  type Kind,
  type Value,
} from "../state/values.ts";
import { noteElement } from "./early-data.ts";
import { DECLINED } from "./requests.ts";

/** A change copies the temporary's values, so a larger one is allocated. */
export const MAX_FIELDS = 4096;
/** Every exit passes on all the late values that the temporaries hold. */
const MAX_LATE_FIELDS = 128;

export const ABSENT: unique symbol = /*#__PURE__*/ Symbol("absent");

export const hasRoom = (count: number, added: readonly Value[]): boolean =>
  count <= (added.some((value) => value instanceof Late) ? MAX_LATE_FIELDS : MAX_FIELDS);

export const createArray = (path: Path, values: readonly Value[], more?: object): Temporary =>
  path.create("array", Array.prototype, values, undefined, more);

export function createObject(path: Path, keys: readonly unknown[], values: readonly Value[]) {
  const normalized = keys.map(normalizeKey);
  // Of a key that is written twice, the first has the place and the last has the value.
  const distinct = keys.length > 1 ? Array.from(new Set(normalized)) : normalized;
  const own =
    distinct.length === keys.length
      ? values
      : distinct.map((key) => values[normalized.lastIndexOf(key)]);
  return path.create("object", Object.prototype, own, distinct);
}

/** Whether it is a temporary that is not allocated, and of one of the kinds if any are given. */
export const isVirtual = (path: Path, value: Value, ...kinds: Kind[]): value is Temporary =>
  value instanceof Temporary &&
  (!kinds.length || kinds.includes(value.kind)) &&
  !path.contentsOf(value).real;

export const isList = (value: Value): value is Temporary =>
  value instanceof Temporary && (value.kind === "array" || value.kind === "arguments");

/** The elements of a temporary array or `arguments`, as a call would get them. */
export const elementsOf = (path: Path, list: Temporary): Value[] =>
  path.contentsOf(list).values.map((value) => (value === HOLE ? undefined : path.resolve(value)));

/** Its prototype, which is late if it was a temporary and has been allocated. */
export function parentOf(path: Path, temporary: Temporary): Value {
  const { keys, values } = path.contentsOf(temporary);
  return keys[0] === PARENT ? path.resolve(values[0]) : temporary.prototype;
}

export const attributesOf = (path: Path, temporary: Temporary, key: Key): number =>
  path.contentsOf(temporary).attributes?.get(key) ?? 0;

/** The function, if the temporary has a getter of its own for the key. */
export function ownGetter(path: Path, temporary: Temporary, key: Key): Value {
  const { keys, values } = path.contentsOf(temporary);
  const isGetter = attributesOf(path, temporary, key) & Attribute.GETTER;
  return isGetter ? path.resolve(values[keys.indexOf(key)]) : undefined;
}

/** Gives `ABSENT` if there is none, and `DECLINED` if only the real object would tell. */
export function ownValue(path: Path, temporary: Temporary, key: Key): Value {
  const { keys, values, real } = path.contentsOf(temporary);
  const { kind, detail } = temporary;
  if (real && kind !== "iterator") return DECLINED;
  if (kind === "object") {
    path.job.budget.steps += keys.length >> 6;
    const index = keys.indexOf(key);
    if (attributesOf(path, temporary, key) & Attribute.GETTER) return DECLINED;
    return index < 0 ? ABSENT : path.resolve(values[index]);
  }
  if (isList(temporary)) {
    if (typeof key === "number") {
      noteElement(path);
      return key >= values.length || values[key] === HOLE ? ABSENT : path.resolve(values[key]);
    }
    if (key === "length") return values.length;
    if (detail && Object.hasOwn(detail, key)) return Reflect.get(detail, key);
    if (kind === "arguments" && key === Symbol.iterator) return Array.prototype.values;
    return kind === "arguments" && key === "callee" ? DECLINED : ABSENT;
  }
  if (kind === "regexp" && key === "lastIndex") return path.resolve(values[0]);
  const isOfFunction = key === "name" || key === "length" || key === "prototype";
  return (kind === "closure" || kind === "bound") &&
    (isOfFunction || key === "caller" || key === "arguments")
    ? DECLINED
    : ABSENT;
}

/** Looks along the temporaries that it inherits from. If none has the key, gives where they end. */
export function findInTemporaries(
  path: Path,
  start: Temporary,
  key: Key,
): [value: Value, rest?: object | null] {
  let holder: Value = start;
  for (; holder instanceof Temporary; holder = parentOf(path, holder)) {
    path.job.budget.steps++;
    // Whether an inherited property can be written is left to the engine.
    const own =
      holder !== start && attributesOf(path, holder, key) ? DECLINED : ownValue(path, holder, key);
    if (own !== ABSENT) return [own];
  }
  return holder instanceof Late ? [DECLINED] : [ABSENT, holder as object | null];
}

function resized(values: readonly Value[], length: number): Value[] {
  const copy = values.slice(0, length);
  while (copy.length < length) copy.push(HOLE);
  return copy;
}

/** Gives whether it could. */
export function setOwn(path: Path, temporary: Temporary, key: Key, value: Value): boolean {
  const { keys, values, real } = path.contentsOf(temporary);
  const { kind } = temporary;
  if (real || attributesOf(path, temporary, key) & (Attribute.READ_ONLY | Attribute.GETTER))
    return false;
  if (kind === "object") {
    const index = keys.indexOf(key);
    if (index >= 0) path.change(temporary, values.with(index, value));
    else if (!hasRoom(keys.length + 1, [value])) return false;
    else path.change(temporary, [...values, value], [...keys, key]);
    return true;
  }
  if (kind === "regexp" && key === "lastIndex") return (path.change(temporary, [value]), true);
  if (kind !== "array") return false;
  const isLength = key === "length" && typeof value === "number" && value >>> 0 === value;
  if (!isLength && typeof key !== "number") return false;
  const length = isLength ? value : Math.max(values.length, (key as number) + 1);
  if (!hasRoom(length, [value]) || (temporary.dependents && length < values.length)) return false;
  const changed = resized(values, length);
  if (!isLength) changed[key as number] = value;
  path.change(temporary, changed);
  return true;
}

/** For the keys of an `object` that are no property; see `isPropertyKey`. */
export function hiddenValue(path: Path, temporary: Temporary, key: object): Value {
  const { keys, values } = path.contentsOf(temporary);
  return path.resolve(values[keys.indexOf(key)]);
}

export function setHidden(path: Path, temporary: Temporary, key: object, value: Value): void {
  const { keys, values } = path.contentsOf(temporary);
  const index = keys.indexOf(key);
  if (index >= 0) path.change(temporary, values.with(index, value));
  else path.change(temporary, [...values, value], [...keys, key]);
}

export function deleteOwn(path: Path, temporary: Temporary, key: Key): boolean {
  const { keys, values } = path.contentsOf(temporary);
  const index = keys.indexOf(key);
  if (temporary.kind !== "object" || attributesOf(path, temporary, key)) return false;
  if (index >= 0) path.change(temporary, values.toSpliced(index, 1), keys.toSpliced(index, 1));
  return true;
}

/** A real object with the same keys, in the same order, on which to ask about those. */
export function standIn(path: Path, temporary: Temporary): object | undefined {
  const { keys, values } = path.contentsOf(temporary);
  path.job.budget.steps += values.length;
  if (temporary.kind === "object") {
    const object = Object.create(null);
    for (const key of keys.filter(isPropertyKey))
      if (attributesOf(path, temporary, key) & Attribute.HIDDEN)
        Object.defineProperty(object, key, {});
      else object[key] = 0;
    return object;
  }
  if (temporary.kind !== "array") return undefined;
  const array = new Array(values.length);
  values.forEach((value, at) => value === HOLE || (array[at] = 0));
  return Object.assign(array, temporary.detail);
}
