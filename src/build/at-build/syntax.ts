/** Small questions that several passes ask of the tree. */
import * as t from "@babel/types";
import type { Binding, ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";

export const startOf = (node: Node): number => (node as t.Node).start!;
export const endOf = (node: Node): number => (node as t.Node).end!;

export const contains = (outer: Node, inner: Node): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

export const declaredBy = (pattern: Node, { declarations }: ScopeAnalysis): Binding[] =>
  Object.values(t.getBindingIdentifiers(pattern as t.Node, false, true)).flatMap(
    (identifier) => declarations.get(identifier) ?? [],
  );

export function isExported(declaration: Node, { parents }: ScopeAnalysis): boolean {
  const isDeclarator = declaration.type === "VariableDeclarator";
  const statement = isDeclarator ? parents.get(declaration)! : declaration;
  return parents.get(statement)!.type.startsWith("Export");
}
