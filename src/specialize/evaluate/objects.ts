/** The own parts of virtual and early objects, for those who read or fill them directly. */
import { lastIndexOf } from "../built-ins/last-index.ts";
import { Accessor, UNKNOWN } from "../early/reads.ts";
import { KEYS, PROTOTYPE } from "../early/writes.ts";
import { CONTENTS } from "../early/may-write.ts";
import { isMap, isRegExp, isSet } from "../early/standard.ts";
import type { Machine } from "../machine.ts";
import {
  ABSENT,
  hasElements,
  isEarlyObject,
  isIndex,
  isVirtual,
  Late,
  listKeys,
  resolve,
  Temporary,
  type Key,
  type KeyList,
  type Kind,
  type Value,
} from "../state/values.ts";
import { allocate } from "./allocate.ts";

/** The kinds whose fields are properties. Any other has no own property that is known. */
const hasProperties = ({ kind }: Temporary): boolean =>
  kind === "object" || kind === "array" || kind === "arguments";

const BUILT_IN_KEYS: Partial<Record<Kind, readonly unknown[]>> = {
  function: ["length", "name", "prototype"],
  bound: ["length", "name"],
  arguments: ["callee"],
};

/** Gives a value, an `Accessor`, `ABSENT` or `UNKNOWN`. */
export function ownProperty(m: Machine, object: Value, key: Key): Value {
  let value: Value;
  if (key === "lastIndex" && (isRegExp(object) || (isVirtual(object) && object.pattern)))
    return lastIndexOf(m, object) ?? UNKNOWN;
  if (object instanceof Temporary) {
    if (object.real.value || BUILT_IN_KEYS[object.kind]?.includes(key)) return UNKNOWN;
    if (!object.closure) m.rely(object);
    if (!hasProperties(object)) return ABSENT;
    if (key === "length" && hasElements(object)) return object.length.value;
    if (key === Symbol.iterator && object.kind === "arguments") return Array.prototype.values;
    const slot = object.fields.get(key);
    value = slot ? resolve(slot.value) : ABSENT;
  } else if (object instanceof Late) return UNKNOWN;
  else if (typeof object === "string") {
    if (key === "length") return object.length;
    value = isIndex(key) ? (object[+key] ?? ABSENT) : ABSENT;
  } else if (!isEarlyObject(object)) return ABSENT;
  else value = m.admit(m.reads.property(object, key), String(key));
  if (value !== ABSENT && value !== UNKNOWN) m.visit(object, key, value);
  return value;
}

const PRIMITIVE_PROTOTYPES: Readonly<Record<string, object>> = {
  string: String.prototype,
  number: Number.prototype,
  boolean: Boolean.prototype,
  bigint: BigInt.prototype,
  symbol: Symbol.prototype,
};

/** Gives `UNKNOWN` if it is late. */
export function prototypeOf(m: Machine, object: Value): Value {
  if (object instanceof Temporary) return object.real.value ? UNKNOWN : object.prototype.value;
  if (object instanceof Late) return UNKNOWN;
  if (!isEarlyObject(object)) return PRIMITIVE_PROTOTYPES[typeof object] ?? UNKNOWN;
  return m.reads.property(object, PROTOTYPE);
}

/** Sets a field of a virtual object, or with `ABSENT` removes it. */
export function setField(m: Machine, object: Temporary, key: unknown, value: Value): void {
  const slot = object.field(key);
  m.change(object);
  if (typeof value === "number" && object.birth < (m.context.activation?.time ?? 0)) m.counts++;
  if (hasElements(object) && isIndex(key)) {
    if (+key >= object.length.value && value !== ABSENT) m.set(object.length, +key + 1);
  } else if (value === ABSENT) {
    const others = listKeys(object.keys.value).filter((other) => object.fields.get(other) !== slot);
    m.spend(others.length);
    m.set(
      object.keys,
      others.reduce((older: KeyList | undefined, other) => ({ key: other, older }), undefined),
    );
  } else if (slot.value === ABSENT) m.set(object.keys, { key, older: object.keys.value });
  m.set(slot, value);
}

