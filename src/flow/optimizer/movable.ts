/** The expressions that may be shared or moved: operators whose operands are known primitives. */
import { isOperation, type Node } from "../../tree/nodes.ts";
import { Expressions } from "../framework/expressions.ts";
import { UNKNOWN } from "../values/facts.ts";
import type { Subject } from "./rewrite.ts";

/** Whether the node itself qualifies. Its operands must too. */
export function isMovable(subject: Subject, at: Node): boolean {
  if (at.kind === "literal") return true;
  if (at.kind === "variable") return subject.factOf(at) !== UNKNOWN;
  return isOperation(at) && subject.isArithmetic(at);
}

/** Whether one of the subject's `arithmetic` expressions occurs twice. If none does, none can be shared. */
export function hasRepeats({ arithmetic, instance }: Subject): boolean {
  const expressions = new Expressions();
  const found = [...arithmetic].flatMap((at) => expressions.of(at, instance) ?? []);
  return new Set(found).size < found.length;
}
