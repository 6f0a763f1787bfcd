/** Rules for the functions of `Object` and `Reflect`. */
import { literal, parent } from "../../tree/nodes.ts";
import { lift } from "../evaluate/allocate.ts";
import {
  checkKey,
  isAccessor,
  isWritten,
  keysOfEarly,
  lookUp,
  prototypeOf,
  readEarly,
  type Lister,
} from "../evaluate/early-data.ts";
import { admit, derived, emit } from "../evaluate/emit.ts";
import { createFrom } from "../evaluate/instances.ts";
import { codeOfCall } from "../evaluate/late-calls.ts";
import { areSame } from "../evaluate/operators.ts";
import { readInherited } from "../evaluate/properties.ts";
import { relyOnDifference, relyOnLookUp } from "../evaluate/reliance.ts";
import { Call, DECLINED } from "../evaluate/requests.ts";
import {
  ABSENT,
  attributesOf,
  createArray,
  isVirtual,
  ownValue,
  parentOf,
  standIn,
} from "../evaluate/temporaries.ts";
import { listKeys } from "../hosted/hints.ts";
import * as hosted from "../hosted/library.ts";
import { binary, Impact, unary } from "../residual/code.ts";
import { KEYS, PROTOTYPE } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { Type, TYPEOF } from "../state/types.ts";
import {
  Attribute,
  isEarly,
  isEarlyObject,
  isPrimitive,
  Late,
  normalizeKey,
  PARENT,
  Temporary,
  type Value,
} from "../state/values.ts";
import { query, type Rule } from "./rule.ts";
import { isStandard } from "./standard.ts";

export const toObject: Rule = (path, { callee, args, newTarget = callee }) => {
  if (newTarget !== callee) return DECLINED;
  if (path.is(args[0], Type.NULLISH)) return path.create("object", Object.prototype, []);
  return path.is(args[0], Type.OBJECT) ? args[0] : DECLINED;
};

export const create: Rule = (path, { args: [prototype, descriptors] }) => {
  if (descriptors !== undefined) return DECLINED;
  if (isVirtual(path, prototype, "object"))
    return path.create("object", null, [prototype], [PARENT]);
  return prototype === null || isEarlyObject(prototype) ? createFrom(path, prototype) : DECLINED;
};

export const is: Rule = (path, { args: [left, right] }) => {
  relyOnDifference(path, left, [right]);
  if (isEarly(left) && isEarly(right)) return Object.is(left, right);
  return path.typesOf(left) & path.typesOf(right) & Type.FALSY_NUMBER
    ? DECLINED
    : areSame(path, left, right);
};

/** For each function that lists keys, `listKeys` among them. */
export const keys: Rule = (path, { callee, args: [object] }) => {
  const found = listOf(path, object, callee as Lister);
  return found ? createArray(path, found) : DECLINED;
};

function listOf(path: Path, object: Value, list: Lister): PropertyKey[] | undefined {
  if (isEarlyObject(object)) return keysOfEarly(path, object, list);
  if (isVirtual(path, object, "object", "array")) {
    const parent = list === listKeys ? parentOf(path, object) : null;
    const inherited = parent === null || isStandard(parent) ? [] : listOf(path, parent, list);
    const own = standIn(path, object)!;
    return inherited && [...list(own), ...inherited.filter((key) => !Object.hasOwn(own, key))];
  }
  return list === listKeys && path.is(object, Type.PRIMITIVE & ~Type.STRING) ? [] : undefined;
}

const isKnownObject = (value: Value): boolean => value instanceof Temporary || isEarlyObject(value);

export const assign: Rule = (path, { args }) =>
  args[0] instanceof Temporary &&
  args.every((arg) => isKnownObject(arg) || path.is(arg, Type.NULLISH))
    ? new Call(hosted.assign, undefined, args)
    : DECLINED;

