/** The functions of `Object`, `Reflect` and `Function.prototype`. */
import { FunctionFlag, literal, parent } from "../../tree/nodes.ts";
import { Accessor, UNKNOWN } from "../early/reads.ts";
import { invoke } from "../evaluate/calls.ts";
import { iterable, itemsOf } from "../evaluate/iteration.ts";
import { allocated, copiedKeys } from "../evaluate/literals.ts";
import {
  elementsOf,
  enumerableKeys,
  isString,
  made,
  makeArray,
  ownKeys,
  ownProperty,
  prototypeOf,
  setField,
} from "../evaluate/objects.ts";
import { get, has, isKey, lookUp, set, toKey } from "../evaluate/properties.ts";
import type { Machine } from "../machine.ts";
import { call, functionOf, Impact, member } from "../residual.ts";
import { markOf } from "../source/marks.ts";
import { Type } from "../state/facts.ts";
import {
  ABSENT,
  isEarly,
  isOfType,
  isVirtual,
  Late,
  Spread,
  Temporary,
  typesOf,
  type Key,
  type Value,
} from "../state/values.ts";
import { KEEP, type Model, type Models } from "./model.ts";

const known = (value: Value): Value => (value === UNKNOWN ? KEEP : value);

/** A getter could add or remove the keys that are still to come. */
const plainKeys = (m: Machine, object: Value, keys: Key[] | undefined): Key[] | undefined =>
  keys?.some((key) => ownProperty(m, object, key) instanceof Accessor) ? undefined : keys;

const listing =
  (item: (m: Machine, object: Value, key: string) => Value): Model =>
  (m, _, [object]) => {
    const keys = plainKeys(m, object, enumerableKeys(m, object))?.filter(isString);
    return keys
      ? makeArray(
          m,
          keys.map((key) => item(m, object, key)),
        )
      : KEEP;
  };

function hasOwn(m: Machine, object: Value, name: Value): Value {
  const key = toKey(m, name);
  const found =
    isKey(key) && !(typesOf(object) & Type.NULLISH) && object !== globalThis
      ? ownProperty(m, object, key)
      : UNKNOWN;
  return found === UNKNOWN ? KEEP : found !== ABSENT;
}

const TAGS: [types: number, tag: string][] = [
  [Type.UNDEFINED, "Undefined"],
  [Type.NULL, "Null"],
  [Type.BOOLEAN, "Boolean"],
  [Type.NUMBER, "Number"],
  [Type.STRING, "String"],
];

const VIRTUAL_TAGS = {
  object: "Object",
  array: "Array",
  arguments: "Arguments",
  function: "Function",
  bound: "Function",
  regexp: "RegExp",
  map: "",
  set: "",
};

const toString: Model = (m, value) => {
  const primitive = TAGS.find(([types]) => isOfType(value, types));
  if (primitive) return `[object ${primitive[1]}]`;
  if (
    value instanceof Late ||
    (value as Temporary).closure?.routine.obstacle ||
    (value as Temporary).closure?.routine.isAsync
  )
    return KEEP;
  const [tag] = lookUp(m, value, Symbol.toStringTag);
  if (tag !== ABSENT) return typeof tag === "string" ? `[object ${tag}]` : KEEP;
  return value instanceof Temporary
    ? `[object ${VIRTUAL_TAGS[value.kind]}]`
    : Object.prototype.toString.call(value);
};

function apply(m: Machine, callee: Value, receiver: Value, list: Value, needsList = false): Value {
  if (!isOfType(callee, Type.FUNCTION)) return KEEP;
  const elements = elementsOf(m, list);
  if (elements)
    return invoke(
      m,
      callee,
      receiver,
      elements.map((element) => (element === ABSENT ? undefined : element)),
    );
  // An array that the code has made has the usual iterator, so spreading it gives the same arguments.
  const isOwnArray =
    isOfType(list, Type.ARRAY) &&
    (list instanceof Temporary || (list instanceof Late && list.facts.value.isFresh));
  if (isOwnArray && !isVirtual(list)) return invoke(m, callee, receiver, [new Spread(list)]);
  if (!(list instanceof Late) || !(markOf(callee) ?? (callee as Temporary).closure) || needsList)
    return KEEP;
  // This takes its list just as the call would have.
  const items = m.residual.variable("items");
  const collect = functionOf(
    FunctionFlag.ARROW,
    [parent("spread", items)],
    [parent("return", items)],
  );
  const copy = call(member(collect, "apply"), [literal(null), list.variable]);
  return invoke(m, callee, receiver, [
    new Spread(allocated(m, "array", copy, Impact.EFFECT, [list])),
  ]);
}

