import { forEachNode } from "../src/specialize/polish/tree.ts";
import type { Node } from "../src/tree/nodes.ts";

/** Numbers the nodes in prefix order, so that both workers can name a node of the same tree. */
export function ranksIn(root: Node): Map<Node, number> {
  const ranks = new Map<Node, number>();
  let count = 0;
  forEachNode(root, (at) => ranks.set(at, count++));
  return ranks;
}
