/** The operators. Early operands give an early result, and so do late ones whose facts decide it. */
import { indexOf, literal, node, type Node } from "../../tree/nodes.ts";
import { isBulky, toNative, UNFIT } from "../built-ins/native.ts";
import { UNKNOWN } from "../early/reads.ts";
import type { Machine } from "../machine.ts";
import { binary, Impact } from "../residual.ts";
import { distinct, MAX_CHOICES, ofType, oneOf, Type, TYPEOF, type Facts } from "../state/facts.ts";
import {
  isEarly,
  isEarlyObject,
  isObject,
  isOfType,
  isVirtual,
  Late,
  Temporary,
  truthOf,
  typesOf,
  type Relation,
  type Value,
} from "../state/values.ts";
import { lift, peek } from "./allocate.ts";
import { ownProperty, prototypeOf } from "./objects.ts";
import { has, lookUp, toKey } from "./properties.ts";

/** The operands are converted as in any JavaScript; the types only let TypeScript accept that. */
type Operation = (a: number, b: number) => unknown;

const BINARY: Readonly<Record<string, Operation>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a == b,
  "!=": (a, b) => a != b,
};

const UNARY: Readonly<Record<string, Operation>> = {
  "-": (a) => -a,
  "+": (a) => +a,
  "~": (a) => ~a,
};

const BOOLEAN = ofType(Type.BOOLEAN);
const MAY_BE_BIGINT = Type.BIGINT | Type.OBJECT;

function related(
  m: Machine,
  hint: string,
  value: Node,
  facts: Facts,
  relation: Relation | undefined,
  sources: Value[],
): Late {
  const late = m.compute(hint, value, Impact.PURE, facts, sources);
  late.relation = relation;
  return late;
}

/** A test that is true just if the value has one of the types. `write` gives its residual code. */
export function hasType(
  m: Machine,
  value: Value,
  types: number,
  hint: string,
  write: (operand: Node) => Node,
  isNegated = false,
): Value {
  if (isOfType(value, types) || !(typesOf(value) & types))
    return isOfType(value, types) !== isNegated;
  const operand = value as Late;
  return related(
    m,
    hint,
    write(operand.variable),
    BOOLEAN,
    { kind: "hasType", operand, types, isNegated },
    [value],
  );
}

export const isNullish = (m: Machine, value: Value, isNegated = false): Value =>
  hasType(
    m,
    value,
    Type.NULLISH,
    "isMissing",
    (operand) => binary(isNegated ? "!=" : "==", operand, literal(null)),
    isNegated,
  );

export function not(m: Machine, value: Value): Value {
  const truth = truthOf(value);
  if (truth !== undefined) return !truth;
  const operand = value as Late;
  return related(
    m,
    "test",
    node("unary", "!", [operand.variable]),
    BOOLEAN,
    { kind: "not", operand },
    [value],
  );
}

export const toBoolean = (m: Machine, value: Value): Value =>
  isOfType(value, Type.BOOLEAN) ? value : not(m, not(m, value));

export function typeOf(m: Machine, value: Value): Value {
  const names = Object.keys(TYPEOF).filter((name) => TYPEOF[name]! & typesOf(value));
  if (names.length === 1) return names[0];
  const operand = value as Late;
  return related(
    m,
    "type",
    node("unary", "typeof", [operand.variable]),
    oneOf(names),
    { kind: "typeof", operand },
    [value],
  );
}

/** V8 tests `typeof x === "number"` without making the string, but only if it is written so. */
function comparand(m: Machine, value: Value, other: Value): Node {
  const relation = value instanceof Late && typeof other === "string" ? value.relation : undefined;
  return relation?.kind === "typeof"
    ? node("unary", "typeof", [relation.operand.variable])
    : peek(m, value);
}

