/** Rules for the iterators of arrays, maps and sets. */
import type { Node } from "../../tree/nodes.ts";
import { lift } from "../evaluate/allocate.ts";
import { isAccessor, isWritten, lookUp, noteElement } from "../evaluate/early-data.ts";
import { admit, codeOfEarly } from "../evaluate/emit.ts";
import { expect, failsTest } from "../evaluate/guards.ts";
import { codeOfCall, emitCall } from "../evaluate/late-calls.ts";
import { mayKnow } from "../evaluate/reliance.ts";
import { DECLINED, type Call } from "../evaluate/requests.ts";
import { createArray, createObject, isVirtual, MAX_FIELDS } from "../evaluate/temporaries.ts";
import { HOLE } from "../lower/instructions.ts";
import { Impact } from "../residual/code.ts";
import { isSameStep } from "../residual/comparisons.ts";
import { EVERYTHING } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { ownData } from "../state/recipes.ts";
import { Type } from "../state/types.ts";
import { isEarlyObject, Late, Temporary, type Value } from "../state/values.ts";
import { type Rule } from "./rule.ts";
import { hasBrand } from "./standard.ts";

type Family = typeof Array | typeof Map | typeof Set;

/** Whether going through it now is quick, and runs no code. */
function canList(family: Family, object: object): boolean {
  if (family !== Array)
    return (
      hasBrand(object, family, "size") &&
      Reflect.get(family.prototype, "size", object) <= MAX_FIELDS
    );
  if (!Array.isArray(object) || object.length > MAX_FIELDS) return false;
  return Array.from(Array.prototype.keys.call(object)).every(
    (index) => !isAccessor(lookUp(object, index).descriptor),
  );
}

/** For `keys`, `values` and `entries`. `prototype` is that of what they give. */
export const iterate =
  (family: Family, prototype: object): Rule =>
  (path, call) => {
    const { callee, receiver } = call;
    const method = (callee as () => void).name;
    if (
      isVirtual(path, receiver, "array", "map", "set") &&
      receiver.prototype === family.prototype
    ) {
      const iterator = path.create("iterator", prototype, [receiver, 0], undefined, method);
      (receiver.dependents ??= []).push(iterator);
      return iterator;
    }
    if (!isEarlyObject(receiver) || isWritten(path, receiver) || !canList(family, receiver))
      return DECLINED;
    const items = Array.from(Reflect.apply(callee as () => Iterable<unknown>, receiver, []));
    path.job.budget.steps += items.length;
    const parts = method === "entries" ? (items as object[]).map(ownData).flat() : items;
    if (!parts.every((part) => mayKnow(path, part))) return DECLINED;
    // The real iterator runs along, since it alone knows what has become of the collection.
    const real = emitCall(path, call, Impact.READ, Type.RECORD);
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

/** The next key and value, or nothing at the end. */
function nextOfEarly(path: Path, call: Call, source: Value, position: number): Value[] | undefined {
  const { collection, items } = source as { collection: object; items: unknown[] };
  const isPair = (call.receiver as Temporary).detail === "entries";
  const expected = ownData({ done: position >= items.length, value: items[position] });
  const datum = path.job.lessons.datumOf(collection, EVERYTHING);
  const fails = (step: Node): Node =>
    failsTest(path, isSameStep, step, codeOfEarly(path, expected), lift(path, isPair));
  expect(path, datum, () => codeOfCall(path, call), fails);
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
      const key = source.kind === "array" ? position : keys[position];
      const value = source.kind === "set" ? key : values[position];
      if (position < values.length) entry = [key, value === HOLE ? undefined : value];
    } else entry = nextOfEarly(path, call, source, position);
    noteElement(path);
    path.change(receiver, [source, entry ? position + 1 : Infinity]);
    const { detail } = receiver;
    const value =
      entry && (detail === "entries" ? createArray(path, entry) : entry[detail === "keys" ? 0 : 1]);
    return createObject(path, ["value", "done"], [value, !entry]);
  };
