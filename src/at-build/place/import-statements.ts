/** The imports that residual code needs, in the module's own system. */
import * as t from "@babel/types";
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { become } from "../../plugin/syntax/walk.ts";
import { moveSpecifier } from "../../host/specifiers.ts";
import type { Module } from "../find-calls.ts";
import { isEsModule } from "../../plugin/syntax/shapes.ts";

export interface Import {
  readonly source: string;
  readonly imported: string;
  readonly local: string;
}

const keyOf = (name: string): t.Identifier | t.StringLiteral =>
  t.isValidIdentifier(name, false) ? t.identifier(name) : t.stringLiteral(name);

function specifierOf({ imported, local }: Import): t.ImportDeclaration["specifiers"][number] {
  const id = t.identifier(local);
  if (imported === "*") return t.importNamespaceSpecifier(id);
  const isDefault = imported === "default" || imported === "module.exports";
  return isDefault ? t.importDefaultSpecifier(id) : t.importSpecifier(id, keyOf(imported));
}

/** The names that come from one module share a statement. */
function asImports(imports: readonly Import[]): t.Statement[] {
  const statements = new Map<string, t.ImportDeclaration>();
  for (const item of imports) {
    const specifier = specifierOf(item);
    const key = specifier.type === "ImportSpecifier" ? item.source : `\0${item.local}`;
    if (!statements.has(key))
      statements.set(key, t.importDeclaration([], t.stringLiteral(item.source)));
    statements.get(key)!.specifiers.push(specifier);
  }
  return [...statements.values()];
}

function asRequire({ source, imported, local }: Import): t.Statement {
  const exports = t.callExpression(t.identifier("require"), [t.stringLiteral(source)]);
  const key = keyOf(imported);
  const isWhole = imported === "*" || imported === "module.exports";
  const value = isWhole ? exports : t.memberExpression(exports, key, key.type !== "Identifier");
  return t.variableDeclaration("const", [t.variableDeclarator(t.identifier(local), value)]);
}

export const importStatements = (imports: readonly Import[], program: t.Program): t.Statement[] =>
  isEsModule(program) ? asImports(imports) : imports.map(asRequire);

/** Turns the callee of what a bracket in `file` wrote as `import(…)` back into that, for bundlers to see. */
export function restoreImport(
  callee: Node,
  { parents }: ScopeAnalysis,
  file: string,
  { filename = file }: Module,
): void {
  const {
    arguments: [specifier],
  } = parents.get(callee) as t.CallExpression;
  if (specifier?.type === "StringLiteral")
    become(specifier, t.stringLiteral(moveSpecifier(specifier.value, file, filename)));
  become(callee, t.import());
}
