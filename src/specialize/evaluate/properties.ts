/** Reading, writing, testing and deleting a property, of any kind of value. */
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import { block, literal, node, NONE, parent, type Node } from "../../tree/nodes.ts";
import { noteLastIndex } from "../built-ins/last-index.ts";
import { hasModel } from "../built-ins/models.ts";
import { toNative, UNFIT } from "../built-ins/native.ts";
import { ANY_INDEX, ANY_KEY, CONTENTS } from "../early/may-write.ts";
import { Accessor, UNKNOWN } from "../early/reads.ts";
import {
  isChangingFunction,
  isChangingMethod,
  isRegExp,
  leadsToPrototype,
  standardPath,
} from "../early/standard.ts";
import type { Machine } from "../machine.ts";
import { assignment, binary, call, globalPath, Impact, member } from "../residual.ts";
import { markOf } from "../source/marks.ts";
import { ANYTHING, ofType, Type } from "../state/facts.ts";
import { Restart } from "../state/lessons.ts";
import { narrow } from "../state/narrow.ts";
import {
  ABSENT,
  DEAD,
  factsOf,
  hasElements,
  isEarlyObject,
  isIndex,
  isOfType,
  isVirtual,
  Late,
  Temporary,
  type Key,
  type Value,
} from "../state/values.ts";
import { lift, liftKey, peek } from "./allocate.ts";
import { invoke } from "./calls.ts";
import { alive, dispatch, nothing } from "./control.ts";
import {
  isString,
  lengthOf,
  ownKeys,
  ownProperty,
  prototypeOf,
  setField,
  setLength,
} from "./objects.ts";

/** An array with a longer run of holes is not worth keeping virtual. */
export const MAX_HOLES = 1024;

/** A late key picks among so many fields of a table by a `switch`, and the table is not allocated. */
const MAX_CASES = 8;

const BOOLEAN = ofType(Type.BOOLEAN);

export const isKey = (key: Value): key is Key => typeof key === "string" || typeof key === "symbol";

/** A string or a symbol; or else a value that the residual code has to convert. */
export function toKey(m: Machine, value: Value): Value {
  if (isKey(value) || value instanceof Late) return value;
  const native = toNative(m, value);
  return native === UNFIT || (native && !Object.getPrototypeOf(native)) ? value : String(native);
}

/** Searches the prototype chain. Gives a value, an `Accessor`, `ABSENT` or `UNKNOWN`, and who has it. */
export function lookUp(m: Machine, object: Value, key: Value): [found: Value, holder: Value] {
  if (!isKey(key) || (object === globalThis && !STANDARD_GLOBALS.has(key as string)))
    return [UNKNOWN, object];
  for (let holder = object; ;) {
    const found = ownProperty(m, holder, key);
    // A typed array answers for all numbers itself.
    if (found !== ABSENT || (ArrayBuffer.isView(holder) && key === `${+String(key)}`))
      return [found, holder];
    holder = prototypeOf(m, holder);
    if (holder === null || holder === UNKNOWN) return [holder === null ? ABSENT : UNKNOWN, holder];
  }
}

const isWritable = (holder: Value, key: Key): boolean =>
  holder instanceof Temporary || Boolean(Object.getOwnPropertyDescriptor(holder, key)?.writable);

/** Whether assigning the key to an object with this prototype makes a plain property. */
export function canAssign(m: Machine, prototype: Value, key: Key): boolean {
  const [found, holder] = prototype === null ? [ABSENT] : lookUp(m, prototype, key);
  return (
    found === ABSENT ||
    (found !== UNKNOWN && !(found instanceof Accessor) && isWritable(holder, key))
  );
}

const describe = (m: Machine, object: object, key: Value): string =>
  m.reads.pathOf(object, key) + (isKey(key) ? "" : "[…]");

/** Reads an early object in the residual code. Only what the read can give gets out. */
function getLate(m: Machine, object: object, key: Value, found: Value): Late {
  if (
    isKey(key) &&
    found === UNKNOWN &&
    Object.hasOwn(object, key) &&
    "value" in Object.getOwnPropertyDescriptor(object, key)!
  )
    m.writes.escape(Object.getOwnPropertyDescriptor(object, key)!.value);
  else if (!isKey(key)) m.writes.escapeParts(object);
  else m.writes.escape(object);
  // The object itself is the receiver of any getter that it inherits.
  if (
    !isKey(key) &&
    !standardPath(Object.getPrototypeOf(object) ?? Object.prototype) &&
    !ArrayBuffer.isView(object)
  )
    m.writes.escape(object);
  if (object === RegExp && !m.lessons.keepsMatches)
    [m.lessons.keepsMatches, m.isValid] = [true, false];
  const reason = !isKey(key)
    ? "its key is late"
    : found instanceof Accessor
      ? "its getter is not marked"
      : object === globalThis
        ? "it is not a standard global"
        : m.writes.explainProperty(object, key);
  const read = member(peek(m, object), liftKey(m, key));
  return m.postpone(
    { kind: "value", name: describe(m, object, key), reason },
    read,
    Impact.EFFECT,
    ANYTHING,
    [key],
  );
}

