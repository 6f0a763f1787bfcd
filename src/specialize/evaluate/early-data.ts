/** Reads early objects without running any of their code, and guards what it has read. */
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import { CallFlag, literal, node, parent, type Node } from "../../tree/nodes.ts";
import { isStandard, standardPath } from "../built-ins/standard.ts";
import { listKeys } from "../hosted/hints.ts";
import { getterOf, propertyOf, setterOf } from "../link/probes.ts";
import { binary, call, callGlobal, Impact, logical, member, unary } from "../residual/code.ts";
import { isSameList, listsKeys, ownKeys } from "../residual/comparisons.ts";
import { EVERYTHING, KEYS, PROTOTYPE, type Datum } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { ownData } from "../state/recipes.ts";
import type { Key, Late, Value } from "../state/values.ts";
import { admit, codeOfEarly, emit, remark } from "./emit.ts";
import {
  check,
  checkValue,
  differs,
  expectValue,
  failsTest,
  isChecked,
  writerOf,
} from "./guards.ts";
import { mayKnow, noteRoute, relyOnLookUp, relyOnPermanent, relyOnPrototype } from "./reliance.ts";
import { Call, GetterRead } from "./requests.ts";

export interface Found {
  /** None if the key is absent. */
  readonly descriptor: PropertyDescriptor | undefined;
  readonly holder: object | null;
  /** Whether the descriptor can never be another. */
  readonly isFixed: boolean;
}

/** A program may add to `Math` or to `Error`, but a standard prototype is taken as it is. */
const takesAdditions = (object: object): boolean =>
  !isStandard(object) || !(standardPath(object) || ".").includes(".");

