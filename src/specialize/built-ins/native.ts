/** Runs a pure built-in for real. It gets copies, so it can neither change nor call anything of the program's. */
import { CONTENTS } from "../early/may-write.ts";
import { Accessor, UNKNOWN } from "../early/reads.ts";
import { isRegExp } from "../early/standard.ts";
import {
  made,
  makeArray,
  ownKeys,
  ownProperty,
  prototypeOf,
  setField,
} from "../evaluate/objects.ts";
import type { Machine } from "../machine.ts";
import { isObject, isVirtual, Late, Temporary, typesOf, type Value } from "../state/values.ts";
import { Type } from "../state/facts.ts";
import { lastIndexOf } from "./last-index.ts";
import { KEEP } from "./model.ts";

/** What has no copy: it is late in some part, or it is more than plain data. */
export const UNFIT = Symbol("unfit");

const MAX_STRING = 1e6;
const MAX_BIGINT = /*#__PURE__*/ BigInt.asUintN(1 << 16, -1n);
const MAX_NESTING = 200;

/** Doubling a string a few dozen times would fill the memory, maybe on a path that is never taken. */
export const isBulky = (value: unknown): boolean =>
  typeof value === "string"
    ? value.length > MAX_STRING
    : typeof value === "bigint" && (value > MAX_BIGINT || -value > MAX_BIGINT);

/** A copy of a standard pattern, whatever its `lastIndex`. */
export function copyPattern(m: Machine, value: Value): RegExp | undefined {
  if (value instanceof Temporary)
    return isVirtual(value) && value.pattern
      ? (m.rely(value), new RegExp(value.pattern))
      : undefined;
  const isStandard =
    isRegExp(value) &&
    prototypeOf(m, value) === RegExp.prototype &&
    ownKeys(m, value)?.length === 1;
  return isStandard ? new RegExp(value) : undefined;
}

/** The same, if a search with it starts at the beginning of a text. */
export function patternOf(m: Machine, value: Value): RegExp | undefined {
  const copy = copyPattern(m, value);
  if (!copy || (!copy.global && !copy.sticky)) return copy;
  if (value instanceof Temporary) return lastIndexOf(m, value) === 0 ? copy : undefined;
  return m.reads.property(value as RegExp, CONTENTS) !== UNKNOWN && !(value as RegExp).lastIndex
    ? copy
    : undefined;
}

export function toNative(m: Machine, value: Value, depth = 0): unknown {
  if (!isObject(value)) return value;
  if (value instanceof Late || depth > MAX_NESTING || m.isOverBudget) return UNFIT;
  const prototype = prototypeOf(m, value);
  if (prototype === RegExp.prototype) return patternOf(m, value) ?? UNFIT;
  const isArray = typesOf(value) === Type.ARRAY;
  const isPlain = isArray
    ? prototype === Array.prototype
    : typesOf(value) === Type.RECORD && (prototype === Object.prototype || prototype === null);
  const keys = isPlain && (value as Temporary).kind !== "arguments" && ownKeys(m, value);
  if (!keys || keys.some((key) => typeof key === "symbol")) return UNFIT;
  const copy: object = isArray
    ? new Array(ownProperty(m, value, "length") as number)
    : Object.create(prototype as null);
  for (const key of keys) {
    if (isArray && key === "length") continue;
    const part = ownProperty(m, value, key);
    const native =
      part === UNKNOWN || part instanceof Accessor ? UNFIT : toNative(m, part, depth + 1);
    if (native === UNFIT) return UNFIT;
    const enumerable =
      value instanceof Temporary || Object.prototype.propertyIsEnumerable.call(value, key);
    Object.defineProperty(copy, key, {
      value: native,
      enumerable,
      writable: true,
      configurable: true,
    });
  }
  return copy;
}

/** What a built-in has just made is made again at each call, so it is a temporary. */
export function fromNative(m: Machine, native: unknown): Value {
  if (!isObject(native)) return native;
  const object = Array.isArray(native)
    ? makeArray(m, [], "array", false)
    : m.temporary("object", Object.getPrototypeOf(native) && Object.prototype);
  for (const [key, part] of Object.entries(native)) setField(m, object, key, fromNative(m, part));
  return made(m, object);
}

/** If it throws, `onError` has the say. */
export function runNative(
  m: Machine,
  target: unknown,
  receiver: Value,
  args: readonly Value[],
  onError: (error: Error) => Value,
): Value {
  const [self, ...operands] = [receiver, ...args].map((value) => toNative(m, value));
  const all = [self, ...operands];
  if (all.some((value) => value === UNFIT || isBulky(value))) return KEEP;
  if (m.lessons.keepsMatches && all.some((value) => isRegExp(value))) return KEEP;
  let result: unknown;
  try {
    result = Reflect.apply(target as () => unknown, self, operands);
  } catch (error) {
    return onError(error as Error);
  }
  m.spend(
    [result, ...all].reduce(
      (steps: number, value) => steps + (typeof value === "string" ? value.length >> 8 : 0),
      0,
    ),
  );
  return isBulky(result) ? KEEP : fromNative(m, result);
}
