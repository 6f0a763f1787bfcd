/** Reads, writes, deletes and tests for properties, on values of all three kinds. */
import { memoize } from "../../tree/memo.ts";
import { node, parent, type Node } from "../../tree/nodes.ts";
import { isStandard } from "../built-ins/standard.ts";
import { copyProperties, spreadSnapshot } from "../hosted/protocols.ts";
import type { Instruction } from "../lower/instructions.ts";
import { assignment, binary, call, Impact, member, objectOf } from "../residual/code.ts";
import { IS_SLOPPY } from "../state/ledger.ts";
import { KEYS } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { OTHER } from "../state/samples.ts";
import { Type } from "../state/types.ts";
import {
  isEarly,
  isEarlyObject,
  isPrimitive,
  Late,
  normalizeKey,
  Temporary,
  type Key,
  type Shape,
  type Value,
} from "../state/values.ts";
import { allocate, lift } from "./allocate.ts";
import {
  hasEarly,
  inspect,
  isAccessor,
  isWritten,
  lookUp,
  noteElement,
  noteWrite,
  readEarly,
  usageOf,
} from "./early-data.ts";
import { admit, derived, emit, noteThrow } from "./emit.ts";
import { guessEntry, guessField, noteField, readGuessed, valuesOf } from "./guesses.ts";
import { changeStrictly } from "./rebuilders.ts";
import { isAlwaysStrict, mayKnow, relyOnLookUp } from "./reliance.ts";
import { Call, DECLINED, Split } from "./requests.ts";
import {
  ABSENT,
  createArray,
  deleteOwn,
  findInTemporaries,
  ownGetter,
  setOwn,
} from "./temporaries.ts";

/** The methods that are worth a guard on a late array, since their callbacks then unfold. */
export const TAKES_CALLBACK =
  "forEach map filter flatMap some every find findIndex findLast findLastIndex reduce reduceRight";

/** What a temporary inherits. `receiver` is that, and `start` is where the search begins. */
export function readInherited(
  path: Path,
  receiver: Temporary,
  start: object | null,
  key: Key,
): Value {
  const found = lookUp(start, key);
  const { descriptor, isFixed } = found;
  if (!start) return undefined;
  if (!isFixed && isWritten(path, start, key)) return DECLINED;
  if (isAccessor(descriptor) && !descriptor!.get) return DECLINED;
  if (!mayKnow(path, descriptor?.get ?? descriptor?.value)) return DECLINED;
  inspect(path, start, key, found, isAccessor(descriptor) ? "get" : "value");
  if (!isAccessor(descriptor)) return admit(path, descriptor?.value, key);
  return new Call(admit(path, descriptor!.get, key), receiver, []);
}

function prototypeFor(types: number): object | undefined {
  if (!(types & ~Type.STRING)) return String.prototype;
  if (!(types & ~Type.NUMBER)) return Number.prototype;
  return types & ~Type.BOOLEAN ? undefined : Boolean.prototype;
}

function readOfPrimitive(path: Path, value: Value, key: Key): Value {
  const prototype = prototypeFor(path.typesOf(value));
  if (prototype === String.prototype && (key === "length" || typeof key === "number")) {
    if (typeof value === "string")
      return (key === "length" || noteElement(path), value[key as number]);
    const types = key === "length" ? Type.NUMBER : Type.STRING | Type.UNDEFINED;
    return derived(
      path,
      emit(path, member(lift(path, value), lift(path, key)), Impact.PURE, types, key),
      value,
    );
  }
  const found = prototype && lookUp(prototype, key);
  if (!found?.isFixed || isAccessor(found.descriptor)) return DECLINED;
  relyOnLookUp(path, prototype!, key);
  return found.descriptor?.value;
}

function noteUse(path: Path, { kind, prototype }: Temporary): void {
  if (kind === "object" && prototype && prototype !== Object.prototype)
    usageOf(path, prototype).uses += path.share;
}

