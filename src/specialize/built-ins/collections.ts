/** Rules for maps, sets and their iterators. A temporary one has early keys, and any values. */
import type { Node } from "../../tree/nodes.ts";
import { lift } from "../evaluate/allocate.ts";
import { isWritten, noteElement } from "../evaluate/early-data.ts";
import { admit, codeOfEarly } from "../evaluate/emit.ts";
import { expect } from "../evaluate/guards.ts";
import { codeOfCall, emitCall } from "../evaluate/late-calls.ts";
import { sampleLookUp } from "../evaluate/properties.ts";
import { Call, DECLINED, Split } from "../evaluate/requests.ts";
import { createArray, createObject, hasRoom, MAX_FIELDS } from "../evaluate/temporaries.ts";
import * as hosted from "../hosted/library.ts";
import { call as callOf, Impact, unary } from "../residual/code.ts";
import { EVERYTHING } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isEarly, isEarlyObject, Late, Temporary, type Value } from "../state/values.ts";
import { isVirtual, query, type Rule } from "./rule.ts";
import { hasBrand, MAP_ITERATOR, SET_ITERATOR } from "./standard.ts";

type Family = typeof Map | typeof Set;

const kindOf = (family: Family): "map" | "set" => (family === Map ? "map" : "set");

export const create =
  (family: Family): Rule =>
  (path, { callee, args: [items], newTarget }) => {
    if (newTarget !== callee || items instanceof Late) return DECLINED;
    if (items === undefined || items === null)
      return path.create(kindOf(family), family.prototype, []);
    return new Call(family === Map ? hosted.createMap : hosted.createSet, undefined, [items]);
  };

function onTemporary(
  path: Path,
  collection: Temporary,
  method: string,
  args: readonly Value[],
): Value {
  const { keys, values } = path.contentsOf(collection);
  const [given, value] = args;
  if (method === "size") return keys.length;
  if (given instanceof Late && given.choices) return new Split(given);
  if (!isEarly(given)) return DECLINED;
  const key = given === 0 ? 0 : given;
  const index = keys.findIndex((other) => Object.is(other, key));
  path.job.budget.steps += keys.length >> 4;
  if (method === "has") return index >= 0;
  if (method === "get") return path.resolve(values[index]);
  if (method === "delete") {
    // An iterator's position counts the entries before it.
    if (collection.iterators) return DECLINED;
    if (index >= 0) path.change(collection, values.toSpliced(index, 1), keys.toSpliced(index, 1));
    return index >= 0;
  }
  const stored = method === "set" ? value : undefined;
  if (index >= 0) path.change(collection, values.with(index, stored));
  else if (hasRoom(keys.length + 1, [stored]))
    path.change(collection, [...values, stored], [...keys, key]);
  else return DECLINED;
  return collection;
}

/** For `get`, `has`, `size`, `set`, `add` and `delete`. */
export const access =
  (family: Family | typeof WeakMap | typeof WeakSet): Rule =>
  (path, call) => {
    const { callee, receiver, args } = call;
    const method = (callee as () => void).name.replace("get ", "");
    if (receiver instanceof Temporary && receiver.prototype === family.prototype)
      return isVirtual(path, receiver, "map", "set")
        ? onTemporary(path, receiver, method, args)
        : DECLINED;
    if (!isEarlyObject(receiver) || !/^(get|has|size)$/.test(method)) return DECLINED;
    const known = args.every(isEarly) ? query(path, call, receiver, EVERYTHING) : DECLINED;
    if (known !== DECLINED) return path.job.mode === "sample" ? sampleLookUp(path, known) : known;
    return method === "get" ? sampleLookUp(path, emitCall(path, call, Impact.LOCAL)) : DECLINED;
  };