export function setLength(m: Machine, array: Temporary, length: number): void {
  for (let index = length; index < array.length.value; index++)
    setField(m, array, `${index}`, ABSENT);
  m.change(array);
  m.set(array.length, length);
}

/** The last step in making an object. */
export function made(m: Machine, object: Temporary): Temporary {
  if (m.lessons.allocated.has(object.site)) allocate(m, object);
  return object;
}

export function makeArray(
  m: Machine,
  elements: readonly Value[],
  kind: Kind = "array",
  isFinished = true,
): Temporary {
  const prototype =
    kind === "array" ? Array.prototype : kind === "bound" ? Function.prototype : Object.prototype;
  const array = m.temporary(kind, prototype);
  array.length.value = elements.length;
  elements.forEach((element, index) => (array.field(`${index}`).value = element));
  m.spend(elements.length);
  return isFinished ? made(m, array) : array;
}

/** The own keys in the order of the language, if they are known. */
export function ownKeys(m: Machine, object: Value): Key[] | undefined {
  if (isEarlyObject(object)) {
    const keys = object === globalThis ? UNKNOWN : m.reads.property(object, KEYS);
    return keys === UNKNOWN ? undefined : (m.spend((keys as Key[]).length), keys as Key[]);
  }
  if (!isVirtual(object) || !hasProperties(object)) return undefined;
  m.rely(object);
  const ordered: Record<Key, true> = Object.create(null);
  for (let index = 0; index < object.length.value; index++)
    if (object.field(`${index}`).value !== ABSENT) ordered[index] = true;
  for (const key of listKeys(object.keys.value))
    if (typeof key !== "object") ordered[key as Key] = true;
  m.spend(object.fields.size);
  return Reflect.ownKeys(ordered);
}

export function enumerableKeys(m: Machine, object: Value): Key[] | undefined {
  const keys = ownKeys(m, object);
  if (object instanceof Temporary) return keys;
  return keys?.filter((key) => Object.prototype.propertyIsEnumerable.call(object, key));
}

export const isString = (key: unknown): key is string => typeof key === "string";

/** The length of an array or an `arguments` that is virtual or early, and has the usual prototype. */
export function lengthOf(m: Machine, array: Value): number | undefined {
  const isList = isVirtual(array)
    ? array.kind === "array" || array.kind === "arguments"
    : Array.isArray(array) &&
      prototypeOf(m, array) === Array.prototype &&
      ownProperty(m, array, "constructor") === ABSENT;
  const length = isList && ownProperty(m, array, "length");
  return typeof length === "number" ? length : undefined;
}

/** The elements of such an array, with `ABSENT` for its holes. */
export function elementsOf(m: Machine, array: Value): Value[] | undefined {
  const length = lengthOf(m, array);
  if (length === undefined || length > m.job.maxSize) return undefined;
  m.spend(length);
  const elements = Array.from({ length }, (_, index) => ownProperty(m, array, `${index}`));
  return elements.some((element) => element === UNKNOWN || element instanceof Accessor)
    ? undefined
    : elements;
}

export function collectionKind(value: Value): "map" | "set" | undefined {
  if (value instanceof Temporary)
    return !value.real.value && (value.kind === "map" || value.kind === "set")
      ? value.kind
      : undefined;
  return isMap(value) ? "map" : isSet(value) ? "set" : undefined;
}

/** The keys and values of a map or a set. */
export function entriesOf(m: Machine, collection: Value): [Value, Value][] | undefined {
  const kind = collectionKind(collection);
  if (!kind) return undefined;
  if (collection instanceof Temporary) {
    m.rely(collection);
    m.spend(collection.fields.size);
    return listKeys(collection.keys.value).map((key) => [
      key,
      resolve(collection.field(key).value),
    ]);
  }
  const contents = m.reads.property(collection as object, CONTENTS);
  if (contents === UNKNOWN) return undefined;
  const parts = (contents as unknown[]).map((part) => m.admit(part, "entry"));
  m.spend(parts.length);
  if (kind === "set") return parts.map((part) => [part, part]);
  return Array.from({ length: parts.length / 2 }, (_, at) => [parts[2 * at], parts[2 * at + 1]]);
}
