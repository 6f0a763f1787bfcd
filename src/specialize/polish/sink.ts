/**
 * Puts a text together where it is used, if that is only in objects that some branch makes.
 * Such a text is mostly a path or a message for an error, which most calls never need.
 *
 *     path = base + "/" + i; if (bad) errors.push({ path });   →   if (bad) errors.push({ path: base + "/" + i });
 */
import { indexOf, node, type Node } from "../../tree/nodes.ts";
import { Impact, type Residual } from "../residual.ts";
import { sizeOf } from "./tree.ts";

/** How many nodes one statement may gain. */
const MAX_SIZE = 60;

interface Use {
  readonly holder: Node;
  readonly index: number;
  /** The statement of the use, and how many blocks and functions enclose it. */
  readonly statement: Node;
  readonly depth: number;
  readonly functions: number;
}

const makesObject = ({ kind, children }: Node): boolean =>
  kind === "declarator" && /^(object|new)$/.test(children[1]!.kind);

export function sinkTexts(root: Node, { texts }: Residual): void {
  if (!texts.size) return;
  const uses = new Map<Node, Use[]>();
  const definitions: [statement: Node, block: Node, depth: number, functions: number][] = [];

  function note(use: Use): void {
    const at = use.holder.children[use.index]!;
    if (at.kind === "variable") uses.get(at)?.push(use);
    else if (at.kind === "block")
      visitBlock(at, use.depth + 1, use.functions + Number(use.holder.kind === "function"));
    else at.children.forEach((_, index) => note({ ...use, holder: at, index }));
  }

  function visitBlock(block: Node, depth: number, functions: number): void {
    for (const statement of block.children) {
      statement.children.forEach((_, index) =>
        note({ holder: statement, index, statement, depth, functions }),
      );
      const [target] = statement.children as [Node];
      if (
        statement.kind !== "declarator" ||
        statement.detail !== Impact.PURE ||
        !texts.has(indexOf(target))
      )
        continue;
      uses.set(target, []);
      definitions.push([statement, block, depth, functions]);
    }
  }
  visitBlock(root, 0, 0);

  const copy = (at: Node): Node =>
    at.children.length ? node(at.kind, at.detail, at.children.map(copy)) : at;
  const sunk = new Set<Node>();
  const sizes = new Map<Node, number>();
  for (const [statement, , depth, functions] of definitions.toReversed()) {
    const [target, value] = statement.children as [Node, Node];
    const own = uses.get(target)!.filter((use) => !sunk.has(use.statement));
    const grown = (use: Use): number => (sizes.get(use.statement) ?? 0) + sizeOf(value);
    if (
      !own.every(
        (use) =>
          makesObject(use.statement) &&
          use.depth > depth &&
          use.functions === functions &&
          grown(use) <= MAX_SIZE,
      )
    )
      continue;
    sunk.add(statement);
    for (const use of own) {
      sizes.set(use.statement, grown(use));
      use.holder.children[use.index] = copy(value);
      note(use);
    }
  }
  for (const block of new Set(definitions.map(([, block]) => block)))
    block.children = block.children.filter((statement) => !sunk.has(statement));
}