const prototypeModel: Model = (m, _, [object]) =>
  isOfType(object, Type.OBJECT) ? known(prototypeOf(m, object)) : KEEP;

export const objectModels = (): Models => ({
  "Object.keys"(m, _, [object]) {
    const keys = enumerableKeys(m, object);
    return keys ? makeArray(m, keys.filter(isString)) : KEEP;
  },
  "Object.values": listing((m, object, key) => get(m, object, key)),
  "Object.entries": listing((m, object, key) => makeArray(m, [key, get(m, object, key)])),
  "Object.getOwnPropertyNames"(m, _, [object]) {
    const keys =
      isEarly(object) || (object as Temporary).kind === "object" ? ownKeys(m, object) : undefined;
    return keys ? makeArray(m, keys.filter(isString)) : KEEP;
  },
  "Object.hasOwn": (m, _, [object, key]) => hasOwn(m, object, key),
  "Object.prototype.hasOwnProperty": (m, object, [key]) => hasOwn(m, object, key),
  "Object.prototype.toString": toString,
  "Object.getPrototypeOf": prototypeModel,
  "Reflect.getPrototypeOf": prototypeModel,
  "get Object.prototype.__proto__": (m, object) => prototypeModel(m, undefined, [object]),
  Object: (_m, _, [value]) => (isOfType(value, Type.OBJECT) ? value : KEEP),
  "Object.create": (m, _, [prototype, properties]) =>
    properties === undefined && isOfType(prototype, Type.OBJECT | Type.NULL)
      ? made(m, m.temporary("object", prototype))
      : KEEP,
  "Object.assign"(m, _, [target, ...sources]) {
    if (!sources.length && isOfType(target, Type.OBJECT)) return target;
    const isKnown =
      isVirtual(target) &&
      sources.every((source) => source !== target && plainKeys(m, source, copiedKeys(m, source)));
    // A setter could change the sources, but a plain object has none.
    if (
      !isKnown ||
      (target.prototype.value !== Object.prototype && target.prototype.value !== null)
    )
      return KEEP;
    for (const source of sources)
      for (const key of copiedKeys(m, source)!) set(m, target, key, get(m, source, key));
    return target;
  },
  "Object.fromEntries"(m, _, [source]) {
    const entries = itemsOf(m, iterable(source))?.map((entry) => elementsOf(m, entry));
    if (!entries?.every((entry) => entry && !entry.includes(ABSENT) && isKey(toKey(m, entry[0]))))
      return KEEP;
    const object = m.temporary("object", Object.prototype);
    for (const [key, value] of entries as Value[][]) setField(m, object, toKey(m, key), value);
    return made(m, object);
  },
  "Reflect.has": (m, _, [object, key]) =>
    isOfType(object, Type.OBJECT) ? has(m, object, toKey(m, key)) : KEEP,
  "Reflect.get": (m, _, args) =>
    isOfType(args[0], Type.OBJECT) && args.length === 2 ? get(m, args[0], toKey(m, args[1])) : KEEP,
  "Reflect.apply": (m, _, [callee, receiver, list]) => apply(m, callee, receiver, list, true),
  "Function.prototype.call": (m, callee, [receiver, ...args]) =>
    receiver instanceof Spread || !isOfType(callee, Type.FUNCTION)
      ? KEEP
      : invoke(m, callee, receiver, args),
  "Function.prototype.apply": (m, callee, [receiver, list]) =>
    apply(m, callee, receiver, list ?? makeArray(m, [])),
  "Function.prototype.bind": (m, callee, [receiver, ...args]) =>
    isOfType(callee, Type.FUNCTION) && prototypeOf(m, callee) === Function.prototype
      ? makeArray(m, [callee, receiver, ...args], "bound")
      : KEEP,
});