function readKnown(path: Path, object: Value, key: Key): Value {
  if (object instanceof Temporary) {
    noteUse(path, object);
    const getter = ownGetter(path, object, key);
    if (getter) return new Call(getter, object, []);
    const [value, rest] = findInTemporaries(path, object, key);
    return value === ABSENT ? readInherited(path, object, rest!, key) : value;
  }
  if (object instanceof Late || isPrimitive(object)) return readOfPrimitive(path, object, key);
  return readEarly(path, object as object, key);
}

function shapeOf(path: Path, object: Value): Shape | undefined {
  const known = path.resolve(object);
  return known instanceof Late ? known.shape : undefined;
}

const isWorthSplitting = (value: Value): value is Late =>
  value instanceof Late && value.choices !== undefined;

export const isOneOfObjects = (value: Value): value is Late =>
  isWorthSplitting(value) && value.choices!.values.every((one) => !one || !isPrimitive(one));

export function getProperty(path: Path, object: Value, key: Value): Value {
  if (isOneOfObjects(object)) return new Split(object);
  if (isWorthSplitting(key) && !(object instanceof Late)) return new Split(key);
  const name = isPrimitive(key) ? normalizeKey(key) : undefined;
  const known = name === undefined ? DECLINED : readKnown(path, object, name);
  if (known !== DECLINED) return known;

  if (path.is(object, Type.NULLISH)) noteThrow(path);
  const code = member(lift(path, object), lift(path, key));
  const shape = name === undefined ? undefined : shapeOf(path, object);
  const guessed = shape ? readGuessed(path, shape, name!, code) : DECLINED;
  if (guessed !== DECLINED) return guessed;
  const isCharacter = path.is(object, Type.STRING) && path.is(key, Type.NUMBER);
  const late = isCharacter
    ? emit(path, code, Impact.PURE, Type.STRING | Type.UNDEFINED)
    : emit(path, code, Impact.EFFECT, Type.ANY, key);
  if (
    typeof key === "string" &&
    path.is(object, Type.ARRAY) &&
    TAKES_CALLBACK.split(" ").includes(key)
  )
    late.choices = { values: [Reflect.get(Array.prototype, key)], areAll: false };
  if (shape) guessField(path, late, shape, name!);
  else if (isEarlyObject(object)) guessEntry(path, late, (limit) => valuesOf(path, object, limit));
  return derived(path, late, object, key);
}

const SLOPPY = { set: "object[key] = value", delete: "delete object[key]" };

let sloppyCount = 0;

/**
 * Residual code is strict, but a store that sloppy code is refused does nothing. Each instruction has
 * a function and a text of its own, so that the engine learns its objects apart from the others'.
 */
const sloppyOperation = /*#__PURE__*/ memoize((_: Instruction, name: keyof typeof SLOPPY) =>
  Function("object, key, value", `return ${SLOPPY[name]}; //${sloppyCount++}`),
);

function emitChange(path: Path, name: "set" | "delete", operands: Value[]): Late {
  if (operands[0] instanceof Temporary) allocate(path, operands[0]);
  const [object, key, value] = operands.map((operand) => lift(path, operand)) as [Node, Node, Node];
  const target = member(object, key);
  let code = name === "set" ? assignment(target, value) : parent("delete", target);
  const { routine } = path.activation;
  const { names, ledger } = path.job;
  const callOf = (helper: unknown, how: string): Node =>
    call(
      names.reference(helper, name + how),
      name === "set" ? [object, key, value] : [object, key],
    );
  if (ledger && isAlwaysStrict(routine)) {
    const isSloppy = names.reference(IS_SLOPPY, "isSloppy");
    code = parent("conditional", isSloppy, callOf(changeStrictly, "Strictly"), code);
  } else if (routine.isSloppy && !ledger)
    code = callOf(sloppyOperation(path.instruction, name), "Sloppily");
  return emit(path, code, Impact.EFFECT, name === "set" ? Type.ANY : Type.BOOLEAN);
}