export function strictlyEquals(m: Machine, a: Value, b: Value, isNegated = false): Value {
  if (isEarly(a) && isEarly(b)) return (a === b) !== isNegated;
  if (a === b && !(typesOf(a) & Type.FALSY_NUMBER)) return !isNegated;
  if (!(typesOf(a) & typesOf(b))) return isNegated;
  const [late, other] = (a instanceof Late ? [a, b] : [b, a]) as [Value, Value];
  // No residual variable can hold an object that is not allocated, and no two temporaries are one.
  if (!(late instanceof Late) || isVirtual(other)) {
    if (late instanceof Late) {
      const temporary = other as Temporary;
      m.rely(temporary);
      // A variant may have borrowed a closure that is allocated outside it.
      if (temporary.closure && temporary.borrower !== undefined) m.distrust(temporary);
    }
    return isNegated;
  }
  const isConstant = isEarly(other);
  const { choices } = late.facts.value;
  if (isConstant && choices && !choices.some((choice) => choice === other)) return isNegated;
  if (typeof other === "boolean" && isOfType(late, Type.BOOLEAN))
    return other === isNegated ? not(m, late) : late;
  if (isEarlyObject(other) || typeof other === "symbol") m.compared.add(other);
  const relation: Relation | undefined = isConstant
    ? { kind: "equals", operand: late, to: other, isNegated }
    : undefined;
  return related(
    m,
    "test",
    binary(isNegated ? "!==" : "===", comparand(m, a, b), comparand(m, b, a)),
    BOOLEAN,
    relation,
    [a, b],
  );
}

/** The prototype that `instanceof` looks for, if that is all that it does. */
function soughtPrototype(m: Machine, constructor: Value): object | undefined {
  if (typeof constructor !== "function") return undefined;
  const [method] = lookUp(m, constructor, Symbol.hasInstance);
  const prototype = ownProperty(m, constructor, "prototype");
  const isPlain = method === Function.prototype[Symbol.hasInstance] && isEarlyObject(prototype);
  return isPlain ? prototype : undefined;
}

function instanceOf(m: Machine, value: Value, constructor: Value): Value {
  const prototype = soughtPrototype(m, constructor);
  if (prototype) {
    if (isOfType(value, Type.PRIMITIVE)) return false;
    for (let holder = prototypeOf(m, value); holder !== UNKNOWN; holder = prototypeOf(m, holder))
      if (holder === null || holder === prototype) return holder === prototype;
    m.compared.add(constructor);
  }
  const code = binary("instanceof", lift(m, value), (prototype ? peek : lift)(m, constructor));
  return m.compute("test", code, Impact.EFFECT, BOOLEAN, [value, constructor]);
}

/** The results for all that the operands can be, if that is few values. */
function outcomes(
  m: Machine,
  operation: Operation,
  operands: readonly Value[],
): unknown[] | undefined {
  if (operands.some((operand) => operand instanceof Late && !operand.facts.value.choices))
    return undefined;
  const [first, second = [0]] = operands.map((operand) =>
    operand instanceof Late
      ? operand.facts.value.choices!.map((choice) => (isObject(choice) ? UNFIT : choice))
      : [toNative(m, operand)],
  ) as [number[], number[]?];
  if (
    first.length * second.length > MAX_CHOICES ||
    [first, second].some((values) =>
      values.some((value: unknown) => value === UNFIT || isBulky(value)),
    )
  )
    return undefined;
  // These two can make a huge number of two small ones.
  if (
    (operation === BINARY["**"] || operation === BINARY["<<"]) &&
    second.some((value) => typeof value === "bigint" && value > 4096)
  )
    return undefined;
  try {
    return distinct(first.flatMap((a) => second.map((b) => operation(a, b))));
  } catch {
    return undefined;
  }
}

function apply(
  m: Machine,
  operation: Operation,
  operands: Value[],
  types: number,
  write: (operands: Node[]) => Node,
): Value {
  const results = outcomes(m, operation, operands);
  if (results?.length === 1) return results[0];
  const isPure = results || operands.every((operand) => isOfType(operand, Type.PLAIN));
  const code = write(operands.map((operand) => lift(m, operand)));
  return m.compute(
    types === Type.BOOLEAN ? "test" : "value",
    code,
    isPure ? Impact.PURE : Impact.EFFECT,
    results ? oneOf(results) : ofType(types),
    operands,
  );
}

