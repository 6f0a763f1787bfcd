/** Facts and terms in a stored summary: first the terms, oldest first, and then the values. */
import type { Reader, Writer } from "../../tree/packing.ts";
import { constant, TYPES, UNKNOWN } from "./facts.ts";
import { input, INPUT, isFact, LOOP, term, termsOf, type Term, type Value } from "./terms.ts";

// A value is one of these, a constant, or the number of a term.
const TYPE_LIST = Object.values(TYPES);
const CONSTANT = TYPE_LIST.length;
const FIRST_TERM = CONSTANT + 1;

export function writeValues(values: readonly Value[], out: Writer): void {
  const order = termsOf(values);
  const numbers = new Map(order.map((each, at) => [each, FIRST_TERM + at]));

  function write(value: Value): void {
    if (!isFact(value)) return out.number(numbers.get(value)!);
    out.number(value.isConstant ? CONSTANT : TYPE_LIST.indexOf(value));
    if (value.isConstant) out.literal(value.value);
  }

  out.list(order, ({ operator, key, left, right }) => {
    out.string(operator);
    if (operator === INPUT) return out.number(key);
    write(left);
    if (operator !== LOOP) write(right);
  });
  for (const { operator, right } of order) if (operator === LOOP) write(right);
  values.forEach(write);
}

export function parseValues(reader: Reader, count: number): Value[] {
  const order: Term[] = [];

  function parse(): Value {
    const code = reader.number();
    return code === CONSTANT
      ? constant(reader.literal())
      : (TYPE_LIST[code] ?? order[code - FIRST_TERM]!);
  }

  for (let left = reader.number(); left > 0; left--) {
    // As a property name it is interned, which makes comparing it quick.
    const [operator] = Object.keys({ [reader.string()]: true }) as [string];
    if (operator === INPUT) order.push(input(reader.number()));
    else order.push(term(operator, parse(), operator === LOOP ? UNKNOWN : parse()));
  }
  for (const each of order) if (each.operator === LOOP) each.right = parse();
  return Array.from({ length: count }, parse);
}
