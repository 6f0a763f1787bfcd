/** Rules for arrays. Most hand the call to `hosted/library.ts`, once its operands are known to be fit. */
import { node } from "../../tree/nodes.ts";
import { lift } from "../evaluate/allocate.ts";
import { doubt, emit, exitUnless, isDoubted } from "../evaluate/emit.ts";
import { testType } from "../evaluate/operators.ts";
import { Call, DECLINED } from "../evaluate/requests.ts";
import { createArray, hasRoom, isVirtual, MAX_FIELDS } from "../evaluate/temporaries.ts";
import * as hosted from "../hosted/library.ts";
import { HOLE } from "../lower/instructions.ts";
import { arrayOf, callGlobal, Impact } from "../residual/code.ts";
import { markOf } from "../source/marks.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isEarlyObject, isPrimitive, Late, Temporary, type Value } from "../state/values.ts";
import { type Rule } from "./rule.ts";

/** A guard for each element of a longer one would be slower than the engine's own loop. */
const SHORT = 32;

export const isShortArray = (value: Value): boolean =>
  Array.isArray(value) && value.length <= SHORT;

/** A revoked proxy makes it throw. */
export const testArray = (path: Path, value: Value): Value =>
  testType(
    path,
    value,
    Type.ARRAY,
    (operand) => callGlobal("Array.isArray", operand),
    Impact.LOCAL,
  );

export const isArray: Rule = (path, { args }) => testArray(path, args[0]);

export const create: Rule = (path, { args }) => {
  const [length] = args;
  if (args.length !== 1 || !(path.typesOf(length) & Type.NUMBER)) return createArray(path, args);
  const isKnown = typeof length === "number" && length >>> 0 === length && length <= MAX_FIELDS;
  return isKnown ? createArray(path, new Array(length).fill(HOLE)) : DECLINED;
};

const handTo = (name: string, { receiver, args }: Call): Call =>
  new Call(hosted[name as keyof typeof hosted], receiver, args);

const nameOf = ({ callee }: Call): string => (callee as () => void).name;

const isList = (path: Path, value: Value): value is Temporary =>
  isVirtual(path, value, "array", "arguments");

export const withCallback: Rule = (path, call) => {
  const { receiver, args } = call;
  if (!path.is(args[0], Type.FUNCTION)) return DECLINED;
  if (receiver instanceof Late) {
    if (!(args[0] instanceof Temporary || markOf(args[0])) || isDoubted(path)) return DECLINED;
    const isFit = path.is(receiver, Type.OBJECT) || testArray(path, receiver);
    if (isFit instanceof Late) exitUnless(path, isFit);
    return isFit ? handTo(nameOf(call), call) : DECLINED;
  }
  // Where the receiver is late, the code above would have this example exit.
  if (path.job.mode === "sample" && !path.is(receiver, Type.ARRAY)) doubt(path);
  return isPrimitive(receiver) ? DECLINED : handTo(nameOf(call), call);
};

/** For the methods that only read. What they are given must not be able to run code. */
export const reading: Rule = (path, call) => {
  const { receiver, args } = call;
  const name = nameOf(call);
  const values = isList(path, receiver) ? path.contentsOf(receiver).values : undefined;
  if (!values && (name === "join" || !isShortArray(receiver))) return DECLINED;
  const isLate = (value: Value): boolean => value instanceof Late;
  const isSearch = name === "includes" || name === "indexOf";
  const isFit = isSearch
    ? !isLate(args[1]) && !(isLate(args[0]) && values && values.length > SHORT)
    : name === "concat"
      ? args.every((part) => path.is(part, Type.PRIMITIVE) || !(isLate(part) || isLong(part)))
      : args.every(isPrimitive);
  const mayBeCyclic = name === "join" && values!.some((value) => value instanceof Temporary);
  return isFit && !mayBeCyclic ? handTo(name, call) : DECLINED;
};

const isLong = (value: Value): boolean => Array.isArray(value) && !isShortArray(value);

/** `push`, `splice` and the like only move elements, so the engine can do them on the list of values. */
export const rearranging: Rule = (path, call) => {
  const { callee, receiver, args } = call;
  if (!isVirtual(path, receiver, "array")) return DECLINED;
  const values = path.contentsOf(receiver).values.slice();
  const isSplice = callee === Array.prototype.splice;
  const hasLateIndex = isSplice && !args.slice(0, 2).every((arg) => typeof arg === "number");
  if (hasLateIndex || !hasRoom(values.length + args.length, args)) return DECLINED;
  const result = Reflect.apply(callee as () => unknown, values, args);
  // An iterator that is past the end could not be allocated.
  if (receiver.dependents && values.length < path.contentsOf(receiver).values.length)
    return DECLINED;
  path.change(receiver, values);
  if (isSplice) return createArray(path, result as Value[]);
  return result === values ? receiver : result === HOLE ? undefined : path.resolve(result);
};

/** Without a comparer, early strings are sorted by the engine alone. */
export const sort: Rule = (path, { receiver, args }) => {
  if (!isVirtual(path, receiver, "array") || args[0] !== undefined) return DECLINED;
  const values = path.contentsOf(receiver).values.map((value) => path.resolve(value));
  const isShort = (value: Value): boolean => typeof value === "string" && value.length <= 100;
  if (values.length > 1 && !values.every(isShort)) return DECLINED;
  path.job.budget.steps += 8 * values.length;
  path.change(receiver, values.length > 1 ? values.sort() : values);
  return receiver;
};

export const from: Rule = (path, call) => {
  const [source, callback] = call.args;
  const isFit = source instanceof Temporary || isEarlyObject(source);
  return isFit && call.receiver === Array && path.is(callback, Type.FUNCTION | Type.UNDEFINED)
    ? handTo("from", call)
    : DECLINED;
};

/** The engine spreads a late iterable faster than a loop would. */
export const append: Rule = (path, { args: [array, items] }) => {
  if (!(items instanceof Late) || !isVirtual(path, array, "array")) return DECLINED;
  const { values } = path.contentsOf(array);
  if (values.includes(HOLE)) return DECLINED;
  const elements = [
    ...values.map((value) => lift(path, value)),
    node("spread", undefined, [lift(path, items)]),
  ];
  return emit(path, arrayOf(elements), Impact.EFFECT, Type.ARRAY, "array");
};

/** A subclass's `super(…)` makes an instance of that. */
export const construct: Rule = (path, call) =>
  call.newTarget === Array ? create(path, call) : DECLINED;
