/** Walking and changing trees. Babel's traversal would trip over the added nodes. */
import * as t from "@babel/types";
import type { Bracket, Node } from "./nodes.ts";

const KEYS = new Map<string, readonly string[]>([
  ...Object.entries(t.VISITOR_KEYS),
  ["Bracket", ["body"]],
  ["Escape", ["argument"]],
  ["ConciseSite", ["expression"]],
]);
const NO_KEYS: readonly string[] = [];

type Fields = Record<string, Node | (Node | null)[] | null | undefined>;

/** Visits the children in source order. */
export function forEachChild(node: Node, visit: (child: Node, key: string) => void): void {
  // Most runs end before V8 has optimized this, and until then an iterator is an allocation.
  const keys = KEYS.get(node.type) ?? NO_KEYS;
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at]!;
    const child = (node as unknown as Fields)[key];
    if (!child) continue;
    if (!Array.isArray(child)) visit(child, key);
    else
      for (let index = 0; index < child.length; index++)
        if (child[index]) visit(child[index]!, key);
  }
}

/** Visits parents first, and skips the children of a node for which `visit` gives false. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  function step(node: Node): void {
    if (visit(node) !== false) forEachChild(node, step);
  }
  step(root);
}

/** Whether the test holds of some node. It does not look inside those for which `enters` gives false. */
export function contains(
  root: Node,
  test: (node: Node) => boolean,
  enters?: (node: Node) => boolean,
): boolean {
  let isFound = false;
  walk(root, (node) => !(isFound ||= test(node)) && enters?.(node));
  return isFound;
}

/** A copy of the node with each child mapped. In a list, a child may become any number of nodes. */
export function mapChildren<N extends Node>(
  node: N,
  map: (child: Node, key: string) => Node | Node[],
): N {
  const copy = { ...node };
  const fields = copy as unknown as Fields;
  for (const key of KEYS.get(node.type) ?? NO_KEYS) {
    const child = fields[key];
    if (!child) continue;
    if (!Array.isArray(child)) fields[key] = map(child, key);
    else {
      const items = child.map((item) => item && map(item, key));
      fields[key] = (items.some(Array.isArray) ? items.flat() : items) as Node[];
    }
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
