/** Maps and sets whose keys are early, and the length of a typed array. */
import { CONTENTS } from "../early/may-write.ts";
import { UNKNOWN } from "../early/reads.ts";
import { standardValue } from "../early/standard.ts";
import { invoke } from "../evaluate/calls.ts";
import { iterable, itemsOf } from "../evaluate/iteration.ts";
import { collectionKind, elementsOf, entriesOf, made, setField } from "../evaluate/objects.ts";
import type { Machine } from "../machine.ts";
import { Type } from "../state/facts.ts";
import {
  ABSENT,
  isEarly,
  isEarlyObject,
  isOfType,
  isVirtual,
  Late,
  resolve,
  Temporary,
  type Value,
} from "../state/values.ts";
import { KEEP, type Model, type Models } from "./model.ts";

type Kind = "map" | "set";

/** A collection takes -0 for 0. */
const normal = (key: Value): Value => (key === 0 ? 0 : key);

/** Gives the entry's value, `ABSENT` or `KEEP`. */
function find(m: Machine, holder: string, collection: Value, key: Value): Value {
  if (key instanceof Late) return KEEP;
  if (collection instanceof Temporary) {
    if (holder.toLowerCase() !== collectionKind(collection)) return KEEP;
    m.rely(collection);
    return resolve(collection.field(key).value);
  }
  if (!isEarlyObject(collection) || !isEarly(key)) return KEEP;
  const [has, get] = ["has", "get"].map(
    (name) =>
      standardValue(`${holder}.prototype.${name}`) as ((key: unknown) => unknown) | undefined,
  );
  const read = (): unknown =>
    !has!.call(collection, key) ? ABSENT : get ? get.call(collection, key) : key;
  try {
    const value = m.reads.entry(collection, key, read);
    if (value === UNKNOWN) return KEEP;
    m.writes.hide(collection, value);
    if (value !== ABSENT) m.visit(collection, key, undefined);
    return m.admit(value, "entry");
  } catch (error) {
    if (error instanceof TypeError) return KEEP;
    throw error;
  }
}

const lookUps = (holder: string): Models => ({
  [`${holder}.prototype.has`](m, collection, [key]) {
    const value = find(m, holder, collection, key);
    return value === KEEP ? KEEP : value !== ABSENT;
  },
  [`${holder}.prototype.get`](m, collection, [key]) {
    const value = find(m, holder, collection, key);
    return value === ABSENT ? undefined : value;
  },
});

function modelsOf(kind: Kind, holder: string): Models {
  const isOwn = (collection: Value, key: Value): collection is Temporary =>
    isVirtual(collection) && collection.kind === kind && !(key instanceof Late);
  const entries = (m: Machine, collection: Value): [Value, Value][] | undefined =>
    collectionKind(collection) === kind ? entriesOf(m, collection) : undefined;
  const insert: Model = (m, collection, [key, value]) =>
    isOwn(collection, key)
      ? (setField(m, collection, normal(key), kind === "set" ? normal(key) : value), collection)
      : KEEP;
  return {
    ...lookUps(holder),
    [`${holder}.prototype.${kind === "set" ? "add" : "set"}`]: insert,
    [`${holder}.prototype.delete`](m, collection, [key]) {
      if (!isOwn(collection, key)) return KEEP;
      const isThere = find(m, holder, collection, key) !== ABSENT;
      if (isThere) setField(m, collection, key, ABSENT);
      return isThere;
    },
    [`get ${holder}.prototype.size`]: (m, collection) => entries(m, collection)?.length ?? KEEP,
    [`${holder}.prototype.forEach`](m, collection, [callback, self]) {
      const known = isOfType(callback, Type.FUNCTION) && entries(m, collection);
      if (!known) return KEEP;
      const point = m.checkpoint();
      for (const [key, value] of known) invoke(m, callback, self, [value, key, collection]);
      const isChanged = Array.from(m.trail.changes(point.version, point.time)).some(
        ({ owner }) => owner === collection,
      );
      return isChanged ? (m.restore(point), KEEP) : undefined;
    },
    [`new ${holder}`](m, _, [source]) {
      const point = m.checkpoint();
      const { site } = m;
      const items = isOfType(source, Type.NULLISH) ? [] : itemsOf(m, iterable(source));
      const pairs = items?.map((item) => (kind === "set" ? [item] : elementsOf(m, item)));
      if (!pairs?.every((pair) => pair && !pair.includes(ABSENT) && !(pair[0] instanceof Late)))
        return (m.restore(point), KEEP);
      const collection = m.temporary(kind, standardValue(`${holder}.prototype`), site);
      for (const pair of pairs) insert(m, collection, pair!);
      return made(m, collection);
    },
  };
}

export const collectionModels = (): Models => ({
  ...modelsOf("map", "Map"),
  ...modelsOf("set", "Set"),
  ...lookUps("WeakMap"),
  ...lookUps("WeakSet"),
  "get TypedArray.prototype.length"(m, array) {
    if (!ArrayBuffer.isView(array) || array instanceof DataView) return KEEP;
    const isFixed =
      !(array.buffer as { resizable?: boolean }).resizable &&
      !(array.buffer as { growable?: boolean }).growable;
    return isFixed || m.reads.property(array, CONTENTS) !== UNKNOWN
      ? (array as Uint8Array).length
      : KEEP;
  },
});
