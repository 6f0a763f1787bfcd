/** What operators give, and when they and calls must throw. */
import { CallFlag, flagsOf, textOf, type Node } from "../../tree/nodes.ts";
import { Op, type Step } from "../framework/steps.ts";
import { isComparison } from "../values/facts.ts";
import { operatorOf } from "../values/propagation.ts";
import {
  ANY,
  conversion,
  convert,
  exactly,
  isWithin,
  join,
  NOTHING,
  NULLISH,
  Type,
  type Estimate,
  type Types,
} from "./estimates.ts";

const NUMERIC: Types = Type.NUMBER | Type.BIGINT;
const NEVER_BIGINT: Types = ANY & ~Type.BIGINT & ~Type.OBJECT;

const toNumeric = (type: Types): Types =>
  type === Type.OBJECT ? NUMERIC : type === Type.BIGINT ? type : Type.NUMBER;

const AS_NUMERIC = conversion(toNumeric);
const AS_ADDED = conversion((type) => {
  if (type === Type.STRING) return type;
  return toNumeric(type) | (type === Type.OBJECT ? Type.STRING : 0);
});

const FIXED_RESULTS: Record<string, Types | undefined> = {
  in: Type.BOOLEAN,
  instanceof: Type.BOOLEAN,
  utypeof: Type.STRING,
  uvoid: Type.UNDEFINED,
  "u+": Type.NUMBER,
  ">>>": Type.NUMBER,
};

/** What a `CALL` or a `COMPUTE` step may fail on: the callee if there is one, or the operands. */
export const operandsOf = ({ op, node, value }: Step): readonly Node[] =>
  op === Op.COMPUTE ? node.children : op === Op.CALL && value ? [value] : [];

export function resultOf(operation: Node, operands: readonly Estimate[]): Estimate {
  const operator = operatorOf(operation);
  const fixed = isComparison(operator) ? Type.BOOLEAN : FIXED_RESULTS[operator];
  if (fixed) return exactly(fixed);
  if (operands.includes(NOTHING)) return NOTHING;
  if (operator !== "+") {
    // Mixing a BigInt and a number throws, so any one operand tells which the result is.
    const results = operands.map((operand) => convert(operand, AS_NUMERIC));
    if (results.includes(exactly(Type.NUMBER))) return exactly(Type.NUMBER);
    return results.find(({ types }) => !types) ?? results.reduce(join);
  }
  if (operands.some((operand) => isWithin(operand, Type.STRING))) return exactly(Type.STRING);
  return operands.map((operand) => convert(operand, AS_ADDED)).reduce(join);
}

const isPrimitive = (types: Types): boolean => types !== 0 && !(types & Type.OBJECT);

const describe = (types: Types): string =>
  Object.entries(Type)
    .filter(([, type]) => type & types)
    .map(([name, type]) => (type & NULLISH ? "" : "a ") + name.toLowerCase())
    .join(" or ");

function whyCallThrows(call: Node, callee: Types): string | undefined {
  if (call.kind === "call" && flagsOf(call) & CallFlag.OPTIONAL) callee &= ~NULLISH;
  return isPrimitive(callee) ? `This calls ${describe(callee)}` : undefined;
}

/** Why a call or an operator must throw for these operands, if it must. */
export function whyThrows(at: Node, [a = 0, b = 0]: readonly Types[]): string | undefined {
  if (at.kind !== "unary" && at.kind !== "binary") return whyCallThrows(at, a);
  const operator = textOf(at);
  const [isBig, isOtherBig] = [a === Type.BIGINT, b === Type.BIGINT];
  if (at.kind === "unary")
    return isBig && operator === "+" ? "Unary `+` throws for a BigInt" : undefined;
  if (operator === "in" || operator === "instanceof")
    return isPrimitive(b) ? `\`${operator}\` needs an object, not ${describe(b)}` : undefined;
  if (operator === ">>>" && (isBig || isOtherBig)) return "`>>>` throws for a BigInt";
  const other = isBig ? b : a;
  if (isBig === isOtherBig || isComparison(operator) || !other || other & ~NEVER_BIGINT)
    return undefined;
  if (operator === "+" && other & Type.STRING) return undefined;
  return `\`${operator}\` cannot mix a BigInt and ${describe(other)}`;
}
