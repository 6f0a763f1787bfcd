/** Small questions that several passes ask of the tree. */
import * as t from "@babel/types";
import { hasTypeKind } from "../host/type-kind.ts";
import { ancestors, type Binding, type ScopeAnalysis } from "../plugin/syntax/bindings.ts";
import { importedSource } from "../plugin/syntax/imported-source.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { walk } from "../plugin/syntax/walk.ts";
import {
  isField,
  isFunction,
  isMember,
  isWrapper,
  keyOf,
  unwrap,
} from "../plugin/syntax/shapes.ts";

export const startOf = (node: Node): number => (node as t.Node).start!;
export const endOf = (node: Node): number => (node as t.Node).end!;

export const textIn = (code: string, node: Node): string => code.slice(startOf(node), endOf(node));

/** A slice takes what is inside these: a declaration without its `export`, or one declarator. */
export const WRAPS_UNITS = /^(Export(Named|Default)|VariableDeclaration|SwitchCase)/;

export const contains = (outer: Node, inner: Node): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

export function declaredBy(pattern: Node, { declarations }: ScopeAnalysis): Binding[] {
  const isTyped = pattern.type === "TSEnumDeclaration" || pattern.type === "TSModuleDeclaration";
  const names = isTyped
    ? [pattern.id]
    : Object.values(t.getBindingIdentifiers(pattern as t.Node, false, true));
  return names.flatMap((identifier) => declarations.get(identifier) ?? []);
}

export const isImport = (node: Node): boolean =>
  /^Import\w*(Specifier|Declaration)$/.test(node.type);
export const isHoisted = (node: Node): boolean =>
  node.type === "FunctionDeclaration" || isImport(node);

export function isExported(declaration: Node, { parents }: ScopeAnalysis): boolean {
  const isDeclarator = declaration.type === "VariableDeclarator";
  const statement = isDeclarator ? parents.get(declaration)! : declaration;
  return parents.get(statement)!.type.startsWith("Export");
}

/** The name of a property, unless it is computed or a number: any index may be any other. */
export const keyName = (key: Node, isComputed = false): string | undefined =>
  key.type === "PrivateName" ? `#${key.id.name}` : keyOf(key, isComputed)?.match(/^\D.*/s)?.[0];

export const memberName = (
  node: t.MemberExpression | t.OptionalMemberExpression,
): string | undefined => keyName(node.property, node.computed);

/** Where a chain of members starts, and its spelling if it is plain names: `Object.prototype.x`. */
export function pathOf(chain: Node): { root: Node; path: string } {
  const node = unwrap(chain);
  if (!isMember(node)) return { root: node, path: node.type === "Identifier" ? node.name : "" };
  const { root, path } = pathOf(node.object);
  const name = memberName(node);
  return { root, path: path && name ? `${path}.${name}` : "" };
}

/** Whether nothing uses the value of an expression. */
export function isDropped(node: Node, analysis: ScopeAnalysis): boolean {
  const parent = analysis.parents.get(node)!;
  if (parent.type === "UnaryExpression") return parent.operator === "void";
  const passesOn =
    isWrapper(parent) ||
    parent.type === "AwaitExpression" ||
    (parent.type === "LogicalExpression" && parent.right === node);
  return passesOn ? isDropped(parent, analysis) : parent.type === "ExpressionStatement";
}

/** The specifier of an import, a re-export, `import("…")` or `require("…")`, unless it is for types. */
export const loadedBy = (node: Node): string | undefined =>
  hasTypeKind(node)
    ? undefined
    : importedSource(node.type === "TSImportEqualsDeclaration" ? node.moduleReference : node)
        ?.value;

/** The specifier of the module that a variable is imported or required from. */
export function importedFrom(
  { declaration }: Binding,
  { parents }: ScopeAnalysis,
): string | undefined {
  if (declaration.type.startsWith("Import")) return loadedBy(parents.get(declaration)!);
  if (declaration.type === "TSImportEqualsDeclaration") return loadedBy(declaration);
  const value = declaration.type === "VariableDeclarator" && declaration.init;
  return value ? loadedBy(pathOf(value).root) : undefined;
}

export const importedName = ({ declaration }: Binding): string | undefined =>
  declaration.type === "ImportSpecifier" ? keyOf(declaration.imported) : undefined;

/** The calls, and every node around one. */
export function findCallHolders(
  calls: readonly { node: Node }[],
  analysis: ScopeAnalysis,
): Set<Node> {
  const holders = new Set<Node>();
  for (const { node } of calls) {
    holders.add(node);
    for (const [parent] of ancestors(node, analysis)) holders.add(parent);
  }
  return holders;
}

/** Walks what runs when the node does: all but its functions and its instances' fields. */
export function walkImmediate(root: Node, visit: (node: Node) => void): void {
  walk(root, (node) => {
    const isPostponed = isFunction(node) || (isField(node) && !node.static);
    if (!isPostponed) visit(node);
    else if ("decorators" in node) node.decorators?.forEach((each) => walkImmediate(each, visit));
    return !isPostponed;
  });
}

export function awaits(root: Node): boolean {
  let found = false;
  walkImmediate(root, (node) => {
    found ||= node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await);
  });
  return found;
}
