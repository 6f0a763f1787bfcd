/** What constants and types share: a representation that maps each variable to a fact or a term. */
import type { Storage, Transfers } from "../framework/analysis.ts";
import { keyIn, plugAt, valueAt, type Frame } from "../framework/program.ts";
import { DISTURBED, type Step } from "../framework/steps.ts";
import { Table, type Entries } from "../framework/table.ts";
import { isPrimitive, textOf, type Node } from "../tree/nodes.ts";
import { BOOLEAN, constant, STRING, UNKNOWN, type Fact } from "./facts.ts";
import { parseValues, writeValues } from "./pack-values.ts";
import {
  apply,
  imageOf,
  input,
  INPUT,
  isFact,
  LOOP,
  meetValues,
  narrow,
  substitute,
  term,
  termsOf,
} from "./terms.ts";
import type { Precision, Term, Value } from "./terms.ts";

/** Evaluation is recursive, and a sum can be as deep as it is long. */
const MAX_DEPTH = 100;

const UNARY = new Map(
  ["+", "-", "~", "!", "++", "--", "typeof", "void"].map((name) => [name, `u${name}`]),
);

/** The name by which `operate` knows a node's operator. */
export const operatorOf = (at: Node): string =>
  at.kind === "unary" ? UNARY.get(textOf(at))! : textOf(at);

export interface Propagation extends Transfers<Value>, Storage<Value> {
  valueOf(state: Table<Value>, key: number): Value;
  /** The value of a part of the step's expression. */
  evaluate(state: Table<Value>, step: Step, at: Node, frame: Frame): Value;
}

/** `given` has what is known of a variable without any assignment, and overrides none. */
export function propagation(
  precision: Precision,
  given?: (key: number) => Fact | undefined,
): Propagation {
  const known = (fact: Fact): Fact => narrow(fact, precision);
  const entering = (state: Table<Value>, key: number): Value =>
    state.isAbsolute ? (given?.(key) ?? UNKNOWN) : input(key);
  const valueOf = (state: Table<Value>, key: number): Value =>
    state.get(key) ?? entering(state, key);

  /** Without a state, the variables are unknown. */
  function walk(at: Node, frame: Frame, state: Table<Value> | undefined, depth: number): Value {
    for (;;) {
      if (at.kind === "hole") at = (frame = plugAt(frame, at)!).description.root;
      else if (at.kind === "sequence" || (at.kind === "assign" && at.detail === "="))
        at = at.children.at(-1)!;
      else break;
    }
    const { kind, children } = at;
    if (kind === "variable") return state ? valueOf(state, keyIn(frame, at)) : UNKNOWN;
    if (kind === "literal") return known(constant(at.detail));
    if (kind === "value") {
      const value = valueAt(frame, at);
      return isPrimitive(value) ? known(constant(value)) : UNKNOWN;
    }
    if (kind === "template" || kind === "probe") return known(STRING);
    if (kind === "delete") return known(BOOLEAN);
    if (depth++ === MAX_DEPTH) return UNKNOWN;
    if (kind === "unary") {
      if (at.detail === "void") return known(constant(undefined));
      const operand = walk(children[0]!, frame, state, depth);
      return apply(operatorOf(at), operand, operand, precision);
    }
    if (kind !== "binary" && kind !== "logical" && kind !== "conditional") return UNKNOWN;
    const left = walk(children[children.length - 2]!, frame, state, depth);
    const right = walk(children[children.length - 1]!, frame, state, depth);
    return kind === "binary"
      ? apply(textOf(at), left, right, precision)
      : meetValues(left, right, precision);
  }

  function evaluate(state: Table<Value>, { flags, holes }: Step, at: Node, frame: Frame): Value {
    const isDisturbed =
      flags & DISTURBED || holes?.some((position) => frame.plugs[position]?.assigns);
    return walk(at, frame, isDisturbed ? undefined : state, 0);
  }

  const orderOf = (entries: Entries<Value>): Term[] =>
    (entries.derived ??= termsOf(entries.values)) as Term[];
  const meetAbsolute = (a: Value = UNKNOWN, b: Value = UNKNOWN): Value =>
    meetValues(a, b, precision);
  const meetRelative = (a: Value | undefined, b: Value | undefined, key: number): Value =>
    meetValues(a ?? input(key), b ?? input(key), precision);

  return {
    evaluates: true,
    valueOf,
    evaluate,
    assign: (state, key, step, frame) =>
      state.set(key, step.value ? evaluate(state, step, step.value, frame) : UNKNOWN),
    disturbedBy: "writes",
    disturb: (state, key) => state.set(key, UNKNOWN),
    merge: (own, other, merged) =>
      own.merge(other, own.isAbsolute ? meetAbsolute : meetRelative, merged),

    extend(state, next, frame) {
      const { keys, values } = next;
      const order = orderOf(next);
      let areInputsKnown = true;
      for (const each of order) {
        if (each.operator !== INPUT) continue;
        each.image = valueOf(state, frame ? frame.keys[each.key]! : each.key);
        areInputsKnown &&= isFact(each.image);
      }
      substitute(order, areInputsKnown, precision);
      for (let at = 0; at < keys.length; at++)
        state.set(frame ? frame.keys[keys[at]!]! : keys[at]!, imageOf(values[at]!));
    },

    repeat(body) {
      const entries = body.entries();
      const head = new Table<Value>();
      const loops = entries.keys.map((key, at) => {
        const loop = entries.values[at] === UNKNOWN ? undefined : term(LOOP, input(key), UNKNOWN);
        head.set(key, loop ?? UNKNOWN);
        return loop;
      });
      const order = orderOf(entries);
      for (const each of order) if (each.operator === INPUT) each.image = valueOf(head, each.key);
      substitute(order, false, precision);
      loops.forEach((loop, at) => loop && (loop.right = imageOf(entries.values[at]!)));
      return head;
    },

    write: ({ values }, out) => writeValues(values, out),
    parse: (reader, keys) => parseValues(reader, keys.length),
  };
}
