/** The names that a module exports, each with its variable if it has one. */
import type { Binding } from "../plugin/syntax/bindings.ts";
import { keyOf } from "../plugin/syntax/shapes.ts";
import type { Survey } from "./find-calls.ts";
import { declaredBy } from "./syntax.ts";

export type Exports = ReadonlyMap<string, Binding | undefined>;

export function findExports({
  module: { program, originals = new Map() },
  analysis,
}: Survey): Exports {
  const found = new Map<string, Binding | undefined>();
  for (const statement of program.body) {
    if (statement.type === "ExportDefaultDeclaration") {
      const { declaration } = statement;
      const variable = analysis.references.get(declaration)?.binding;
      const name =
        "id" in declaration && declaration.id?.type === "Identifier" ? declaration.id.name : "";
      found.set("default", variable ?? analysis.program.bindings.get(name));
    }
    if (statement.type !== "ExportNamedDeclaration" || statement.exportKind === "type") continue;
    for (const { name } of statement.declaration ? declaredBy(statement.declaration, analysis) : [])
      found.set(name, analysis.program.bindings.get(name));
    for (const specifier of statement.specifiers) {
      const local = specifier.type === "ExportSpecifier" ? specifier.local : specifier;
      found.set(keyOf(specifier.exported)!, analysis.references.get(local)?.binding);
    }
  }
  for (const [name, local] of originals) found.set(name, analysis.program.bindings.get(local));
  return found;
}
