/** Walking and changing trees. Babel's traversal would trip over the added nodes. */
import * as t from "@babel/types";
import type { Bracket, Node } from "./nodes.ts";

const KEYS: Record<string, readonly string[] | undefined> = {
  ...t.VISITOR_KEYS,
  Bracket: ["body"],
  Escape: ["argument"],
  ConciseSite: ["expression"],
};

type Fields = Record<string, Node | (Node | null)[] | null | undefined>;

/** Visits the children in source order. */
export function forEachChild(node: Node, visit: (child: Node, key: string) => void): void {
  for (const key of KEYS[node.type] ?? []) {
    const child = (node as unknown as Fields)[key];
    if (Array.isArray(child)) {
      for (const item of child) if (item) visit(item, key);
    } else if (child) visit(child, key);
  }
}

/** Visits parents first, and skips the children of a node for which `visit` gives false. */
export function walk(node: Node, visit: (node: Node) => boolean | void): void {
  if (visit(node) !== false) forEachChild(node, (child) => walk(child, visit));
}

/** A copy of the node with each child mapped. In a list, a child may become any number of nodes. */
export function mapChildren<N extends Node>(
  node: N,
  map: (child: Node, key: string) => Node | Node[],
): N {
  const copy = { ...node };
  const fields = copy as unknown as Fields;
  for (const key of KEYS[node.type] ?? []) {
    const child = fields[key];
    if (Array.isArray(child)) fields[key] = child.flatMap((item) => item && map(item, key));
    else if (child) fields[key] = map(child, key);
  }
  return copy;
}

export const clone = <N extends Node>(node: N): N => mapChildren(node, clone);

const POSITION_FIELDS = new Set(["loc", "start", "end", "leadingComments", "trailingComments"]);

/** Turns a node into another in place, so that its parent need not be known. It keeps its position. */
export function become(node: Node, replacement: Node): void {
  const fields = Object.entries(replacement).filter(([key]) => !POSITION_FIELDS.has(key));
  for (const key of Object.keys(node)) {
    if (!POSITION_FIELDS.has(key)) delete (node as unknown as Fields)[key];
  }
  Object.assign(node, Object.fromEntries(fields));
}

/**
 * Walks a bracket's own code. That stops at its escapes, and in a bracket of a later stage it goes
 * on only in the escapes that come back to this one.
 */
export function walkQuoted(bracket: Bracket, visit: (node: Node) => boolean | void): void {
  function step(node: Node, depth: number): void {
    if (!depth && visit(node) === false) return;
    const inner = depth + (node.type === "Bracket" ? 1 : node.type === "Escape" ? -1 : 0);
    if (inner >= 0) forEachChild(node, (child) => step(child, inner));
  }
  step(bracket.body, 0);
}
