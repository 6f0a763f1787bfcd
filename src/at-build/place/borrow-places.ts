/**
 * The optimizer keeps the place of each statement, but not of a fragment that was spliced into an
 * expression. An expression that it has left alone takes its places from its twin in the original.
 */
import type * as t from "@babel/types";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { forEachChild, walk } from "../../plugin/syntax/walk.ts";

/** The compound expressions of a tree, in order, by a number that equal ones share. */
function groupExpressions(roots: Node[], numbers: Map<string, number>): Map<number, Node[]> {
  const groups = new Map<number, Node[]>();

  function visit(node: Node): number {
    const { name, value, operator, computed } = node as unknown as Record<string, unknown>;
    const parts = [node.type, name, operator, computed, Object(value) === value ? "" : value];
    forEachChild(node, (child) => parts.push(visit(child)));
    const key = parts.join();
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    const number = numbers.get(key)!;
    if (!groups.has(number)) groups.set(number, []);
    if (node.type.endsWith("Expression")) groups.get(number)!.push(node);
    return number;
  }

  roots.forEach(visit);
  return groups;
}

const lineOf = ({ loc }: Node): string => `${loc?.filename}:${loc?.start.line}`;

export function borrowPlaces(optimized: t.Statement[], original: t.Statement[]): void {
  const numbers = new Map<string, number>();
  const originals = groupExpressions(original, numbers);
  const twins = new Map<Node, Node>();
  for (const [number, nodes] of groupExpressions(optimized, numbers)) {
    const found = originals.get(number) ?? [];
    // If some have gone, there is no telling which, unless it makes no difference.
    const isPaired = found.length === nodes.length;
    if (isPaired || new Set(found.map(lineOf)).size === 1)
      nodes.forEach((node, index) => twins.set(node, found[isPaired ? index : 0]!));
  }
  for (const statement of optimized) {
    walk(statement, (node) => {
      if (!twins.has(node)) return true;
      const places: Node["loc"][] = [];
      walk(twins.get(node)!, ({ loc }) => void places.push(loc));
      let next = 0;
      walk(node, (part) => void (part.loc = places[next++]));
      return false;
    });
  }
}
