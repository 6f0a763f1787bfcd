/** What the statements of a tree declare and assign. */
import { isBoundary, isLexical, type Node } from "./nodes.ts";

const PATTERN_LISTS = new Set(["array", "object", "spread", "list", "declare"]);

/** Visits the variables that a pattern binds or assigns. */
export function forEachTarget(pattern: Node, visit: (variable: Node) => void): void {
  const { kind, children } = pattern;
  if (kind === "variable") visit(pattern);
  else if (kind === "property") forEachTarget(children[1]!, visit);
  else if (kind === "default" || kind === "declarator") forEachTarget(children[0]!, visit);
  else if (PATTERN_LISTS.has(kind)) for (const child of children) forEachTarget(child, visit);
}

/** Visits the `var` declarations of a function's body. */
export function forEachVar(at: Node, visit: (variable: Node) => void): void {
  if (at.kind === "declare" && at.detail === "var") forEachTarget(at, visit);
  else if (!isBoundary(at)) for (const child of at.children) forEachVar(child, visit);
}

/** Visits what the statements declare for the block that holds them. */
export function forEachLexical(statements: readonly Node[], visit: (variable: Node) => void): void {
  for (const statement of statements) {
    const { kind, children } = statement;
    if (kind === "define") visit(children[0]!.children[0]!);
    else if (isLexical(statement)) forEachTarget(statement, visit);
    else if (kind === "case") forEachLexical(children, visit);
  }
}

/** Whether its first child is a pattern that it stores to. */
export const isStore = ({ kind }: Node): boolean =>
  kind === "assign" || kind === "update" || kind === "each" || kind === "declarator";

/** Visits the variables that the code stores to, outside its functions. */
export function forEachAssigned(at: Node, visit: (variable: Node) => void): void {
  if (isStore(at)) forEachTarget(at.children[0]!, visit);
  if (!isBoundary(at)) for (const child of at.children) forEachAssigned(child, visit);
}
