/** The expressions that may be shared or moved: operators whose operands are known primitives. */
import { isOperation, type Node } from "../../tree/nodes.ts";
import { Expressions, type Expression } from "../framework/expressions.ts";
import { UNKNOWN } from "../values/facts.ts";
import type { Subject } from "./rewrite.ts";

/** Whether the node itself qualifies. Its operands must too. */
export function isMovable(subject: Subject, at: Node): boolean {
  if (at.kind === "literal") return true;
  if (at.kind === "variable") return subject.factOf(at) !== UNKNOWN;
  return isOperation(at) && subject.isArithmetic(at);
}

/** Those of the subject's `arithmetic` expressions that occur more than once. No other can be shared. */
export function repeatedIn({ arithmetic, instance }: Subject): Expression[] {
  const expressions = new Expressions();
  const seen = new Set<Expression>();
  return Array.from(arithmetic)
    .flatMap((at) => expressions.of(at, instance) ?? [])
    .filter((expression) => seen.has(expression) || !seen.add(expression));
}
