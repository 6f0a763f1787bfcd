/** Which files a library has, and where each goes. */
import { readdirSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { isTypeScript } from "../../host/dialects.ts";
import { realPlace } from "../cli/place-module.ts";

/** The folder in the output for what has no source in the library. */
export const OWN_FOLDER = "_staged";

export interface Layout {
  readonly input: string;
  readonly output: string;
  /** The place of each source file in the output. */
  readonly places: ReadonlyMap<string, string>;
}

export function isInside(path: string, folder: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== ".." && !isAbsolute(steps);
}

/** Such as `a.d.ts`, and `styles.d.css.ts` for a file of another kind. */
export const isDeclaration = (path: string): boolean => /\.d\.([cm]?|\w+\.)ts$/.test(path);

export const hasTypes = (path: string): boolean => isTypeScript(path) && !isDeclaration(path);

export const compiledName = (path: string): string =>
  isDeclaration(path) ? path : path.replace(/\.([cm]?)[jt]sx?$/, ".$1js");

const SKIPPED = new Set(["node_modules", ".git"]);

function realFolder(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isDirectory()) throw new Error(`${path}: This is not a folder.`);
  return stats ? realpathSync(path) : realPlace(path);
}

/** `folders` takes those that it lists, even if it then fails. */
export function findLayout(from: string, to: string, folders: string[]): Layout {
  const [input, output] = [realFolder(from), realFolder(to)];
  if (isInside(input, output))
    throw new Error(`${to} holds the sources. Choose another folder for the output.`);
  const places = new Map<string, string>();

  /** A link counts as what it leads to. `around` has the real paths of the folders above. */
  function list(folder: string, around: string[]): void {
    const real = realpathSync(folder);
    if (real === output) return;
    if (around.includes(real)) throw new Error(`${folder} is a link to a folder that holds it.`);
    folders.push(folder);
    for (const name of readdirSync(folder).sort()) {
      if (SKIPPED.has(name)) continue;
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: !name.startsWith(".") });
      if (stats?.isDirectory()) list(path, [...around, real]);
      else if (stats?.isFile()) places.set(path, compiledName(join(output, relative(input, path))));
    }
  }

  list(input, []);
  const origins = new Map<string, string>();
  for (const [path, place] of places) {
    if (origins.has(place))
      throw new Error(`${origins.get(place)} and ${path} would both be written to ${place}.`);
    origins.set(place, path);
  }
  if (!places.size) throw new Error(`${from} has no files.`);
  if (folders.includes(join(input, OWN_FOLDER)))
    throw new Error(`${join(from, OWN_FOLDER)}: The output needs this name. Rename the folder.`);
  return { input, output, places };
}