/** For `hasOwn`, `hasOwnProperty` and `propertyIsEnumerable`. */
export const hasOwn: Rule = (path, call) => {
  const { callee, receiver, args } = call;
  const [object, given] = callee === Object.hasOwn ? args : [receiver, args[0]];
  if (!isPrimitive(given)) return DECLINED;
  const key = normalizeKey(given);
  if (isEarlyObject(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    const own = descriptor !== undefined;
    const isFixed = own ? !descriptor.configurable : !Object.isExtensible(object);
    const prototype = Object.getPrototypeOf(object);
    const inherited = lookUp(prototype, key);
    const isLikeIn =
      callee !== Object.prototype.propertyIsEnumerable &&
      inherited.isFixed &&
      !inherited.descriptor;
    if (isFixed || !isLikeIn || isWritten(path, object, KEYS))
      return query(path, call, object, KEYS, isFixed);
    relyOnLookUp(path, prototype, key);
    // An engine can often work out `in` when it compiles.
    return (checkKey(path, object, key, own), own);
  }
  if (!isVirtual(path, object, "object", "array")) return DECLINED;
  const isHidden =
    (key === "length" && object.kind === "array") ||
    attributesOf(path, object, key) & Attribute.HIDDEN;
  if (isHidden && callee === Object.prototype.propertyIsEnumerable) return false;
  return ownValue(path, object, key) !== ABSENT;
};

export const getPrototypeOf: Rule = (path, { args: [object] }) => {
  if (isVirtual(path, object)) return parentOf(path, object);
  return isEarlyObject(object) ? admit(path, prototypeOf(path, object), "prototype") : DECLINED;
};

export const isPrototypeOf: Rule = (path, call) => {
  const {
    callee,
    receiver,
    args: [value],
  } = call;
  if (!isEarlyObject(receiver)) return DECLINED;
  if (path.is(value, Type.PRIMITIVE)) return false;
  for (let above = value; isStandard(above);)
    relyOnDifference(path, receiver, [(above = Object.getPrototypeOf(above))]);
  if (isEarlyObject(value)) return query(path, call, value, PROTOTYPE, isStandard(value));
  if (!isVirtual(path, value)) return DECLINED;
  const prototype = parentOf(path, value);
  relyOnDifference(path, receiver, [prototype]);
  return prototype === receiver || (prototype !== null && new Call(callee, receiver, [prototype]));
};

const TAGS: Partial<Record<Temporary["kind"], string>> = {
  object: "Object",
  array: "Array",
  arguments: "Arguments",
};

/** The engine's own function is slow on a primitive. */
function tagOfLate(path: Path, call: Call, late: Late): Late {
  const code = ["Number", "String"].reduce(
    (other, name) => {
      const test = binary("===", unary("typeof", lift(path, late)), literal(name.toLowerCase()));
      return parent("conditional", test, literal(`[object ${name}]`), other);
    },
    codeOfCall(path, call),
  );
  return derived(path, emit(path, code, Impact.EFFECT, Type.STRING, "tag"), late);
}

export const toStringTag: Rule = (path, call) => {
  const { callee, receiver } = call;
  if (isPrimitive(receiver)) return Reflect.apply(callee as () => string, receiver, []);
  const like = ["", 0, false].find((one) => path.is(receiver, TYPEOF.get(typeof one)!));
  if (like !== undefined) return Reflect.apply(callee as () => string, like, []);
  if (receiver instanceof Late && path.job.isLearning) return tagOfLate(path, call, receiver);
  if (isVirtual(path, receiver, "object", "array", "arguments")) {
    const isPlain = [null, Object.prototype, Array.prototype].includes(
      parentOf(path, receiver) as null,
    );
    const hasTag = ownValue(path, receiver, Symbol.toStringTag) !== ABSENT;
    return isPlain && !hasTag ? `[object ${TAGS[receiver.kind]}]` : DECLINED;
  }
  if (!isEarlyObject(receiver)) return DECLINED;
  const { descriptor, isFixed } = lookUp(receiver, Symbol.toStringTag);
  return isAccessor(descriptor)
    ? DECLINED
    : query(path, call, receiver, Symbol.toStringTag, isFixed);
};

/** It is how `super.name` is lowered. */
export const reflectGet: Rule = (path, { args }) => {
  const [object, key, receiver] = args;
  if (!isEarlyObject(object) || !isPrimitive(key)) return DECLINED;
  if (receiver instanceof Temporary)
    return readInherited(path, receiver, object, normalizeKey(key));
  return readEarly(
    path,
    object,
    normalizeKey(key),
    args.length > 2 ? lift(path, receiver) : undefined,
  );
};

/** For `size`, `byteLength`, `getTime` and their like, which only look at what is inside their receiver. */
export const internal: Rule = (path, call) =>
  isEarlyObject(call.receiver) &&
  !call.args.some((arg) => arg instanceof Late || arg instanceof Temporary)
    ? query(path, call, call.receiver, undefined)
    : DECLINED;
