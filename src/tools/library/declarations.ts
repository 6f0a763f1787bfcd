/** A library's .d.ts files, with those of this package that they name, so that they too need nothing installed. */
import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { isDeclaration, isTypeScript, SCRIPT } from "../../host/dialects.ts";
import { isFile } from "../../host/is-file.ts";
import { readSource } from "../../host/read-source.ts";
import type { Resolver } from "../../host/resolver.ts";
import { specifierOf } from "../../host/specifiers.ts";
import { declarationPath, declarationsOf, withSpecifiers } from "../declarations.ts";
import type { Outputs } from "../cli/outputs.ts";
import { builtFile } from "../../host/built-files.ts";
import type { Settings } from "./compile-source.ts";
import { entryOf } from "./entries.ts";
import { hasTypes, OWN_FOLDER } from "./layout.ts";
import { findSource, moveImport } from "./move-import.ts";

/** The file that has the types for an import in a declaration. */
function typesFor(specifier: string, importer: string, resolver: Resolver): string | undefined {
  const found = findSource(specifier, importer, true, resolver);
  if (found && isTypeScript(found)) return found;
  const path = found ?? resolve(dirname(importer), specifier);
  const candidates = [declarationPath(path), `${path}.d.ts`, join(path, "index.d.ts")];
  return candidates.find((each) => isDeclaration(each) && isFile(each));
}

export function writeDeclarations(
  paths: readonly string[],
  { layout, resolver, importsRuntime }: Settings,
): Outputs {
  const { output } = layout;
  const placeOf = (path: string): string =>
    isDeclaration(path) ? layout.placeOf(path)! : declarationPath(layout.placeOf(path)!);
  const given = paths.filter(isDeclaration);
  const handWritten = new Set(given.map(placeOf));
  const isTyped = (path: string): boolean =>
    hasTypes(path) ||
    (SCRIPT.test(path) && Boolean(resolver.projectOf(path).compilerOptions.allowJs));
  const sources = paths.filter((path) => isTyped(path) && !handWritten.has(placeOf(path)));
  const emit = sources.length ? declarationsOf([...sources, ...given]) : undefined;

  /** This package's own files. As .d.cts they serve either format. */
  const borrowed = new Set<string>();
  const borrowedPlace = (path: string): string =>
    join(output, OWN_FOLDER, "types", relative(builtFile(""), path)).replace(/\.d\.c?ts$/, ".cjs");
  function borrow(path: string, importer: string): string {
    borrowed.add(path);
    return specifierOf(borrowedPlace(path), importer);
  }

  const files = new Map<string, string>();
  /** The types of a private file join them when a declaration imports it. */
  const declared = new Set([...given, ...sources]);
  for (const source of declared) {
    const text = isDeclaration(source) ? readSource(source) : emit?.(source);
    if (text === undefined || files.has(placeOf(source))) continue;
    const moved = withSpecifiers(text, source, (specifier) => {
      const entry = entryOf(specifier);
      if (entry)
        return importsRuntime ? specifier : borrow(builtFile(`${entry}.d.cts`), placeOf(source));
      const types = typesFor(specifier, source, resolver);
      if (types && layout.placeOf(types)) declared.add(types);
      return moveImport(specifier, source, false, layout, resolver);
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
  return { files, warnings: [], dependencies: [...declared] };
}
