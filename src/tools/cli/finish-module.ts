/** A Babel plugin that readies a compiled module for its place: plain exports, and imports that work there. */
import type { NodePath, PluginObj } from "@babel/core";
import * as t from "@babel/types";
import { isTypeScript } from "../../host/dialects.ts";
import { Resolver } from "../../host/resolver.ts";
import { isRelative, moveSpecifier, queryOf, specifierOf } from "../../host/specifiers.ts";
import { findImported, findImports, type Import } from "../library/find-imports.ts";

/** `const $a = …; export { $a as a };` becomes `export const a = …;`, if the name is free. */
function restoreNames(program: NodePath<t.Program>, names: ReadonlyMap<string, string>): void {
  const used = new Set<string>();
  program.traverse({
    Identifier(path) {
      if (path.key !== "exported" && path.key !== "property" && path.key !== "key")
        used.add(path.node.name);
    },
  });
  for (const [local, name] of names) {
    if (used.has(name) || !t.isValidIdentifier(name)) continue;
    const { path, referencePaths } = program.scope.getBinding(local)!;
    referencePaths[0]!.getStatementParent()!.remove();
    const value = (path.node as t.VariableDeclarator).init;
    const declaration = t.variableDeclaration("const", [
      t.variableDeclarator(t.identifier(name), value),
    ]);
    path.parentPath!.replaceWith(t.exportNamedDeclaration(declaration));
  }
  program.scope.crawl();
}

export function finishModule(
  names: ReadonlyMap<string, string>,
  input: string,
  output: string,
  { warnings, dependencies }: { warnings: string[]; dependencies: Set<string> },
): PluginObj {
  const resolver = new Resolver();

  /** Node guesses no extension, so the specifier gets the file's own. */
  function move(imported: Import): void {
    const { source } = imported;
    if (!isRelative(source.value)) return;
    const found = findImported(imported, input, resolver);
    // The output must not take its place.
    if (found) dependencies.add(found);
    const isScript = found && !isTypeScript(found);
    source.value = isScript
      ? specifierOf(found, output) + queryOf(source.value)
      : moveSpecifier(source.value, input, output);
    source.extra = undefined;
    if (found && !isScript)
      warnings.push(
        `The output imports ${source.value}, which is TypeScript and must be compiled too.`,
      );
  }

  return {
    visitor: {
      Program(program) {
        // Where an export was blanked out, a semicolon kept its neighbours apart.
        for (const statement of program.get("body"))
          if (statement.isEmptyStatement()) statement.remove();
        restoreNames(program, names);
        findImports(program).forEach(move);
      },
    },
  };
}
