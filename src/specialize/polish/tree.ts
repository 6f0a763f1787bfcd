/** What the passes share: the residual code is lists of statements, nested in statements and functions. */
import { indexOf, isJump, node, type Node } from "../../tree/nodes.ts";

/**
 * Most of the code is guards, in which no pass can improve anything. So a stand-in takes the place of
 * their test until `reveal`: a `list` of its variables, whose detail is the number of its nodes.
 */
export class Concealed {
  readonly #tests: [standIn: Node, test: Node, variables: Node[]][] = [];
  /** The variables that a test sets, which its stand-in does not show. */
  readonly assigned = new Set<Node>();

  conceal(test: Node): Node {
    const variables = new Set<Node>();
    let size = 0;
    const noteSet = (variable: Node): unknown => this.assigned.add(variable);
    forEachNode(test, (at) => {
      size++;
      if (at.kind === "variable") variables.add(at);
      else forEachSet(at, noteSet);
    });
    const standIn = node("list", size, Array.from(variables));
    this.#tests.push([standIn, test, Array.from(variables)]);
    return standIn;
  }

  /** A pass may have put other variables into a stand-in. */
  reveal(): void {
    for (const [standIn, test, before] of this.#tests) {
      const now = standIn.children;
      const rename = (at: Node): Node =>
        at.children.length
          ? { ...at, children: at.children.map(rename) }
          : (now[before.indexOf(at)] ?? at);
      Object.assign(standIn, now.every((one, at) => one === before[at]) ? test : rename(test));
    }
  }
}

/** Visits the blocks that are directly inside a statement or an expression. */
export function forEachBlock(at: Node, visit: (block: Node, owner: Node) => void): void {
  const { children } = at;
  for (let index = 0; index < children.length; index++) {
    const child = children[index]!;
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
  const { children } = at;
  for (let index = 0; index < children.length; index++) forEachNode(children[index]!, visit);
}

/** The variables that a statement sets. */
export function forEachSet(at: Node, visit: (variable: Node) => void): void {
  const isStore = at.kind === "declarator" || at.kind === "assign";
  if (isStore && at.children[0]!.kind === "variable") visit(at.children[0]!);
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

/** In nodes. Unless `hasFunctions`, the code inside those does not count. */
export function sizeOf({ kind, detail, children }: Node, hasFunctions = true): number {
  if (kind === "list" && detail) return detail as number;
  let size = 1;
  if (hasFunctions || kind !== "function")
    for (let index = 0; index < children.length; index++)
      size += sizeOf(children[index]!, hasFunctions);
  return size;
}