/** If a kept loop counts its way through a list of early things, it is better unrolled. */
function askToPeel(m: Machine, list: Value, index: Late): void {
  const loop = [index, ...index.sources].find(
    (source) => source instanceof Late && source.cause?.loop,
  ) as Late | undefined;
  const first = loop && lengthOf(m, list) && ownProperty(m, list, "0");
  if (
    !first ||
    typeof first === "number" ||
    first instanceof Late ||
    m.lessons.peeled.has(loop!.cause!.loop!)
  )
    return;
  m.lessons.peeled.add(loop!.cause!.loop!);
  throw new Restart();
}

export function get(m: Machine, object: Value, key: Value, receiver = object): Value {
  const [found] = object === null || object === undefined ? [UNKNOWN] : lookUp(m, object, key);
  if (found instanceof Accessor) {
    if (!found.get) return undefined;
    if (markOf(found.get) || hasModel(found.get) || receiver !== object)
      return invoke(m, found.get, receiver, []);
  } else if (found !== UNKNOWN) return found === ABSENT ? undefined : found;
  if (leadsToPrototype(key)) m.writes.reachPrototypes();
  if (key instanceof Late) askToPeel(m, object, key);
  const isTable = isVirtual(object) && object.kind === "object" && object.prototype.value === null;
  const names = isTable && isOfType(key, Type.STRING) && ownKeys(m, object)!.filter(isString);
  if (names && names.length <= MAX_CASES) {
    const cases = names.map((name) => ({ values: [name], body: () => get(m, object, name) }));
    return cases.length ? alive(dispatch(m, key as Late, cases, nothing)) : undefined;
  }
  if (isEarlyObject(object)) return getLate(m, object, key, found);

  const isText = isOfType(object, Type.STRING);
  const { isFresh } = factsOf(object);
  const isLength = key === "length" && (isText || isOfType(object, Type.ARRAY));
  if (isChangingMethod(key) && !isFresh) m.writes.toLate(CONTENTS);
  if (isChangingFunction(key)) m.writes.toLate(ANY_KEY);
  const isCharacter = isText && (isIndex(key) || isOfType(key, Type.NUMBER));
  const facts = isLength
    ? ofType(Type.NUMBER)
    : isCharacter
      ? ofType(Type.STRING | Type.UNDEFINED)
      : ANYTHING;
  const impact =
    isText && (isLength || isCharacter)
      ? Impact.PURE
      : isLength && isFresh
        ? Impact.ORDERED
        : Impact.EFFECT;
  const read = member(lift(m, object), liftKey(m, key));
  const value = m.compute(isIndex(key) || !isKey(key) ? "item" : key, read, impact, facts, [
    object,
    key,
  ]);
  if (object === null || object === undefined) throw endsInError(m);
  if (object instanceof Late) narrow(m.trail, object, ofType(Type.ANY & ~Type.NULLISH));
  return value;
}

/** After a statement that is sure to throw. The `throw` never runs, but says that no path goes on. */
function endsInError(m: Machine): typeof DEAD {
  m.residual.add(parent("throw", lift(m, undefined)));
  return DEAD;
}

/** Gives whether the store could be done now. */
function setVirtual(m: Machine, object: Temporary, key: Key, value: Value): boolean {
  const isList = hasElements(object);
  const limit = object.length.value + MAX_HOLES;
  if (object.kind === "array" && key === "length") {
    if (typeof value !== "number" || value !== value >>> 0 || value > limit) return false;
    setLength(m, object, value);
    return true;
  }
  if (object.pattern && key === "lastIndex" && typeof value === "number")
    return (setField(m, object, key, value), true);
  if (object.kind !== "object" && object.kind !== "array") {
    if (object.kind !== "arguments" || !isIndex(key) || +key >= object.length.value) return false;
  } else if (isList && isIndex(key) && +key > limit) return false;
  if (ownProperty(m, object, key) === ABSENT && !canAssign(m, object.prototype.value, key))
    return false;
  setField(m, object, key, value);
  return true;
}

export function noteWrite(m: Machine, object: Value, key: Value): void {
  const written = isKey(key) ? key : isOfType(key, Type.NUMBER) ? ANY_INDEX : ANY_KEY;
  if (isEarlyObject(object)) m.writes.toObject(object, written);
  else if (!factsOf(object).isFresh) m.writes.toLate(written);
}

