/**
 * Where one merge of paths only feeds another, they share a variable.
 *
 *     if (p) { if (q) b = 1; else b = 2; a = b; } else a = 3;   →   if (p) { if (q) a = 1; else a = 2; } else a = 3;
 */
import { indexOf, type Node } from "../../tree/nodes.ts";
import type { Residual } from "../residual.ts";
import { forEachBlock, forEachNode, replaceEach, type Counts } from "./tree.ts";

export function coalesceMerges(at: Node, residual: Residual, counts: Counts): void {
  const { merges } = residual;
  let compound: Node | undefined;
  replaceEach(at, (statement) => {
    forEachBlock(statement, (inner) => coalesceMerges(inner, residual, counts));
    const [target, source] = statement.children as [Node, Node];
    if (statement.kind !== "declarator") compound = statement;
    else if (!merges.has(target)) compound = undefined;
    else if (compound && merges.has(source) && counts.reads[indexOf(source)] === 1) {
      const sets: Node[] = [];
      forEachNode(
        compound,
        (part) => part.kind === "declarator" && part.children[0] === source && sets.push(part),
      );
      if (sets.length < counts.sets[indexOf(source)]!) return statement;
      for (const set of sets) set.children[0] = target;
      counts.sets[indexOf(target)]! += sets.length - 1;
      return [];
    }
    return statement;
  });
}