export function lookUp(start: object | null, key: Key): Found {
  /** Whether an object on the way could come to have the key, other than by patching a built-in. */
  let mayBeShadowed = false;
  let mayAppear = false;
  for (let object = start; object; object = Object.getPrototypeOf(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    if (descriptor) {
      const { configurable, writable, enumerable, value } = descriptor;
      const isSteady =
        (!configurable && !writable) ||
        (isStandard(object) && !enumerable && (!writable || isStandard(value)));
      return { descriptor, holder: object, isFixed: isSteady && !mayBeShadowed };
    }
    if (!Object.isExtensible(object)) continue;
    mayBeShadowed ||= !isStandard(object);
    mayAppear ||= takesAdditions(object);
  }
  return { descriptor: undefined, holder: null, isFixed: !mayAppear };
}

export const isAccessor = (descriptor: PropertyDescriptor | undefined): boolean =>
  descriptor !== undefined && !("value" in descriptor);

export function prototypeOf(path: Path, object: object): object | null {
  const prototype = Object.getPrototypeOf(object);
  if (isStandard(object)) return prototype;
  if (!Object.isExtensible(object)) return (relyOnPrototype(path, object), prototype);
  noteRoute(path, Object.getPrototypeOf, object, undefined, prototype);
  const read = (): Node => callGlobal("Object.getPrototypeOf", codeOfEarly(path, object));
  checkValue(path, path.job.lessons.datumOf(object, PROTOTYPE), read, prototype);
  return prototype;
}

/** After this, a walk up from the object meets no proxy. */
function checkChain(path: Path, object: object | null): void {
  while (object && !isStandard(object)) object = prototypeOf(path, object);
}

export function usageOf({ job }: Path, prototype: object): { uses: number; inspections: number } {
  if (!job.instances.has(prototype)) job.instances.set(prototype, { uses: 0, inspections: 0 });
  return job.instances.get(prototype)!;
}

/**
 * Checks a property without reading it. A temporary needs that for what it inherits: if that had
 * become a getter, there would be no object to run it on. It costs as much as dozens of plain reads.
 */
export function inspect(
  path: Path,
  start: object,
  key: Key,
  found: Found,
  part: keyof PropertyDescriptor,
): void {
  const { descriptor, holder, isFixed } = found;
  const { lessons } = path.job;
  if (isFixed) return relyOnLookUp(path, start, key);
  if (!descriptor) return checkKey(path, start, key, false);
  const probe = part === "get" ? getterOf : part === "set" ? setterOf : propertyOf;
  if (part !== "writable") noteRoute(path, probe, start, key, descriptor[part]);
  const operands = (object: object): [Node, Node] => [
    codeOfEarly(path, object),
    codeOfEarly(path, key),
  ];
  const datumFor = (object: object, what: string): Datum =>
    lessons.datumOf(object, what === "value" ? key : `${what} ${lessons.numberOf(key)}\0`);
  for (let object = start; object !== holder; object = prototypeOf(path, object)!)
    if (!isStandard(object))
      check(path, datumFor(object, "absent"), () =>
        callGlobal("Object.hasOwn", ...operands(object)),
      );
  if (lookUp(holder, key).isFixed) return relyOnLookUp(path, holder, key);
  // What is sealed cannot become a getter, and so can just be read.
  if (!descriptor.configurable && part === "value") {
    relyOnPermanent(path, holder!, key);
    const read = (): Node => member(...operands(holder!));
    return checkValue(path, datumFor(holder!, part), read, descriptor.value);
  }
  check(path, datumFor(holder!, part), () => {
    path.inspected++;
    usageOf(path, start).inspections += path.share;
    const actual = (name: string): Node => {
      const described = callGlobal("Object.getOwnPropertyDescriptor", ...operands(holder!));
      return parent("chain", node("member", CallFlag.OPTIONAL, [described, literal(name)]));
    };
    const fails = differs(path, actual(part), descriptor[part]);
    // A getter's descriptor has no value either.
    if (descriptor[part] !== undefined) return fails;
    return logical("||", fails, binary("===", actual("writable"), literal(undefined)));
  });
}

/** Checks `key in object`. */
export function checkKey(path: Path, object: object, key: Key, isThere: boolean): void {
  const { lessons } = path.job;
  checkChain(path, object);
  lessons.noteGuard(lessons.datumOf(object, KEYS));
  check(
    path,
    lessons.datumOf(object, `in ${lessons.numberOf(key)}\0`),
    () => {
      const test = binary("in", codeOfEarly(path, key), codeOfEarly(path, object));
      return isThere ? unary("!", test) : test;
    },
    lessons.datumOf(object, KEYS),
  );
}

/** A plain read may run a getter, and so undoes all checks. Past so many, one more check is cheaper. */
const WORTH_KEEPING = 4;

/** `title` is what `explain` calls it. */
function readLate(path: Path, read: Node, name: unknown, reason: string, title: string): Late {
  const late = emit(path, read, Impact.EFFECT, undefined, name);
  late.cause = { reason, place: path.place, from: [] };
  remark(path, "value", title, reason, late);
  return late;
}

export function readWritten(
  path: Path,
  datum: Datum,
  read: Node,
  name: unknown,
  object?: object,
): Late {
  path.block.readsCache = true;
  const reason = writerOf(datum) ? `it is written at ${writerOf(datum)}` : "it keeps changing";
  const owner = object && path.job.hints.get(object);
  const title = `${typeof owner === "string" ? `${owner}.` : ""}${String(name)}`;
  return readLate(path, read, name, reason, title);
}

/** For early data that the build must not write into the code. */
export const readHidden = (path: Path, read: Node, name: unknown): Late =>
  readLate(path, read, name, "the build may not know it", String(name));

/** Loops that only count are not unrolled far, and those that come to new elements are. */
export function noteElement({ job }: Path, datum?: Datum): void {
  job.stalest = Math.min(job.stalest, datum?.readAt ?? -1);
  if (datum) datum.readAt = job.budget.steps;
}

/** `object[key]`. With a `receiver` that is another, it is `super[key]`. */
export function readEarly(path: Path, object: object, key: Key, receiver?: Node): Value {
  const datum = path.job.lessons.datumOf(object, key);
  function read(): Node {
    const operands = [codeOfEarly(path, object), codeOfEarly(path, key)] as const;
    return receiver ? callGlobal("Reflect.get", ...operands, receiver) : member(...operands);
  }
  if (typeof key === "number") noteElement(path, datum);
  const found = lookUp(object, key);
  const { descriptor, holder, isFixed } = found;
  const isOfHost = path.job.ledger && object === globalThis && !STANDARD_GLOBALS.has(key as string);
  if (isOfHost || !mayKnow(path, descriptor?.value)) return readHidden(path, read(), key);
  if (isAccessor(descriptor)) {
    if (receiver) return emit(path, read(), Impact.EFFECT, undefined, key);
    noteRoute(path, getterOf, object, key, descriptor!.get);
    return new GetterRead(new Call(descriptor!.get, object, []), datum, read, key);
  }
  if (!isFixed && writerOf(datum) !== undefined)
    return readWritten(path, datum, read(), key, object);
  const value = descriptor?.value;
  const admitted = admit(path, value, key);
  if (isFixed) return (relyOnLookUp(path, object, key), admitted);
  if (isChecked(path, datum)) return admitted;
  noteRoute(path, propertyOf, object, key, value);
  if (key === "length" && Array.isArray(object))
    check(path, datum, () => binary("!==", read(), literal(value)));
  else if (holder === object && !descriptor!.configurable) {
    relyOnPermanent(path, object, key);
    checkValue(path, datum, read, value);
  } else if (path.inspected >= WORTH_KEEPING) inspect(path, object, key, found, "value");
  else expectValue(path, datum, read, value);
  return admitted;
}

export const isWritten = (path: Path, object: object, key: unknown = EVERYTHING): boolean =>
  writerOf(path.job.lessons.datumOf(object, key)) !== undefined;

/** `key in object`, unless the code changes its keys. */
export function hasEarly(path: Path, object: object, key: Key): boolean | undefined {
  const { descriptor, holder, isFixed } = lookUp(object, key);
  const isThere = descriptor !== undefined;
  if (holder === object && !descriptor!.configurable)
    return (relyOnPermanent(path, object, key), true);
  if (isFixed) return (relyOnLookUp(path, object, key), isThere);
  if (isWritten(path, object, KEYS) || (path.job.ledger && object === globalThis)) return undefined;
  const read = (): Node => binary("in", codeOfEarly(path, key), codeOfEarly(path, object));
  expectValue(path, path.job.lessons.datumOf(object, KEYS), read, isThere);
  return isThere;
}

/** Longer lists stay late, as no loop over them would be unrolled in time. */
const MAX_KEYS = 4096;

export type Lister = (object: object) => PropertyKey[];

/** What `list` gives for an early object, unless the code changes that. */
export function keysOfEarly(path: Path, object: object, list: Lister): PropertyKey[] | undefined {
  const isLong =
    (Array.isArray(object) || ArrayBuffer.isView(object)) && Object.hasOwn(object, MAX_KEYS);
  if (isLong || isWritten(path, object, KEYS)) return undefined;
  const keys = list(object);
  path.job.budget.steps += keys.length;
  if (keys.length > MAX_KEYS || !keys.every((key) => mayKnow(path, key))) return undefined;
  const prototype = Object.getPrototypeOf(object);
  const inheritsNone = !prototype || isStandard(prototype);
  const { lessons, names, ledger } = path.job;
  if (Object.isSealed(object) && (list !== listKeys || inheritsNone) && !ledger) return keys;
  const isByLoop = list === listKeys || (list === Object.keys && inheritsNone);
  if (isByLoop) checkChain(path, object);
  lessons.noteGuard(lessons.datumOf(object, KEYS));
  function fails(): Node {
    const [actual, expected] = [codeOfEarly(path, object), names.reference(ownData(keys), "keys")];
    if (isByLoop) return failsTest(path, listsKeys, actual, expected);
    const lister = codeOfEarly(path, list === Reflect.ownKeys ? ownKeys : list);
    return failsTest(path, isSameList, call(lister, [actual]), expected);
  }
  check(path, lessons.datumOf(object, list), fails, lessons.datumOf(object, KEYS));
  return keys;
}

/** The code writes this, so a guard on it would fail at the next call. */
export function noteWrite(path: Path, object: object, key: Key | undefined): void {
  const note = (part: unknown): void => path.job.lessons.noteWrite(object, part, path.place);
  if (key === undefined || (key === "length" && Array.isArray(object))) return note(EVERYTHING);
  note(key);
  if (Object.hasOwn(object, key)) return;
  note(KEYS);
  if (Array.isArray(object)) note("length");
}
