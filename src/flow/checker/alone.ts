/** Checks a template by itself, for the mistakes that no plug could mend. */
import { indexOf, type Node, type Tree } from "../../tree/nodes.ts";
import { describeTree } from "../framework/describe.ts";
import { Op } from "../framework/steps.ts";
import { findSuspects, isConstant, type Kind } from "./answers.ts";
import { ANY } from "./estimates.ts";
import { outlineOf } from "./outline.ts";

export interface Mistake {
  readonly kind: Kind;
  readonly node: Node;
  /** The variable's name, or why the code must throw. */
  readonly detail: string;
}

export function mistakesIn(tree: Tree): Mistake[] {
  const description = describeTree(tree);
  const outline = outlineOf(description);
  const { reachable, followed, excuses, census } = outline;
  const mistakes: Mistake[] = [];
  const nameOf = (variable: Node): string => tree.variables[indexOf(variable)]!.name;
  const unassigned = new Set<Node>();

  const suspects = findSuspects(
    outline,
    () => ANY,
    (variable) => excuses[variable]!,
  );
  for (const { step, part, types, reason } of suspects) {
    const { op, node, value } = step;
    if (!reachable.has(part)) continue;
    // One warning is enough for a call of a variable that has no value.
    if (reason && !(op === Op.CALL ? [value!] : node.children).some((at) => unassigned.has(at)))
      mistakes.push({ kind: "must-throw", node, detail: reason });
    else if (!reason && !(types & ANY) && !followed.has(indexOf(node))) {
      unassigned.add(node);
      mistakes.push({ kind: "uninitialized", node, detail: nameOf(node) });
    }
  }
  for (const hole of description.holeSteps)
    if (hole && !reachable.has(hole.index))
      mistakes.push({ kind: "unreachable", node: hole.node, detail: "" });
  census.variables.forEach(({ assignments }, index) => {
    for (const { node } of isConstant(tree.variables[index]!) ? assignments : [])
      mistakes.push({ kind: "constant-assigned", node, detail: nameOf(node) });
  });
  return mistakes;
}
