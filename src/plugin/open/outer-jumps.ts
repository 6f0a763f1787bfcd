/** Statements that move into a bracket of their own can still jump out of it, if they use a label. */
import type * as t from "@babel/types";
import { ancestors, type ScopeAnalysis } from "../syntax/bindings.ts";
import type { Fresh } from "../syntax/fresh-names.ts";
import { addLabel } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { isLoop } from "../syntax/shapes.ts";
import { walk } from "../syntax/walk.ts";

export function labelOuterJumps(
  runs: t.Statement[][],
  analysis: ScopeAnalysis,
  fresh: Fresh,
): void {
  const labels = new Map<Node, t.Identifier>();

  function visit(jump: Node, root: Node): void {
    if (
      (jump.type !== "BreakStatement" && jump.type !== "ContinueStatement") ||
      jump.label ||
      !analysis.parents.has(jump)
    )
      return;
    let hasLeft = false;
    for (const [parent, child] of ancestors(jump, analysis)) {
      hasLeft ||= child === root;
      // `bracket.break` finds its own target.
      if (parent.type === "Bracket") return;
      if (!isLoop(parent) && !(parent.type === "SwitchStatement" && jump.type === "BreakStatement"))
        continue;
      if (!hasLeft) return;
      if (!labels.has(parent)) labels.set(parent, fresh(`outer${labels.size + 1}`));
      jump.label = { ...labels.get(parent)! };
      return;
    }
  }

  for (const statement of runs.flat()) walk(statement, (node) => visit(node, statement));
  for (const [target, label] of labels) addLabel(target, label);
}
