/** What can be known of a value: which primitive it is, or its type, or nothing. */
import type { Primitive } from "../../tree/nodes.ts";
import { OPERATORS } from "../../tree/operators.ts";

export type PrimitiveType = "number" | "string" | "boolean" | "bigint" | "unknown";

export interface Fact {
  readonly operator: undefined;
  /** `null` and `undefined` are constants of an unknown type. */
  readonly type: PrimitiveType;
  readonly isConstant: boolean;
  readonly value: Primitive;
}

const fact = (type: PrimitiveType, isConstant: boolean, value?: Primitive): Fact => ({
  operator: undefined,
  type,
  isConstant,
  value,
});

export const TYPES: Record<PrimitiveType, Fact> = {
  number: fact("number", false),
  string: fact("string", false),
  boolean: fact("boolean", false),
  bigint: fact("bigint", false),
  unknown: fact("unknown", false),
};

export const { number: NUMBER, string: STRING, boolean: BOOLEAN, unknown: UNKNOWN } = TYPES;

export const constant = (value: Primitive): Fact =>
  fact(
    value === undefined || value === null ? "unknown" : (typeof value as PrimitiveType),
    true,
    value,
  );

/** Gives `a` itself if `b` adds nothing. */
export function meetFacts(a: Fact, b: Fact): Fact {
  if (a.isConstant && b.isConstant && Object.is(a.value, b.value)) return a;
  return a.type === b.type ? TYPES[a.type] : UNKNOWN;
}

/** Repeated squaring or doubling would otherwise use up the memory. */
const LONGEST_STRING = 1024;
const LARGEST_BIGINT = 1n << 256n;

const COMPARISON = new Set(["<", ">", "<=", ">=", "==", "!=", "===", "!==", "u!"]);
const BIGINT_SAFE = new Set(["+", "-", "*", "&", "|", "^", "u-", "u~", "u++", "u--"]);

export const isComparison = (operator: string): boolean => COMPARISON.has(operator);

/** Strings and BigInts have a largest size, past which an operator that makes them grow throws. */
export function mayOverflow(operator: string, { type, isConstant }: Fact): boolean {
  if (isConstant) return false;
  return type === "string" ? operator === "+" : type === "bigint" && BIGINT_SAFE.has(operator);
}

/** Whether applying the operator can neither throw nor run other code, overflow aside. */
export function isHarmless(operator: string, a: Fact, b: Fact): boolean {
  if (operator === "===" || operator === "!==" || operator === "u!") return true;
  if (operator === "utypeof" || operator === "uvoid") return true;
  if (a === UNKNOWN || b === UNKNOWN || operator === "in" || operator === "instanceof")
    return false;
  if ((a.type !== "bigint" && b.type !== "bigint") || COMPARISON.has(operator)) return true;
  return a.type === b.type && BIGINT_SAFE.has(operator);
}

/** The type of the result, if there is a result. */
function resultType(operator: string, a: Fact, b: Fact): Fact {
  if (operator === "+") {
    if (a.type === "string" || b.type === "string") return STRING;
    if (a === UNKNOWN || b === UNKNOWN) return UNKNOWN;
  } else if (operator === "u+" || operator === ">>>") return NUMBER;
  else if (operator === "utypeof") return STRING;
  else if (COMPARISON.has(operator) || operator === "in" || operator === "instanceof")
    return BOOLEAN;
  if (a.type === "bigint" && b.type === "bigint") return TYPES.bigint;
  // One operand that is not a BigInt is enough, since mixing them throws.
  const isNumeric = (operand: Fact): boolean => operand !== UNKNOWN && operand.type !== "bigint";
  return isNumeric(a) || isNumeric(b) ? NUMBER : UNKNOWN;
}

/** A unary operator is written with a `u` before it, and gets its operand twice. */
export function operate(operator: string, a: Fact, b: Fact): Fact {
  const fold = a.isConstant && b.isConstant && isHarmless(operator, a, b) && OPERATORS[operator];
  if (fold) {
    const value = fold(a.value as number, b.value as number) as Primitive;
    const isKept =
      typeof value === "string"
        ? value.length <= LONGEST_STRING
        : typeof value === "bigint"
          ? value < LARGEST_BIGINT && value > -LARGEST_BIGINT
          : // Engines round powers differently.
            operator !== "**" || (Number.isSafeInteger(value) && Number.isInteger(b.value));
    if (isKept) return constant(value);
  }
  return resultType(operator, a, b);
}
