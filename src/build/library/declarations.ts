/** A library's .d.ts files, with those of this package that they name, so that they too need nothing installed. */
import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import * as t from "@babel/types";
import { readSource } from "../../host/read-source.ts";
import { specifierOf } from "../../host/specifiers.ts";
import { parseSource } from "../../host/transform.ts";
import { declarationPath } from "../cli/declarations.ts";
import type { Outputs } from "../cli/outputs.ts";
import { builtFile, SCRIPT } from "../lazy.ts";
import type { Settings } from "./compile-source.ts";
import { emitDeclarations, findTypeScript } from "./emit-declarations.ts";
import { entryOf } from "./entries.ts";
import { hasTypes, isDeclaration, OWN_FOLDER } from "./layout.ts";
import { moveImport } from "./move-import.ts";

function specifierIn(node: t.Node): t.Node | null | undefined {
  if (t.isTSImportType(node)) return node.argument;
  if (t.isTSExternalModuleReference(node)) return node.expression;
  if (t.isTSModuleDeclaration(node)) return node.id;
  return t.isImportOrExportDeclaration(node) && "source" in node ? node.source : undefined;
}

function withSpecifiers(text: string, path: string, move: (specifier: string) => string): string {
  const literals: t.StringLiteral[] = [];
  t.traverseFast(parseSource(text, path, "d.ts"), (node) => {
    const literal = specifierIn(node);
    if (t.isStringLiteral(literal)) literals.push(literal);
  });
  for (const { value, start, end } of literals.sort((a, b) => b.start! - a.start!)) {
    const moved = move(value);
    if (moved !== value) text = text.slice(0, start!) + JSON.stringify(moved) + text.slice(end!);
  }
  return text;
}

export function writeDeclarations({
  layout,
  resolver,
  importsRuntime,
}: Settings): Omit<Outputs, "dependencies"> {
  const { places, output } = layout;
  const paths = [...places.keys()];
  const texts = new Map(paths.filter(isDeclaration).map((path) => [path, readSource(path)]));
  const placeOf = (path: string): string =>
    isDeclaration(path) ? places.get(path)! : declarationPath(places.get(path)!);
  const handWritten = new Set([...texts.keys()].map(placeOf));
  const isTyped = (path: string): boolean =>
    hasTypes(path) ||
    (SCRIPT.test(path) && Boolean(resolver.projectOf(path).compilerOptions.allowJs));
  const sources = paths.filter((path) => isTyped(path) && !handWritten.has(placeOf(path)));

  const warnings: string[] = [];
  const typescript = sources.length && findTypeScript(layout);
  if (typescript)
    for (const [source, text] of emitDeclarations(sources, layout, typescript))
      texts.set(source, text);
  else if (sources.some(hasTypes))
    warnings.push("No declarations were written, since the project has no TypeScript installed.");

  /** This package's own files. As .d.cts they serve either format. */
  const borrowed = new Set<string>();
  const borrowedPlace = (path: string): string =>
    join(output, OWN_FOLDER, "types", relative(builtFile(""), path)).replace(/\.d\.c?ts$/, ".cjs");
  function borrow(path: string, importer: string): string {
    borrowed.add(path);
    return specifierOf(borrowedPlace(path), importer);
  }

  const files = new Map<string, string>();
  for (const [source, text] of texts) {
    const moved = withSpecifiers(text, source, (specifier) => {
      const entry = entryOf(specifier);
      if (!entry) return moveImport(specifier, source, false, layout, resolver);
      return importsRuntime ? specifier : borrow(builtFile(`${entry}.d.cts`), placeOf(source));
    });
    files.set(placeOf(source), moved);
  }
  for (const path of borrowed) {
    const place = borrowedPlace(path);
    const text = withSpecifiers(readFileSync(path, "utf8"), path, (specifier) =>
      borrow(resolve(dirname(path), specifier).replace(/\.js$/, ".d.ts"), place),
    );
    files.set(declarationPath(place), text);
  }
  return { files, warnings };
}
