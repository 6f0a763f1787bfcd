/** The imports that residual code needs, in the module's own system. */
import * as t from "@babel/types";
import type { Analysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { become } from "../../plugin/syntax/walk.ts";
import { moveSpecifier } from "../specifiers.ts";
import type { Module } from "./find-calls.ts";

export interface Import {
  readonly source: string;
  readonly imported: string;
  readonly local: string;
}

/** Babel parses CommonJS as a module unless told otherwise, so `sourceType` cannot tell. */
export const isEsModule = (program: t.Program): boolean =>
  program.body.some((statement) => t.isImportOrExportDeclaration(statement)) ||
  program.extra?.topLevelAwait === true;

const keyOf = (name: string): t.Identifier | t.StringLiteral =>
  t.isValidIdentifier(name, false) ? t.identifier(name) : t.stringLiteral(name);

function asImport({ source, imported, local }: Import): t.Statement {
  const id = t.identifier(local);
  const specifier =
    imported === "*"
      ? t.importNamespaceSpecifier(id)
      : imported === "default" || imported === "module.exports"
        ? t.importDefaultSpecifier(id)
        : t.importSpecifier(id, keyOf(imported));
  return t.importDeclaration([specifier], t.stringLiteral(source));
}

function asRequire({ source, imported, local }: Import): t.Statement {
  const exports = t.callExpression(t.identifier("require"), [t.stringLiteral(source)]);
  const key = keyOf(imported);
  const isWhole = imported === "*" || imported === "module.exports";
  const value = isWhole ? exports : t.memberExpression(exports, key, key.type !== "Identifier");
  return t.variableDeclaration("const", [t.variableDeclarator(t.identifier(local), value)]);
}

export const importStatements = (imports: readonly Import[], program: t.Program): t.Statement[] =>
  imports.map(isEsModule(program) ? asImport : asRequire);

/** Turns the callee of what a bracket in `file` wrote as `import(…)` back into that, for bundlers to see. */
export function restoreImport(
  callee: Node,
  { parents }: Analysis,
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
