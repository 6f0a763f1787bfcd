/** Finding and parsing the file that an import names. */
import { statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parse } from "@babel/parser";
import type * as t from "@babel/types";
import { createJiti, type Jiti } from "jiti";
import { withDialects } from "./dialects.ts";

export const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

export const isRelative = (specifier: string): boolean => /^(\.\.?(\/|$)|\/)/.test(specifier);

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

let packages: Jiti | undefined;

/** Node 20 can resolve from another file only as `require` would, which misses ESM-only packages. */
function resolvePackage(specifier: string, importer: string): string | undefined {
  packages ??= createJiti(importer);
  const url = packages.esmResolve(specifier, { parentURL: pathToFileURL(importer), try: true });
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

/** Follows the habits of bundlers and of TypeScript: no extension, or `.js` for a `.ts` file. */
export function resolveImport(specifier: string, importer: string): string | undefined {
  if (!specifier || isBuiltin(specifier)) return undefined;
  if (!isRelative(specifier)) return resolvePackage(specifier, importer);
  const path = resolve(dirname(importer), specifier);
  return [
    path,
    path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"),
    path.replace(/\.js$/, ".tsx"),
    ...EXTENSIONS.map((extension) => path + extension),
    ...EXTENSIONS.map((extension) => resolve(path, `index${extension}`)),
  ].find(isFile);
}

export const parseFile = (text: string, filename: string): t.Program =>
  withDialects(filename, (options) => parse(text, options)).program;
