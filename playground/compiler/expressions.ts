/** Finds where each expression of the plugin's trees is in the source. */
import { isExpression, isLiteral } from "@babel/types";
import type { Origins } from "../../src/plugin/syntax/convert.ts";
import type { Node } from "../../src/tree/nodes.ts";
import type { Expression } from "../protocol.ts";
import { ranksIn } from "../ranks.ts";

const isBranching = ({ kind }: Node): boolean => kind === "conditional" || kind === "logical";

export function expressionsIn(root: Node, origins: Origins): Map<number, Expression> {
  const ranks = ranksIn(root);
  const branches = new Set(
    [...ranks.keys()].filter(isBranching).flatMap(({ children }) => children.slice(1)),
  );
  const expressions = new Map<number, Expression>();
  for (const [at, rank] of ranks) {
    const source = origins.get(at);
    if (!source?.loc) continue;
    const standsApart = branches.has(at) || /^(function|class|hole|splice)$/.test(at.kind);
    // The tree has the name in `a.name` as a literal, but the reader sees no expression there.
    const isName = at.kind === "literal" && !isLiteral(source as never);
    if (standsApart || (isExpression(source as never) && !isName))
      expressions.set(rank, {
        from: source.loc.start.index,
        to: source.loc.end.index,
        standsApart,
      });
  }
  return expressions;
}
