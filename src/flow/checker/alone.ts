/** Checks a template by itself, for the mistakes that no plug could mend. */
import { indexOf, isConstant, type Node, type Tree } from "../../tree/nodes.ts";
import { describeTree } from "../framework/describe.ts";
import { Op, type Step } from "../framework/steps.ts";
import { suspectsForAnyPlugs, type Kind } from "./answers.ts";
import { ANY, Type, type Types } from "./estimates.ts";
import { operandsOf } from "./operations.ts";
import { outlineOf } from "./outline.ts";
import { roleOf } from "./reads.ts";
import { reachableSteps } from "./unknown-plugs.ts";

export interface Mistake {
  readonly kind: Kind;
  readonly node: Node;
  readonly statement: Node | undefined;
  /** The variable's name, or why the code must throw. */
  readonly detail: string;
}

export function mistakesIn(tree: Tree): Mistake[] {
  const description = describeTree(tree);
  const outline = outlineOf(description);
  const { followed, census } = outline;
  const reachable = reachableSteps(description);
  const mistakes: Mistake[] = [];
  const nameOf = (variable: Node): string => tree.variables[indexOf(variable)]!.name;
  const add = (kind: Kind, { node, statement }: Step, detail = ""): unknown =>
    mistakes.push({ kind, node, statement: statement?.node, detail });
  const unassigned = new Set<Node>();

  /** A variable that a plug can name may be assigned there. */
  const isNeverAssigned = (read: Node, types: Types): boolean =>
    !(types & ANY) &&
    !followed.has(indexOf(read)) &&
    (types === Type.UNDECLARED || roleOf(read, outline.sole) !== "unknown");

  for (const { step, part, types, reason } of suspectsForAnyPlugs(outline)) {
    const { op, node } = step;
    if (!reachable.has(part)) continue;
    if (op === Op.READ && isNeverAssigned(node, types)) {
      unassigned.add(node);
      add("uninitialized", step, nameOf(node));
    }
    // One warning is enough for a call of a variable that has no value.
    if (reason && !operandsOf(step).some((operand) => unassigned.has(operand)))
      add("must-throw", step, reason);
  }
  for (const hole of description.holeSteps)
    if (hole && !reachable.has(hole.index)) add("unreachable", hole);
  census.forEach(({ assignments }, index) => {
    for (const step of isConstant(tree.variables[index]!) ? assignments : [])
      add("constant-assigned", step, nameOf(step.node));
  });
  return mistakes;
}