/** For `keys`, `values` and `entries`. */
export const iterate =
  (family: Family): Rule =>
  (path, call) => {
    const { callee, receiver } = call;
    const prototype = family === Map ? MAP_ITERATOR : SET_ITERATOR;
    const method = (callee as () => void).name;
    if (isVirtual(path, receiver, kindOf(family))) {
      const iterator = path.create("iterator", prototype, [receiver, 0], undefined, method);
      (receiver.iterators ??= []).push(iterator);
      return iterator;
    }
    const isKnown =
      isEarlyObject(receiver) && hasBrand(receiver, family, "size") && !isWritten(path, receiver);
    if (!isKnown || Reflect.get(family.prototype, "size", receiver) > MAX_FIELDS) return DECLINED;
    // The real iterator runs along, since it alone knows what has become of the collection.
    const real = emitCall(path, call, Impact.READ, Type.RECORD);
    const items = Array.from(Reflect.apply(callee as () => Iterable<unknown>, receiver, []));
    path.job.budget.steps += items.length;
    const iterator = path.create(
      "iterator",
      prototype,
      [{ collection: receiver, items }, 0],
      undefined,
      method,
    );
    path.setContents(iterator, { ...path.contentsOf(iterator), real, isSealed: true });
    return iterator;
  };

type Step = IteratorResult<unknown>;

function isSameStep({ done, value }: Step, expected: Step, isPair: boolean): boolean {
  if (done || expected.done) return done === expected.done;
  const [actual, wanted] = [value, expected.value] as [unknown[], unknown[]];
  return isPair
    ? Object.is(actual[0], wanted[0]) && Object.is(actual[1], wanted[1])
    : Object.is(actual, wanted);
}

/** The next key and value, or nothing at the end. */
function nextOfEarly(path: Path, call: Call, source: Value, position: number): Value[] | undefined {
  const { collection, items } = source as { collection: object; items: unknown[] };
  const isPair = (call.receiver as Temporary).detail === "entries";
  const expected = { done: position >= items.length, value: items[position] };
  const fails = (step: Node): Node => {
    const args = [step, codeOfEarly(path, expected), lift(path, isPair)];
    return unary("!", callOf(path.job.names.reference(isSameStep, "isSameStep"), args));
  };
  expect(
    path,
    path.job.lessons.slotOf(collection, EVERYTHING),
    () => codeOfCall(path, call),
    fails,
  );
  const entry = isPair ? (expected.value as unknown[]) : [expected.value, expected.value];
  return expected.done ? undefined : entry.map((part) => admit(path, part, "item"));
}

export const next =
  (prototype: object): Rule =>
  (path, call) => {
    const { receiver } = call;
    if (
      !(receiver instanceof Temporary) ||
      receiver.kind !== "iterator" ||
      receiver.prototype !== prototype
    )
      return DECLINED;
    const [source, position] = path.contentsOf(receiver).values;
    if (typeof position !== "number" || source instanceof Late) return DECLINED;
    let entry: Value[] | undefined;
    if (source instanceof Temporary) {
      const { keys, values, real } = path.contentsOf(source);
      if (real) return DECLINED;
      if (position < keys.length)
        entry = [keys[position], (source.kind === "map" ? values : keys)[position]];
    } else entry = nextOfEarly(path, call, source, position);
    noteElement(path);
    path.change(receiver, [source, entry ? position + 1 : Infinity]);
    const { detail } = receiver;
    const value =
      entry && (detail === "entries" ? createArray(path, entry) : entry[detail === "keys" ? 0 : 1]);
    return createObject(path, ["value", "done"], [value, !entry]);
  };

export const forEach =
  (family: Family): Rule =>
  (path, { receiver, args }) => {
    const isFit =
      isVirtual(path, receiver, kindOf(family)) ||
      (isEarlyObject(receiver) && hasBrand(receiver, family, "size"));
    return isFit && path.is(args[0], Type.FUNCTION)
      ? new Call(hosted.forEachEntry, receiver, [family.prototype.entries, args[0], args[1]])
      : DECLINED;
  };
