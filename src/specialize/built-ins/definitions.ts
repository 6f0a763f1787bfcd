/** Rules for defining the properties of a virtual object. They take new keys only, and no setter. */
import { Call, DECLINED } from "../evaluate/requests.ts";
import { ABSENT, attributesOf, isVirtual, ownValue, setOwn } from "../evaluate/temporaries.ts";
import * as hosted from "../hosted/library.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { Attribute, isPrimitive, normalizeKey, type Value } from "../state/values.ts";
import { type Rule } from "./rule.ts";

/** The value or the getter, and its attributes, if it is a literal that says those plainly. */
function readDescriptor(path: Path, descriptor: Value): [Value, number] | undefined {
  if (!isVirtual(path, descriptor, "object") || descriptor.prototype !== Object.prototype) return;
  if (path.contentsOf(descriptor).attributes) return;
  const [value, getter, setter, ...flags] = [
    "value",
    "get",
    "set",
    "writable",
    "enumerable",
    "configurable",
  ].map((key) => ownValue(path, descriptor, key));
  const truths = flags.map((flag) => flag !== ABSENT && path.truthOf(flag));
  if (setter !== ABSENT || truths.includes(undefined)) return;
  const attributes = (truths[1] ? 0 : Attribute.HIDDEN) | (truths[2] ? 0 : Attribute.PERMANENT);
  if (getter === ABSENT)
    return [
      value === ABSENT ? undefined : value,
      attributes | (truths[0] ? 0 : Attribute.READ_ONLY),
    ];
  const isValid = value === ABSENT && flags[0] === ABSENT && path.is(getter, Type.FUNCTION);
  return isValid ? [getter, attributes | Attribute.GETTER] : undefined;
}

export const defineProperty: Rule = (path, { args: [object, given, descriptor] }) => {
  const described = readDescriptor(path, descriptor);
  if (!described || !isVirtual(path, object, "object") || !isPrimitive(given)) return DECLINED;
  const [key, [value, own]] = [normalizeKey(given), described];
  if (ownValue(path, object, key) !== ABSENT || !setOwn(path, object, key, value)) return DECLINED;
  const contents = path.contentsOf(object);
  if (own)
    path.setContents(object, {
      ...contents,
      attributes: new Map(contents.attributes).set(key, own),
    });
  return object;
};

export const defineProperties: Rule = (path, { args }) => {
  const [object, descriptors] = args;
  if (!isVirtual(path, object, "object") || !isVirtual(path, descriptors, "object"))
    return DECLINED;
  const { keys, values, attributes } = path.contentsOf(descriptors);
  const isFit = (key: unknown, at: number): boolean =>
    typeof key === "string" &&
    values[at] !== object &&
    !!readDescriptor(path, path.resolve(values[at]));
  return !attributes && keys.every(isFit)
    ? new Call(hosted.defineProperties, undefined, args)
    : DECLINED;
};

export const defineValue: Rule = (path, { args: [object, given, value] }) => {
  if (!isVirtual(path, object, "object") || !isPrimitive(given)) return DECLINED;
  const key = normalizeKey(given);
  return !attributesOf(path, object, key) && setOwn(path, object, key, value)
    ? undefined
    : DECLINED;
};