/** Sloppy code ignores a store that the object refuses. This tells such an error from any other. */
const UNLESS_REFUSED = `(error, object, key) => {
  if (object == null) throw error;
  if (/trap returned falsish/.test(error?.message)) return;
  for (let holder = Object(object); holder; holder = Object.getPrototypeOf(holder)) {
    const property = Object.getOwnPropertyDescriptor(holder, key);
    if (property?.set || (property?.writable && holder === object)) throw error;
    if (property && !property.writable) return;
  }
  if (Object.isExtensible(object)) throw error;
}`.replace(/\n */g, " ");

const sloppyHelpers = new WeakMap<Machine, Node>();

function storeSloppily(m: Machine, target: Node, value: Node): void {
  const { residual } = m;
  if (!sloppyHelpers.has(m)) {
    sloppyHelpers.set(m, residual.variable("rethrowUnlessRefused"));
    residual.into(residual.definitions, () =>
      residual.assign(sloppyHelpers.get(m)!, node("text", `(${UNLESS_REFUSED})`)),
    );
  }
  const error = residual.variable("error");
  const effect = (at: Node): Node => block([node("expression", Impact.EFFECT, [at])]);
  m.mayThrow();
  residual.add(
    parent(
      "try",
      effect(assignment(target, value)),
      error,
      effect(call(sloppyHelpers.get(m)!, [error, ...target.children])),
      NONE,
    ),
  );
}

/** Whether a store to a plain object or an array that the code has made would do nothing but that. */
function isOwnStore(object: Value, key: Value, value: Value): boolean {
  if (!factsOf(object).isFresh || !isOfType(key, Type.PRIMITIVE)) return false;
  if (isKey(key) ? key !== "__proto__" && key !== "length" : isOfType(key, Type.NUMBER))
    return true;
  return isOfType(object, Type.RECORD) && isOfType(value, Type.PRIMITIVE & ~Type.NULL);
}

export function set(m: Machine, object: Value, key: Value, value: Value, isSloppy = false): void {
  if (isVirtual(object) && isKey(key) && setVirtual(m, object, key, value)) return;
  const [found] =
    isVirtual(object) || (isEarlyObject(object) && hasAccessor(object, key))
      ? lookUp(m, object, key)
      : [];
  if (found instanceof Accessor && markOf(found.set))
    return void invoke(m, found.set, object, [value]);

  noteWrite(m, object, key);
  const mayRunSetter =
    isEarlyObject(object) && (isKey(key) ? found !== undefined : !isOfType(key, Type.NUMBER));
  const target = member(mayRunSetter ? lift(m, object) : peek(m, object), liftKey(m, key));
  const stored = lift(m, value);
  if (isSloppy) storeSloppily(m, target, stored);
  else
    m.perform(
      assignment(target, stored),
      isOwnStore(object, key, value) ? Impact.STORE : Impact.EFFECT,
    );
  if (object === null || object === undefined) throw endsInError(m);
  if (key === "lastIndex" && isRegExp(object)) noteLastIndex(m, object, value);
}

/** Looks without leaving a trace, since a property that is about to be written must not count as read. */
function hasAccessor(object: object | null, key: Value): boolean {
  for (; object && isKey(key); object = Object.getPrototypeOf(object)) {
    const property = Object.getOwnPropertyDescriptor(object, key);
    if (property) return !("value" in property);
  }
  return false;
}

/** The operator `in`. */
export function has(m: Machine, object: Value, key: Value): Value {
  const [found] = isOfType(object, Type.OBJECT) ? lookUp(m, object, key) : [UNKNOWN];
  if (found !== UNKNOWN) return found !== ABSENT;
  return m.compute("has", binary("in", liftKey(m, key), peek(m, object)), Impact.EFFECT, BOOLEAN, [
    object,
    key,
  ]);
}

export function remove(m: Machine, object: Value, key: Value, isSloppy: boolean): Value {
  const isPlain =
    isVirtual(object) &&
    (object.kind === "object" || (object.kind === "array" && key !== "length"));
  if (isPlain && isKey(key)) {
    if (ownProperty(m, object, key) !== ABSENT) setField(m, object, key, ABSENT);
    return true;
  }
  // A key that goes changes the list of keys, which a store to it would not.
  noteWrite(m, object, undefined);
  const [holder, name] = [peek(m, object), liftKey(m, key)];
  const strictly = parent("delete", member(holder, name));
  if (!isSloppy) return (m.perform(strictly), true);
  // Sloppy code gets `false` where strict code gets an error.
  const quietly = call(globalPath("Reflect.deleteProperty"), [
    call(globalPath("Object"), [holder]),
    name,
  ]);
  return m.compute(
    "isDeleted",
    parent("conditional", binary("==", holder, literal(null)), strictly, quietly),
    Impact.EFFECT,
    BOOLEAN,
    [object, key],
  );
}
