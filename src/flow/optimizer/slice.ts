/**
 * Leaves out the statements that do not bear on some variables, so that an analysis of those
 * variables need not lower them. Following `i`:
 *
 *     f(a); while (i < n) { if (g(a)) return; i++; }   →   while (i < n) { i++; }
 *
 * Without a `return` or a `throw` there are only more paths, so the results still hold. The slice
 * shares its expressions with the tree.
 */
import { block, indexOf, isBoundary, node, type Node } from "../../tree/nodes.ts";

/** How much a node matters, from least to most. */
const Bearing = {
  NONE: 0,
  /** It never runs to its end, which matters only after a statement that matters. */
  LEAVES: 1,
  /** A `break` or a `continue` in it may lead to a statement that matters. */
  JUMPS: 2,
  MENTIONS: 3,
} as const;

/** Gives `undefined` if the tree does not mention the variables. */
export function slice(root: Node, followed: ReadonlySet<number>): Node | undefined {
  /** That of the node that was visited last. */
  let bearing: number = Bearing.NONE;

  function visitList({ kind, children }: Node): Node {
    const kept: Node[] = [];
    let most: number = Bearing.NONE;
    for (const child of children) {
      const sliced = visit(child);
      // The test of a `case` stays.
      if (bearing || (kind === "case" && child === children[0])) kept.push(sliced);
      most = Math.max(most, bearing);
    }
    bearing = most;
    return kind === "block" ? block(kept) : node(kind, undefined, kept);
  }

  function visit(at: Node): Node {
    const { kind, children } = at;
    if (!children.length) {
      bearing = kind === "variable" && followed.has(indexOf(at)) ? Bearing.MENTIONS : Bearing.NONE;
      return at;
    }
    if (kind === "block" || kind === "case") return visitList(at);
    let most: number = Bearing.NONE;
    let leaving = 0;
    let copy = at;
    for (let index = 0; index < children.length; index++) {
      const sliced = visit(children[index]!);
      if (bearing === Bearing.LEAVES) leaving++;
      else most = Math.max(most, bearing);
      if (sliced === children[index]) continue;
      if (copy === at) copy = node(kind, at.detail, [...children]);
      copy.children[index] = sliced;
    }
    if (kind === "break" || kind === "continue") most = Bearing.JUMPS;
    else if (isBoundary(at) && most === Bearing.JUMPS) most = Bearing.NONE;
    const leaves = kind === "return" || kind === "throw" || (kind === "if" && leaving === 2);
    bearing = most || Number(leaves);
    return copy;
  }

  const sliced = visit(root);
  return bearing === Bearing.MENTIONS ? sliced : undefined;
}
