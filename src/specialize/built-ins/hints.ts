/** Rules for `hosted/hints.ts`, for private names, and for the tests of a value's type. */
import { literal, type Node } from "../../tree/nodes.ts";
import { lift } from "../evaluate/allocate.ts";
import { derived, emit } from "../evaluate/emit.ts";
import { emitCall } from "../evaluate/late-calls.ts";
import { applyUnary, testType } from "../evaluate/operators.ts";
import { rely, relyOnCell } from "../evaluate/reliance.ts";
import { DECLINED } from "../evaluate/requests.ts";
import { createArray, isVirtual, MAX_FIELDS } from "../evaluate/temporaries.ts";
import { readOuter, writeOuter } from "../evaluate/variables.ts";
import * as hints from "../hosted/hints.ts";
import { neverCloses as isStandardIterator } from "../hosted/protocols.ts";
import { accessorOf, hasPrivateOf } from "../link/probes.ts";
import { binary, call, Impact, logical, unary } from "../residual/code.ts";
import type { OuterCell } from "../source/cells.ts";
import { Type } from "../state/types.ts";
import { isEarly, isPrimitive, Late } from "../state/values.ts";
import { testArray } from "./arrays.ts";
import { type Rule } from "./rule.ts";

const hasType = (operand: Node, name: string): Node =>
  binary("===", unary("typeof", operand), literal(name));

export const usually: Rule = (_, { args: [test] }) => {
  if (test instanceof Late) test.isUsuallyTrue = true;
  return test;
};

export const isObject: Rule = (path, { args }) =>
  testType(path, args[0], Type.OBJECT, (value) => {
    const isRecord = logical("&&", hasType(value, "object"), binary("!==", value, literal(null)));
    return logical("||", isRecord, hasType(value, "function"));
  });

export const isLength: Rule = (path, { args: [value] }) => {
  if (!(value instanceof Late)) return hints.isLength(value);
  const operand = lift(path, value);
  const isWhole = binary("===", binary(">>>", operand, literal(0)), operand);
  const test = emit(
    path,
    logical("&&", hasType(operand, "number"), isWhole),
    Impact.PURE,
    Type.BOOLEAN,
  );
  test.implies = { subject: value, whenTrue: Type.NUMBER, whenFalse: Type.ANY };
  return test;
};

export const isIndexed: Rule = (path, { args: [value] }) =>
  isVirtual(path, value, "arguments") || testArray(path, value);

export const charactersIfEarly: Rule = (path, { args: [value] }) =>
  typeof value === "string" && value.length <= MAX_FIELDS
    ? createArray(path, Array.from(value))
    : undefined;

/** The guard on an early object's keys checks its prototypes too. */
export const hasTraps: Rule = (path, request) =>
  request.args[0] instanceof Late && emitCall(path, request, Impact.READ, Type.BOOLEAN);

export const neverCloses: Rule = (_, { args: [method] }) => isStandardIterator(method);

export const toKey: Rule = (path, { args: [key] }) => {
  if (path.is(key, Type.STRING | Type.SYMBOL)) return key;
  return isPrimitive(key) ? String(key) : DECLINED;
};

export const readPrivate: Rule = (path, { args: [name, object] }) =>
  name instanceof Late ? DECLINED : readOuter(path, name as OuterCell, object);

export const writePrivate: Rule = (path, { args: [name, object, value] }) =>
  name instanceof Late ? DECLINED : writeOuter(path, name as OuterCell, value, object);

/** An object never loses a private name. */
export const hasPrivate: Rule = (path, { args: [name, object] }) => {
  if (name instanceof Late) return DECLINED;
  const { read } = name as OuterCell;
  relyOnCell(path, accessorOf, name as OuterCell, read);
  if (isEarly(object) && !isPrimitive(object) && read(object, true))
    return (rely(path, hasPrivateOf, object, read, true), true);
  const code = call(path.job.names.reference(read, "has"), [lift(path, object), literal(true)]);
  return emit(path, code, Impact.LOCAL, Type.BOOLEAN);
};

export const toBoolean: Rule = (path, { args }) =>
  applyUnary(path, "!", applyUnary(path, "!", args[0]));

/** For `String` and `Number`. */
export const convertTo =
  (types: number): Rule =>
  (path, { args }) =>
    args.length && path.is(args[0], types) ? args[0] : DECLINED;

/** For `Number.isInteger` and its like, which convert nothing. */
export const numberTest: Rule = (path, request) => {
  const [value] = request.args;
  if (!(path.typesOf(value) & Type.NUMBER)) return false;
  if (!(value instanceof Late)) return DECLINED;
  const test = emitCall(path, request, Impact.PURE, Type.BOOLEAN);
  test.implies = { subject: value, whenTrue: Type.NUMBER, whenFalse: Type.ANY };
  return derived(path, test, value);
};
