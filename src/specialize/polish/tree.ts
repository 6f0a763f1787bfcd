/** What the passes share: the residual code is lists of statements, nested in statements and functions. */
import { indexOf, isJump, type Node } from "../../tree/nodes.ts";
import { forEachTarget } from "../../tree/scopes.ts";

/** Visits the blocks that are directly inside a statement or an expression. */
export function forEachBlock(at: Node, visit: (block: Node, owner: Node) => void): void {
  for (const child of at.children) {
    if (child.kind === "block") visit(child, at);
    else if (child.children.length) forEachBlock(child, visit);
  }
}

/** Puts what `replace` gives in the place of each statement. It is `flatMap`, which V8 runs slowly. */
export function replaceEach(
  at: Node,
  replace: (statement: Node, index: number) => Node | Node[],
): void {
  const statements: Node[] = [];
  at.children.forEach((statement, index) => {
    const replacement = replace(statement, index);
    if (!Array.isArray(replacement)) statements.push(replacement);
    else for (const item of replacement) statements.push(item);
  });
  at.children = statements;
}

export function forEachNode(at: Node, visit: (at: Node) => void): void {
  visit(at);
  for (const child of at.children) forEachNode(child, visit);
}

/** The variables that a statement sets. */
export function forEachSet(at: Node, visit: (variable: Node) => void): void {
  if (at.kind === "declarator" || at.kind === "each" || at.kind === "update")
    forEachTarget(at.children[0]!, visit);
  else if (at.kind === "assign" && at.children[0]!.kind === "variable") visit(at.children[0]!);
}

export interface Counts {
  /** By variable. A jump counts as a read of its label. */
  readonly reads: Int32Array;
  readonly sets: Int32Array;
}

export function countUses(root: Node, variables: number): Counts {
  const [reads, sets] = [new Int32Array(variables), new Int32Array(variables)];
  const set = (variable: Node): void =>
    void (sets[indexOf(variable)]!++, reads[indexOf(variable)]!--);
  forEachNode(root, (at) => {
    if (at.kind === "variable") reads[indexOf(at)]!++;
    else if (at.kind === "labeled") set(at.children[0]!);
    else if (at.kind === "update") sets[indexOf(at.children[0]!)]!++;
    else forEachSet(at, set);
  });
  return { reads, sets };
}

/** Whether no path comes out at the end of the statements. */
export function neverEnds(statements: readonly Node[]): boolean {
  const last = statements.at(-1);
  if (!last || last.kind !== "if") return last !== undefined && isJump(last);
  return neverEnds(last.children[1]!.children) && neverEnds(last.children[2]!.children);
}

export const sizeOf = (at: Node): number =>
  at.children.reduce((size, child) => size + sizeOf(child), 1);
