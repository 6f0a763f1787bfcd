/** The unary and binary operators. They are done early on primitives, where that is sure to be quick. */
import { literal, node, parent, type Node } from "../../tree/nodes.ts";
import { OPERATORS, type Fold } from "../../tree/operators.ts";
import { isStandard } from "../built-ins/standard.ts";
import { isInstance } from "../hosted/protocols.ts";
import { liveDuring } from "../lower/liveness.ts";
import { binary, Impact, logical, unary } from "../residual/code.ts";
import type { Path } from "../state/path.ts";
import { isWithin, SOLE_VALUES, Type, TYPEOF } from "../state/types.ts";
import { isEarly, isEarlyObject, isPrimitive, Late, type Value } from "../state/values.ts";
import { lift } from "./allocate.ts";
import { derived, emit, exitUnless } from "./emit.ts";
import { guessTypeOf } from "./guesses.ts";
import { hasProperty } from "./properties.ts";
import { relyOnDifference, relyOnMark } from "./reliance.ts";
import { Call, DECLINED } from "./requests.ts";
import { isVirtual } from "./temporaries.ts";

/** The unary operators that only lowered code has. */
const CONVERSIONS: Record<string, Fold> = { text: (a) => `${a}`, numeric: (a) => -(-a) };

/** No longer string is made early. */
export const MAX_STRING = 100_000;
/** Even a power of two such numbers is quick to work out. */
const MAX_BIGINT = 1024n;

export const isModest = (value: unknown): boolean =>
  typeof value === "string"
    ? value.length <= MAX_STRING
    : typeof value !== "bigint" || (value <= 2n ** 256n && value >= -(2n ** 256n));

const lengthOf = (value: unknown): number => (typeof value === "string" ? value.length : 0);

function fold(path: Path, operator: string, operate: Fold, left: Value, right?: Value): Value {
  if (!isPrimitive(left) || !isPrimitive(right) || !isModest(left) || !isModest(right))
    return DECLINED;
  const explodes = typeof right === "bigint" && /^(\*\*|<<|>>)$/.test(operator);
  if (explodes && (right > MAX_BIGINT || right < -MAX_BIGINT)) return DECLINED;
  // Engines round it differently.
  if (operator === "**" && typeof left !== "bigint" && path.job.ledger) return DECLINED;
  // Comparing a string with a bigint parses it, which is not linear.
  if (typeof left === "bigint" || typeof right === "bigint")
    if (lengthOf(left) + lengthOf(right) > 100) return DECLINED;
  path.job.budget.steps += (lengthOf(left) + lengthOf(right)) >> 4;
  try {
    return operate(left as number, right as number);
  } catch {
    return DECLINED;
  }
}

/** A test whose outcome depends on the type alone. `code` is asked for only if that leaves it open. */
export function testType(
  path: Path,
  value: Value,
  types: number,
  code: (operand: Node) => Node,
  impact: Impact = Impact.PURE,
): Value {
  const actual = path.typesOf(value);
  if (!(actual & types) || isWithin(actual, types)) return (actual & types) !== 0;
  const test = emit(path, code(lift(path, value)), impact, Type.BOOLEAN, "test");
  test.implies = { subject: value as Late, whenTrue: types, whenFalse: ~types };
  return derived(path, test, value);
}

function not(path: Path, value: Value): Value {
  const truth = path.truthOf(value);
  if (truth !== undefined) return !truth;
  const test = emit(path, unary("!", lift(path, value)), Impact.PURE, Type.BOOLEAN, "test");
  test.implies = { subject: value as Late, whenTrue: Type.FALSY, whenFalse: Type.TRUTHY };
  return derived(path, test, value);
}

function isTestedOften({ activation: { routine }, pc }: Path): boolean {
  const { op, operands } = routine.instructions[pc + 1]!;
  const { to } = routine.instructions[pc]!;
  return op !== "binary" || !operands.includes(to) || liveDuring(routine, pc + 1).includes(to);
}

function typeOf(path: Path, value: Value): Value {
  if (isEarly(value)) return typeof value;
  for (const [name, types] of TYPEOF) if (path.is(value, types)) return name;
  const late = emit(path, unary("typeof", lift(path, value)), Impact.PURE, Type.STRING, "type");
  late.typeOf = value as Late;
  // One test then does for all those of a `switch`.
  const likely = isTestedOften(path) && guessTypeOf(path);
  if (TYPEOF.get(likely)! & path.typesOf(value))
    return (exitUnless(path, areSame(path, late, likely) as Late), likely);
  return derived(path, late, value);
}

function step(path: Path, operator: string, operand: Node, isNumber: boolean): Late {
  const by = (one: number | bigint): Node => binary(operator[0]!, operand, literal(one));
  if (isNumber) return emit(path, by(1), Impact.PURE, Type.NUMBER);
  const isBig = binary("===", unary("typeof", operand), literal("bigint"));
  return emit(
    path,
    parent("conditional", isBig, by(1n), by(1)),
    Impact.PURE,
    Type.NUMBER | Type.BIGINT,
  );
}

