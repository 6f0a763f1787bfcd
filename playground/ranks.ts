import type { Node } from "../src/tree/nodes.ts";

/** Numbers the nodes in prefix order, so that both workers can name a node of the same tree. */
export function ranksIn(root: Node): Map<Node, number> {
  const ranks = new Map<Node, number>();
  let count = 0;
  function visit(at: Node): void {
    ranks.set(at, count++);
    at.children.forEach(visit);
  }
  visit(root);
  return ranks;
}
