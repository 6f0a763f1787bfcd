/**
 * Before `module.registerHooks`, no hook sees what an ES module imports once `require` has loaded it.
 * Such a module must become CommonJS if its imports lead to a file that needs the hooks.
 */
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import { isFile } from "../../host/is-file.ts";
import { installedPath } from "../../host/packages.ts";
import { isRelative } from "../../host/specifiers.ts";
import type { Options } from "../../plugin/options.ts";
import { isBuiltFile } from "../../host/built-files.ts";
import { SCRIPT } from "../../host/dialects.ts";
import { isCompiledForNode } from "./compile-for-node.ts";
import { askResolver, findBeforeNode } from "./find-file.ts";

/** A match in a comment or a string costs only time. */
const SPECIFIER = /\b(?:from|import)\s*["']([^"'\n]+)["']/g;

/** Files whose imports are known to need no hook. */
const plain = new Set<string>();

export function reachesCompiled(text: string, filename: string, options: Options): boolean {
  const reached = new Set([filename]);
  for (const importer of reached) {
    if (plain.has(importer)) continue;
    const source = importer === filename ? text : readFileSync(importer, "utf8");
    if (isCompiledForNode(source, importer, options)) return true;
    for (const [, specifier] of source.matchAll(SPECIFIER) as Iterable<[string, string]>) {
      if (findBeforeNode(specifier, importer, true)) return true;
      // Following every package's dependencies would take seconds, and only a marked one is compiled.
      const isFollowed =
        !isBuiltin(specifier) && (!installedPath(importer) || options.specialize.length);
      const path = isRelative(specifier)
        ? resolve(dirname(importer), specifier)
        : isFollowed && askResolver(specifier, importer, true);
      if (path && SCRIPT.test(path) && isFile(path) && !isBuiltFile(path)) reached.add(path);
    }
  }
  for (const path of reached) plain.add(path);
  return false;
}
