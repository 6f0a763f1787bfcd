/**
 * Reads a variable in place of an expression whose value it still holds.
 *
 *     const u = a * 7; return u + a * 7;   →   const u = a * 7; return u + u;
 *
 * The variable never changes, and all that follows it in its block runs after it. So it holds the
 * value until one of the operands is assigned, further down or anywhere in a loop that begins later.
 */
import { indexOf, isBoundary, isLoop, isOperation, NONE, type Node } from "../../tree/nodes.ts";
import { forEachAssigned, forEachTarget, isStore } from "../../tree/scopes.ts";
import { Expressions, type Expression } from "../framework/expressions.ts";
import { isMovable, repeatedIn } from "./movable.ts";
import { mapChildren, Subject } from "./rewrite.ts";
import type { Usage } from "./survey.ts";

interface Holder {
  readonly key: number;
  /** How many stores the walk had passed at its declaration. */
  readonly since: number;
}

/** Whether a store in it can run before code that is written earlier, such as a `default` clause. */
const runsOutOfOrder = (at: Node): boolean =>
  isLoop(at) || at.kind === "switch" || (isStore(at) && at.children[0]!.kind !== "variable");

/** The variable that can replace each expression. */
function findReusable(subject: Subject): Map<Node, number> {
  const reusable = new Map<Node, number>();
  const expressions = new Expressions();
  const { instance } = subject;
  const lastStores: number[] = [];
  let stores = 0;
  let holders = new Map<Expression, Holder>();
  /** The expressions in `holders`, in the order of their declarations. */
  const held: Expression[] = [];

  const noteStore = (variable: Node): number => (lastStores[indexOf(variable)] = ++stores);
  const isOfPrimitives = (at: Node): boolean =>
    isMovable(subject, at) && at.children.every(isOfPrimitives);

  function isReplaced(at: Node): boolean {
    const expression = holders.size > 0 && isOperation(at) && expressions.of(at, instance);
    const holder = expression && holders.get(expression);
    if (!holder || expression.variables.some((key) => lastStores[key]! > holder.since))
      return false;
    reusable.set(at, holder.key);
    return true;
  }

  function hold(variable: Node, value: Node): void {
    if (!isOperation(value) || reusable.has(value) || !subject.canStandIn(variable)) return;
    const expression = isOfPrimitives(value) && expressions.of(value, instance);
    if (!expression) return;
    holders.set(expression, { key: indexOf(variable), since: stores });
    held.push(expression);
  }

  function visit(at: Node): void {
    if (isReplaced(at)) return;
    const { kind, children } = at;
    const outer = holders;
    const heldBefore = held.length;
    // A function may be called before the declaration, or after an operand has changed.
    if (isBoundary(at)) holders = new Map();
    else if (runsOutOfOrder(at)) forEachAssigned(at, noteStore);
    for (const child of children) {
      visit(child);
      // What the head of a `for` declares comes before the stores of every iteration but the first.
      if (kind === "for" && child.kind === "declare") forEachAssigned(at, noteStore);
    }
    if (isStore(at)) forEachTarget(children[0]!, noteStore);
    if (kind === "declarator") hold(children[0]!, children[1]!);
    else if (kind !== "declare") while (held.length > heldBefore) holders.delete(held.pop()!);
    holders = outer;
  }

  visit(subject.tree.root);
  return reusable;
}

export function reuseVariables(subject: Subject): void {
  const isHeld = ({ declarator }: Usage): boolean =>
    subject.arithmetic.has(declarator?.children[1] ?? NONE);
  if (!subject.usages.some(isHeld) || !repeatedIn(subject).length) return;
  const reusable = findReusable(subject);
  const visit = (at: Node): Node =>
    reusable.has(at) ? subject.mention(reusable.get(at)!, at) : mapChildren(at, visit);
  if (reusable.size) subject.rewrite(visit);
}
