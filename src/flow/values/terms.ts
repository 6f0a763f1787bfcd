/**
 * A summary of `y = x + 1` cannot say what y is, so it keeps the term `input(x) + 1`, to be worked
 * out when x is known (Aktemur, section 4.2.4). The paper keeps sets of expressions, which can grow
 * exponentially; here the terms form a graph, and a loop is a cycle in it.
 */
import { meetFacts, operate, TYPES, UNKNOWN, type Fact } from "./facts.ts";

/** The value that a variable has on entry. */
export const INPUT = "input";
export const MEET = "meet";
/** The meet of `left`, from before a loop, and `right`, which may depend on the term itself. */
export const LOOP = "loop";

export interface Term {
  readonly operator: string;
  readonly left: Value;
  right: Value;
  /** The variable of an input. */
  readonly key: number;
  /** When it was made. In this order operands come before their term, a loop's `right` aside. */
  readonly age: number;
  /** The last call of `termsOf` that found it, which spares that a set. */
  seen: number;
  /** What it has become, while a substitution is under way. */
  image: Value;
}

export type Value = Fact | Term;

/** How much an analysis keeps of a fact. */
export type Precision = "constants" | "types" | "both";

let terms = 0;
let searches = 0;

export const term = (operator: string, left: Value, right: Value, key = 0): Term => ({
  operator,
  left,
  right,
  key,
  age: terms++,
  seen: 0,
  image: UNKNOWN,
});

export const input = (key: number): Term => term(INPUT, UNKNOWN, UNKNOWN, key);

export const isFact = (value: Value): value is Fact => value.operator === undefined;

export function narrow(known: Fact, precision: Precision): Fact {
  if (precision === "constants") return known.isConstant ? known : UNKNOWN;
  return precision === "types" && known.isConstant ? TYPES[known.type] : known;
}

export function meetValues(a: Value, b: Value, precision: Precision): Value {
  if (a === b) return a;
  if (a === UNKNOWN || b === UNKNOWN) return UNKNOWN;
  return isFact(a) && isFact(b) ? narrow(meetFacts(a, b), precision) : term(MEET, a, b);
}

export function apply(operator: string, a: Value, b: Value, precision: Precision): Value {
  const left = isFact(a) ? a : undefined;
  const right = isFact(b) ? b : undefined;
  if (precision === "constants" && (a === UNKNOWN || b === UNKNOWN)) return UNKNOWN;
  if (left && right) return narrow(operate(operator, left, right), precision);
  // If the result cannot be a constant, one operand may be enough to settle its type.
  if (precision === "types" || left?.isConstant === false || right?.isConstant === false) {
    const type = operate(operator, left ?? UNKNOWN, right ?? UNKNOWN);
    if (type !== UNKNOWN) return type;
  }
  return term(operator, a, b);
}

/** The terms that the values depend on, oldest first. */
export function termsOf(values: readonly Value[]): Term[] {
  const found: Term[] = [];
  const search = ++searches;
  function add(value: Value): void {
    if (isFact(value) || value.seen === search) return;
    value.seen = search;
    found.push(value);
  }
  values.forEach(add);
  for (const { left, right } of found) {
    add(left);
    add(right);
  }
  // Operands are found after their terms, so the reverse is nearly sorted.
  return found.reverse().sort((a, b) => a.age - b.age);
}

export const imageOf = (value: Value): Value => (isFact(value) ? value : value.image);

function update(each: Term, precision: Precision): void {
  const left = imageOf(each.left);
  const right = imageOf(each.right);
  each.image =
    each.operator === MEET
      ? meetValues(left, right, precision)
      : apply(each.operator, left, right, precision);
}

/** Goes round the loops until nothing changes. A fact can only go from constant to type to unknown. */
function iterate(order: readonly Term[], precision: Precision): void {
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    for (const each of order) {
      if (each.operator === LOOP) {
        const incoming = meetValues(imageOf(each.left), imageOf(each.right), precision);
        const image = meetValues(each.image, incoming, precision);
        isChanged ||= image !== each.image;
        each.image = image;
      } else if (each.operator !== INPUT) update(each, precision);
    }
  }
}

/** Sets the image of each term. The caller has set those of the inputs. */
export function substitute(
  order: readonly Term[],
  areInputsKnown: boolean,
  precision: Precision,
): void {
  let hasLoops = false;
  for (const each of order) {
    if (each.operator === LOOP) {
      const before = imageOf(each.left);
      hasLoops = true;
      each.image = areInputsKnown || before === UNKNOWN ? before : term(LOOP, before, UNKNOWN);
    } else if (each.operator !== INPUT) update(each, precision);
  }
  if (!hasLoops) return;
  if (areInputsKnown) return iterate(order, precision);
  for (const { operator, image, right } of order)
    if (operator === LOOP && !isFact(image)) image.right = imageOf(right);
}