export function applyUnary(path: Path, operator: string, value: Value): Value {
  if (operator === "!") return not(path, value);
  if (operator === "void") return undefined;
  if (operator === "typeof") return typeOf(path, value);
  if (operator === "nullish") {
    const is = (operand: Node, one: null | undefined): Node => binary("===", operand, literal(one));
    return testType(path, value, Type.NULLISH, (x) => logical("||", is(x, null), is(x, undefined)));
  }
  const folded = fold(path, operator, OPERATORS[`u${operator}`] ?? CONVERSIONS[operator]!, value);
  if (folded !== DECLINED) return folded;
  const types = path.typesOf(value);
  if (operator === "text" && isWithin(types, Type.STRING)) return value;
  if (operator === "numeric" && isWithin(types, Type.NUMBER | Type.BIGINT)) return value;
  const operand = lift(path, value);
  const isPlain = isWithin(types, Type.PLAIN);
  if (operator === "++" || operator === "--")
    return derived(path, step(path, operator, operand, isPlain), value);
  const impact = isPlain ? Impact.PURE : Impact.EFFECT;
  if (operator === "text") {
    const code = parent("template", node("text", ""), operand, node("text", ""));
    return derived(path, emit(path, code, impact, Type.STRING), value);
  }
  const numeric = isPlain ? unary("+", operand) : unary("-", unary("-", operand));
  const code = operator === "numeric" ? numeric : unary(operator, operand);
  const result = isPlain || operator === "+" ? Type.NUMBER : Type.NUMBER | Type.BIGINT;
  return derived(path, emit(path, code, impact, result), value);
}

export function areSame(path: Path, left: Value, right: Value): Value {
  if (!(left instanceof Late) && !(right instanceof Late)) {
    path.job.budget.steps += lengthOf(left) >> 6;
    relyOnDifference(path, left, [right]);
    return left === right;
  }
  const [late, other] = left instanceof Late ? [left, right] : [right as Late, left];
  const [types, otherTypes] = [path.typesOf(late), path.typesOf(other)];
  if (isVirtual(path, other) || !(types & otherTypes)) return false;
  if (late === other && !(types & Type.FALSY_NUMBER)) return true;
  const code = (): Node => binary("===", lift(path, left), lift(path, right));
  if (late.typeOf && isEarly(other))
    return testType(path, late.typeOf, TYPEOF.get(other) ?? 0, code);
  if (isEarly(other) && SOLE_VALUES.has(otherTypes)) return testType(path, late, otherTypes, code);
  const test = emit(path, code(), Impact.PURE, Type.BOOLEAN, "test");
  const equals = isEarly(other) && other !== 0 ? { value: other } : undefined;
  test.implies = { subject: late, whenTrue: otherTypes, whenFalse: Type.ANY, equals };
  return derived(path, test, left, right);
}

/** Where `==` converts nothing. */
function areEqual(path: Path, left: Value, right: Value): Value {
  const [first, second] = [path.typesOf(left), path.typesOf(right)];
  if (isWithin(first, Type.NULLISH) || isWithin(second, Type.NULLISH)) {
    const tested = isWithin(first, Type.NULLISH) ? right : left;
    return testType(path, tested, Type.NULLISH, (operand) => binary("==", operand, literal(null)));
  }
  const isAlike = [Type.OBJECT, Type.STRING, Type.NUMBER, Type.BOOLEAN].some((types) =>
    isWithin(first | second, types),
  );
  return isAlike ? areSame(path, left, right) : DECLINED;
}

function instanceOf(path: Path, value: Value, type: Value): Value {
  const isUsual = typeof type === "function" && isStandard(type) && "prototype" in type;
  if (isUsual && path.is(value, Type.PRIMITIVE)) return false;
  if (value instanceof Late && !path.is(value, Type.PRIMITIVE)) return DECLINED;
  if (isUsual) return new Call(Object.prototype.isPrototypeOf, type.prototype, [value]);
  return isEarlyObject(type) && relyOnMark(path, type)
    ? new Call(isInstance, undefined, [value, type])
    : DECLINED;
}

function resultOf(operator: string, left: number, right: number): number {
  if (/^([<>]=?|[=!]=|instanceof)$/.test(operator)) return Type.BOOLEAN;
  const mayBeBig = Type.BIGINT | Type.OBJECT;
  const numeric = Type.NUMBER | (left & mayBeBig && right & mayBeBig ? Type.BIGINT : 0);
  if (operator !== "+") return numeric;
  if (isWithin(left, Type.STRING) || isWithin(right, Type.STRING)) return Type.STRING;
  return (left | right) & (Type.STRING | Type.OBJECT) ? numeric | Type.STRING : numeric;
}

function applyKnown(path: Path, operator: string, left: Value, right: Value): Value {
  if (operator === "===") return areSame(path, left, right);
  if (operator === "!==") return not(path, areSame(path, left, right));
  if (operator === "in") return hasProperty(path, left, right);
  if (operator === "instanceof") return instanceOf(path, left, right);
  if (operator === "==" || operator === "!=") relyOnDifference(path, left, [right]);
  const folded = fold(path, operator, OPERATORS[operator]!, left, right);
  if (folded !== DECLINED) return folded;
  if (operator === "==" || operator === "!=") {
    const equal = areEqual(path, left, right);
    return equal === DECLINED || operator === "==" ? equal : not(path, equal);
  }
  if (operator !== "+" || !path.is(left, Type.STRING) || !path.is(right, Type.STRING))
    return DECLINED;
  return left === "" ? right : right === "" ? left : DECLINED;
}

export function applyBinary(path: Path, operator: string, left: Value, right: Value): Value {
  const known = applyKnown(path, operator, left, right);
  if (known !== DECLINED) return known;
  const [first, second] = [path.typesOf(left), path.typesOf(right)];
  const code = binary(operator, lift(path, left), lift(path, right));
  const isPure = operator !== "instanceof" && isWithin(first | second, Type.PLAIN);
  const late = emit(
    path,
    code,
    isPure ? Impact.PURE : Impact.EFFECT,
    resultOf(operator, first, second),
  );
  if (operator === "instanceof" && left instanceof Late && isStandard(right))
    late.implies = { subject: left, whenTrue: Type.OBJECT, whenFalse: Type.ANY };
  return derived(path, late, left, right);
}
