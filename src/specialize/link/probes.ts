/**
 * The questions that a plan asks of the program's data. None runs code of the program's. One that has no
 * answer gives `UNSET`, or throws.
 */
import { fingerprintOf, markName } from "../../tree/fingerprint.ts";
import { MARK_KEY, SETTER, type UnitData } from "../../tree/marked.ts";
import { entry } from "../../tree/memo.ts";
import { onlyReads } from "../evaluate/getters.ts";
import { OuterCell, UNSET, type Accessor } from "../source/cells.ts";
import { recognize } from "./recognize.ts";

type Table = Record<PropertyKey, Accessor>;

function describe(start: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  return start
    ? (Object.getOwnPropertyDescriptor(start, key) ?? describe(Object.getPrototypeOf(start), key))
    : undefined;
}

/** What the build saw as data may be behind a bundler's getter, and the other way round. */
export function propertyOf(object: object, key: PropertyKey): unknown {
  const { value, get } = describe(object, key) ?? {};
  return get && onlyReads(get, object) ? get.call(object) : value;
}

/** For a property that can never change. */
export function fixedPropertyOf(object: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor?.writable === false && !descriptor.configurable ? descriptor.value : UNSET;
}

export const getterOf = (object: object, key: PropertyKey): unknown => describe(object, key)?.get;

export const setterOf = (object: object, key: PropertyKey): unknown => describe(object, key)?.set;

/** Whether an own property that can never be deleted is data. */
export function isPermanentData(object: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
  return descriptor.configurable ? UNSET : "value" in descriptor;
}

export const symbolAt = (object: object, index: number): unknown =>
  Object.getOwnPropertySymbols(object)[index];

export const descriptionOf = (symbol: symbol): unknown =>
  Symbol.keyFor(symbol) === undefined ? symbol.description : UNSET;

export const entryOf = (map: object, key: object): unknown =>
  (map instanceof WeakMap ? WeakMap : Map).prototype.get.call(map, key);

/** The nth key of a map or a set. */
export const keyAt = (collection: object, index: number): unknown =>
  Array.from((collection instanceof Set ? Set : Map).prototype.keys.call(collection))[index];

/** It throws unless the object is of that kind. */
export const isOfFamily = (object: object, family: typeof WeakMap): unknown =>
  !family.prototype.has.call(object, {});

export const boundPartOf = (bound: object, index: PropertyKey): unknown =>
  Reflect.get(globalThis, Symbol.for(MARK_KEY)).of(bound)()[1][index];

export const privateOf = (object: object, read: Accessor): unknown => read(object);

export const hasPrivateOf = (object: object, read: Accessor): unknown => read(object, true);

interface Recognized {
  readonly name: string;
  readonly unit: UnitData;
  readonly table: Table;
}

const units = /*#__PURE__*/ new WeakMap<object, [UnitData, fingerprint: string]>();
const recognized = /*#__PURE__*/ new WeakMap<object, Recognized | undefined>();

function readMark(target: object): Recognized | undefined {
  const [answer, approach] = recognize(target) ?? [];
  if (!answer) return undefined;
  const [load, index, accessors] = answer;
  const [unit, fingerprint] = entry(units, load, () => {
    const data = load();
    return [data, fingerprintOf(data.tree)];
  });
  const { isClass, isAsync, isGenerator, arity } = approach!;
  // The same tree may run otherwise: inlined into another function, or with its bare fields dropped.
  const form = [isClass, isAsync, isGenerator, unit.definesFields === false].reduce(
    (bits, bit) => 2 * bits + Number(bit),
    arity,
  );
  const table = (accessors ? accessors() : {}) as Table;
  return { name: `${markName(fingerprint, index)}/${form}`, unit, table };
}

/** Says which function of which source it is. With `isSloppy`, its file must be in that mode. */
export function nameOfMark(target: object, isSloppy?: boolean): string | undefined {
  const mark = entry(recognized, target, () => readMark(target));
  return mark?.unit.isSloppy === !(isSloppy ?? mark?.unit.isSloppy) ? undefined : mark?.name;
}

/** The accessors of a function's variables, once it has been named. Any other object is its own table. */
export const tableOf = (owner: object): Table => recognized.get(owner)?.table ?? (owner as Table);

export const accessorOf = (owner: object, key: PropertyKey): Accessor => tableOf(owner)[key]!;

export const variableOf = (owner: object, key: PropertyKey): unknown => tableOf(owner)[key]!();

/** For a variable that a guard reads, which must not be in its dead zone. */
export const readerOf = (owner: object, key: PropertyKey): Accessor => (
  variableOf(owner, key),
  accessorOf(owner, key)
);

/** For a variable that is not declared constant, but that its file never assigns again. */
export const settledVariableOf = (owner: object, key: number): unknown =>
  recognized.get(owner)!.unit.settled?.includes(key) ? variableOf(owner, key) : UNSET;

/** No mark has an accessor for what a function expression calls itself. */
export const addOwnName = (owner: object, key: number): unknown =>
  Boolean((tableOf(owner)[key] = () => owner));

export function cellOf(owner: object, key: PropertyKey): OuterCell {
  const [read, write] = [key, (key as string) + SETTER].map((at) => tableOf(owner)[at]);
  // A setter takes a value. For a namespace's member that is called, it is a function that makes the call.
  return new OuterCell({ name: "" }, "ambient", write?.length === 0 ? () => write : read!, write);
}
