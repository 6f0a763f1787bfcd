/** What constants and types share: a representation that maps each variable to a fact or a term. */
import { keyIn, plugAt, valueAt } from "../../tree/instances.ts";
import { isPrimitive, textOf, type Node } from "../../tree/nodes.ts";
import type { Transfers } from "../framework/analysis.ts";
import { renameKey, type Instance } from "../framework/program.ts";
import { StepFlag, type Step } from "../framework/steps.ts";
import { Table, type Entries } from "../framework/table.ts";
import { BOOLEAN, constant, STRING, UNKNOWN, type Fact } from "./facts.ts";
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
  type Precision,
  type Term,
  type Value,
} from "./terms.ts";

/** Evaluation is recursive, and a sum can be as deep as it is long. */
const MAX_DEPTH = 100;

const UNARY = new Map(
  ["+", "-", "~", "!", "++", "--", "typeof", "void"].map((name) => [name, `u${name}`]),
);

/** The name by which `operate` knows a node's operator. */
export const operatorOf = (at: Node): string =>
  at.kind === "unary" ? UNARY.get(textOf(at))! : textOf(at);

export interface Propagation extends Transfers<Value> {
  valueOf(state: Table<Value>, key: number): Value;
  /** The value of a part of the step's expression. */
  evaluate(state: Table<Value>, step: Step, at: Node, instance: Instance): Value;
}

/** `given` has what is known of a variable when a function starts, such as a constant from further out. */
export function propagation(
  precision: Precision,
  given?: (key: number) => Fact | undefined,
): Propagation {
  const known = (fact: Fact): Fact => narrow(fact, precision);
  const entering = (state: Table<Value>, key: number): Value =>
    state.isAbsolute ? (given?.(key) ?? UNKNOWN) : input(key);
  const valueOf = (state: Table<Value>, key: number): Value =>
    state.get(key) ?? entering(state, key);

  /** The value of an expression. Without a state, its variables are unknown. */
  function walk(
    at: Node,
    instance: Instance,
    state: Table<Value> | undefined,
    depth: number,
  ): Value {
    for (;;) {
      if (at.kind === "hole") at = (instance = plugAt(instance, at)!).description.root;
      else if (at.kind === "sequence" || (at.kind === "assign" && at.detail === "="))
        at = at.children.at(-1)!;
      else break;
    }
    const { kind, children } = at;
    if (kind === "variable") return state ? valueOf(state, keyIn(instance, at)) : UNKNOWN;
    if (kind === "literal") return known(constant(at.detail));
    if (kind === "value") {
      const value = valueAt(instance, at);
      return isPrimitive(value) ? known(constant(value)) : UNKNOWN;
    }
    if (kind === "template" || kind === "probe") return known(STRING);
    if (kind === "delete") return known(BOOLEAN);
    if (depth++ === MAX_DEPTH) return UNKNOWN;
    if (kind === "unary") {
      if (at.detail === "void") return known(constant(undefined));
      const operand = walk(children[0]!, instance, state, depth);
      return apply(operatorOf(at), operand, operand, precision);
    }
    if (kind !== "binary" && kind !== "logical" && kind !== "conditional") return UNKNOWN;
    const left = walk(children[children.length - 2]!, instance, state, depth);
    const right = walk(children[children.length - 1]!, instance, state, depth);
    return kind === "binary"
      ? apply(textOf(at), left, right, precision)
      : meetValues(left, right, precision);
  }

  function evaluate(
    state: Table<Value>,
    { flags, holes }: Step,
    at: Node,
    instance: Instance,
  ): Value {
    const isDisturbed =
      flags & StepFlag.DISTURBED || holes?.some((position) => instance.plugs[position]?.assigns);
    return walk(at, instance, isDisturbed ? undefined : state, 0);
  }

  const orderOf = (entries: Entries<Value>): Term[] =>
    (entries.derived ??= termsOf(entries.values)) as Term[];
  const meetAbsolute = (a: Value = UNKNOWN, b: Value = UNKNOWN): Value =>
    meetValues(a, b, precision);
  const meetRelative = (a: Value | undefined, b: Value | undefined, key: number): Value =>
    meetValues(a ?? input(key), b ?? input(key), precision);

  return {
    evaluates: "assignments",
    valueOf,
    evaluate,
    assign: (state, key, step, instance) =>
      state.set(key, step.value ? evaluate(state, step, step.value, instance) : UNKNOWN),
    disturbedBy: "writes",
    disturb: (state, key) => state.set(key, UNKNOWN),
    merge: (own, other, merged) =>
      own.merge(other, own.isAbsolute ? meetAbsolute : meetRelative, merged),

    extend(state, next, instance) {
      const { keys, values } = next;
      const order = orderOf(next);
      let areInputsKnown = true;
      for (const each of order) {
        if (each.operator !== INPUT) continue;
        each.image = valueOf(state, renameKey(instance, each.key));
        areInputsKnown &&= isFact(each.image);
      }
      substitute(order, areInputsKnown, precision);
      for (let at = 0; at < keys.length; at++)
        state.set(renameKey(instance, keys[at]!), imageOf(values[at]!));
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
  };
}
