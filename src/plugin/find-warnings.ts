/** Analyses each bracket with its holes as unknowns, for what is wrong whatever fills them. */
import { mistakesIn } from "../flow/checker/alone.ts";
import { indexOf } from "../tree/nodes.ts";
import type { Warn } from "./diagnostics.ts";
import { convert } from "./template/convert.ts";
import { isHole, type Plan } from "./template/plan.ts";

export function findWarnings(plan: Plan, warn: Warn): void {
  const { start } = plan.bracket.loc ?? { start: { line: 1, column: 0 } };
  for (const { kind, node, statement, detail } of mistakesIn(convert(plan).tree)) {
    // A site is a hole in the tree, but nobody wrote it.
    if (kind === "unreachable" && !isHole(plan.slots[indexOf(node)]!)) continue;
    const at = node.line ? node : statement;
    warn(
      at?.line ? { line: start.line + at.line - 1, column: at.column - 1 } : start,
      kind,
      detail,
    );
  }
}