function setOnTemporary(path: Path, temporary: Temporary, key: Key, value: Value): Value {
  noteUse(path, temporary);
  const [own, prototype] = findInTemporaries(path, temporary, key);
  if (own === DECLINED) return own;
  if (own === ABSENT && prototype) {
    const found = lookUp(prototype, key);
    const { descriptor } = found;
    if (descriptor && !descriptor.writable && !descriptor.set) return DECLINED;
    if (descriptor?.set && isStandard(descriptor.get)) return DECLINED;
    inspect(
      path,
      prototype,
      key,
      found,
      !descriptor ? "value" : descriptor.set ? "set" : "writable",
    );
    if (descriptor?.set) return new Call(admit(path, descriptor.set, key), temporary, [value]);
  }
  return setOwn(path, temporary, key, value) ? undefined : DECLINED;
}

export function setProperty(path: Path, object: Value, key: Value, value: Value): Value {
  if (isWorthSplitting(key) && object instanceof Temporary) return new Split(key);
  const known = isPrimitive(key) ? normalizeKey(key) : undefined;
  if (object instanceof Temporary && known !== undefined) {
    const result = setOnTemporary(path, object, known, value);
    if (result !== DECLINED) return result;
  }
  if (isEarlyObject(object)) {
    const own = known === undefined ? undefined : Object.getOwnPropertyDescriptor(object, known);
    const isSame = own && "value" in own && isEarly(value) && Object.is(own.value, value);
    if (!isSame) noteWrite(path, object, known);
  }
  emitChange(path, "set", [object, key, value]);
  const shape = known === undefined ? undefined : shapeOf(path, object);
  const stored = path.resolve(value);
  if (shape) noteField(shape, known!, stored instanceof Temporary ? OTHER : stored);
}

export function deleteProperty(path: Path, object: Value, key: Value): Value {
  const known = isPrimitive(key) ? normalizeKey(key) : undefined;
  if (object instanceof Temporary && known !== undefined && deleteOwn(path, object, known))
    return true;
  if (isEarlyObject(object)) {
    noteWrite(path, object, known);
    path.job.lessons.noteWrite(object, KEYS, path.place);
  }
  return emitChange(path, "delete", [object, key]);
}

function hasKnown(path: Path, object: Value, key: Key): boolean | undefined {
  if (isEarlyObject(object)) return hasEarly(path, object, key);
  if (!(object instanceof Temporary)) return undefined;
  const [own, prototype] = findInTemporaries(path, object, key);
  if (own !== ABSENT) return own === DECLINED ? undefined : true;
  return prototype ? hasEarly(path, prototype, key) : false;
}

export function hasProperty(path: Path, key: Value, object: Value): Value {
  const known = isPrimitive(key) ? hasKnown(path, object, normalizeKey(key)) : undefined;
  if (known !== undefined) return known;
  const code = binary("in", lift(path, key), lift(path, object));
  return derived(path, emit(path, code, Impact.EFFECT, Type.BOOLEAN), key, object);
}

/** `{ ...target, ...source }`, where nothing else has `target` yet. */
export function spread(path: Path, target: Value, source: Value): Value {
  if (path.is(source, Type.PRIMITIVE & ~Type.STRING)) return target;
  if (target instanceof Temporary && isEarlyObject(source) && !Object.isSealed(source))
    return new Call(spreadSnapshot, undefined, [target, source]);
  if (target instanceof Temporary && !(source instanceof Late) && typeof source !== "string")
    return new Call(copyProperties, undefined, [target, source, createArray(path, [])]);
  const isEmpty = target instanceof Temporary && !path.contentsOf(target).keys.length;
  const parts = (isEmpty ? [source] : [target, source]).map((part) =>
    node("spread", undefined, [lift(path, part)]),
  );
  return emit(path, objectOf(parts), Impact.EFFECT, Type.RECORD);
}
