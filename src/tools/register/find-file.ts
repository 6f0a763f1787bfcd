/** Finds the file that Node would not, and the same one that a build-time generator gets. */
import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { LOADABLE } from "../../host/dialects.ts";
import { isFile } from "../../host/is-file.ts";
import { isPackage } from "../../host/package.ts";
import { installedPath } from "../../host/packages.ts";
import type * as resolver from "../../host/resolver.ts";
import { isRelative } from "../../host/specifiers.ts";
import type * as tsconfig from "../../host/tsconfig.ts";
import { conditionsOfProcess } from "../conditions.ts";
import { loadBuilt } from "../../host/built-files.ts";
import { apart } from "../apart.ts";

const NOT_FOUND = /MODULE_NOT_FOUND$|^ERR_(UNSUPPORTED_DIR_IMPORT|PACKAGE_PATH_NOT_EXPORTED)$/;

/** The resolver is slow to load, and most programs never need it. */
export function askResolver(
  specifier: string,
  importer: string,
  isImport: boolean,
): string | undefined {
  const { Resolver } = apart(() => loadBuilt<typeof resolver>("resolver.cjs"));
  return new Resolver({ conditions: conditionsOfProcess() }).resolve(specifier, importer, isImport);
}

const withExtensions = (path: string): string[] => LOADABLE.map((extension) => path + extension);

/** Every file that a relative specifier may mean. */
function meaningsOf(specifier: string, path: string): string[] {
  const isFolder = /(^|\/)\.{0,2}$/.test(specifier);
  const asTypeScript = [path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"), path.replace(/\.js$/, ".tsx")];
  const files = isFolder ? [] : [...asTypeScript, ...withExtensions(path)].filter(isFile);
  const manifest = join(path, "package.json");
  if (isFile(manifest)) return files.length ? [...files, manifest] : [];
  return [...files, ...withExtensions(join(path, "index")).filter(isFile)];
}

/** For a project's relative import that is not a file's exact name. Packages stay with Node. */
export function findRelative(
  specifier: string,
  importer: string | null | undefined,
  isImport: boolean,
): string | undefined {
  if (!importer || !isRelative(specifier) || installedPath(importer)) return undefined;
  const path = resolve(dirname(importer), specifier);
  if (!specifier.endsWith("/") && isFile(path)) return undefined;
  const meanings = meaningsOf(specifier, path);
  return meanings.length > 1 ? askResolver(specifier, importer, isImport) : meanings[0];
}

const projects = new Map<string, tsconfig.Project>();

/** As for tsc, a name that the tsconfig's `paths` lead to a file means that file, and no package. */
function findByPaths(specifier: string, importer: string, isImport: boolean): string | undefined {
  // Compiled brackets import this package's own entries, which must be of the same copy.
  if (isBuiltin(specifier) || isPackage(specifier)) return undefined;
  if (isAbsolute(specifier) || installedPath(importer)) return undefined;
  if (!projects.has(importer))
    projects.set(
      importer,
      apart(() => loadBuilt<typeof tsconfig>("tsconfig.cjs").projectOf(importer)),
    );
  const places = projects.get(importer)!.placesOf(specifier);
  const isThere = (place: string): boolean =>
    existsSync(place) || meaningsOf(specifier, place).length > 0;
  return places.some(isThere) ? askResolver(specifier, importer, isImport) : undefined;
}

/** The file that a specifier means, where Node might take another. */
export function findBeforeNode(
  specifier: string,
  importer: string | null | undefined,
  isImport: boolean,
): string | undefined {
  const find = isRelative(specifier) ? findRelative : findByPaths;
  return importer ? find(specifier, importer, isImport) : undefined;
}

/** Tries other extensions and conditions, or throws Node's error again. */
export function findAfterFailure(
  error: unknown,
  specifier: string,
  importer: string | null | undefined,
  isImport: boolean,
): string {
  if (!importer || !NOT_FOUND.test((error as { code?: string } | undefined)?.code ?? ""))
    throw error;
  // Packages often try for a module that may well be missing.
  if (installedPath(importer) && !(isImport && isRelative(specifier))) throw error;
  const path = askResolver(specifier, importer, isImport);
  if (!path) throw error;
  return path;
}