function resultTypes(operator: string, a: Value, b: Value): number {
  if (/^([<>]=?|[=!]=)$/.test(operator)) return Type.BOOLEAN;
  const numeric =
    typesOf(a) & MAY_BE_BIGINT && typesOf(b) & MAY_BE_BIGINT
      ? Type.NUMBER | Type.BIGINT
      : Type.NUMBER;
  if (operator !== "+") return numeric;
  if (isOfType(a, Type.STRING) || isOfType(b, Type.STRING)) return Type.STRING;
  return (typesOf(a) | typesOf(b)) & (Type.STRING | Type.OBJECT) ? numeric | Type.STRING : numeric;
}

export function operate(m: Machine, operator: string, a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number" && operator in BINARY)
    return BINARY[operator]!(a, b);
  if (operator === "===" || operator === "!==") return strictlyEquals(m, a, b, operator === "!==");
  if (operator === "in") return has(m, b, toKey(m, a));
  if (operator === "instanceof") return instanceOf(m, a, b);
  if (operator === "==" || operator === "!=") {
    const isNegated = operator === "!=";
    if (isOfType(a, Type.NULLISH) || isOfType(b, Type.NULLISH))
      return isNullish(m, isOfType(a, Type.NULLISH) ? b : a, isNegated);
    const isOneType = [Type.STRING, Type.NUMBER, Type.BOOLEAN, Type.OBJECT].some(
      (types) => isOfType(a, types) && isOfType(b, types),
    );
    if (isOneType) return strictlyEquals(m, a, b, isNegated);
  }
  if (
    operator === "+" &&
    (a === "" || b === "") &&
    isOfType(a, Type.STRING) &&
    isOfType(b, Type.STRING)
  )
    return a === "" ? b : a;
  const result = apply(m, BINARY[operator]!, [a, b], resultTypes(operator, a, b), ([left, right]) =>
    binary(operator, left!, right!),
  );
  if (result instanceof Late && isOfType(result, Type.STRING))
    m.residual.texts.add(indexOf(result.variable));
  if (typeof result === "string" && result.length < 1000) m.builtStrings.add(result);
  return result;
}

export function operateOn(m: Machine, operator: string, value: Value): Value {
  if (operator === "!") return not(m, value);
  if (operator === "void") return undefined;
  if (operator === "typeof") return typeOf(m, value);
  if (operator === "+" && isOfType(value, Type.NUMBER)) return value;
  const types = operator === "+" ? Type.NUMBER : resultTypes(operator, value, value);
  return apply(m, UNARY[operator]!, [value], types, (operands) =>
    node("unary", operator, operands),
  );
}

/** As a template literal converts it. */
export function toText(m: Machine, value: Value): Value {
  if (isOfType(value, Type.STRING)) return value;
  const edge = node("text", "");
  return apply(
    m,
    (a) => `${a}`,
    [value],
    Type.STRING,
    ([operand]) => node("template", undefined, [edge, operand!, edge]),
  );
}

/** Joins texts one at a time, since converting each may run code. */
export const append = (m: Machine, text: Value, part: Value): Value =>
  operate(
    m,
    "+",
    text,
    isOfType(part, Type.PLAIN) && isOfType(text, Type.STRING) ? part : toText(m, part),
  );

/** `++` and `--`. Gives the old value as a number, and the new one. */
export function step(m: Machine, operator: "+" | "-", value: Value): [before: Value, after: Value] {
  if (!(typesOf(value) & MAY_BE_BIGINT) || typeof value === "bigint") {
    const before = typeof value === "bigint" ? value : operateOn(m, "+", value);
    return [before, operate(m, operator, before, typeof value === "bigint" ? 1n : 1)];
  }
  // Only the operator itself knows whether to add 1 or 1n.
  const facts = ofType(Type.NUMBER | Type.BIGINT);
  const counter = m.residual.box("counter", false, m.context.loops);
  m.residual.assign(counter, lift(m, value), Impact.ORDERED);
  const before = m.compute(
    "before",
    node("update", `x${operator}${operator}`, [counter]),
    Impact.EFFECT,
    facts,
    [value],
  );
  return [before, m.compute("after", counter, Impact.ORDERED, facts, [value])];
}
