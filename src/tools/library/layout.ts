/** Which files a library has, and where each goes. */
import { lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { isDeclaration, isTypeScript } from "../../host/dialects.ts";
import { isFile } from "../../host/is-file.ts";
import { isInside } from "../../host/specifiers.ts";
import { realPlace } from "../cli/place-module.ts";
import { FILE_LIST } from "./file-list.ts";
import { privateFilesOf } from "./private-files.ts";

/** The folder in the output for what has no source in the library. */
export const OWN_FOLDER = "_staged";

export interface Layout {
  readonly input: string;
  readonly output: string;
  /** The files that are published whether or not anything imports them. */
  readonly sources: readonly string[];
  /** The place in the output of any file in the input, even a private one. */
  readonly placeOf: (path: string) => string | undefined;
}

export const hasTypes = (path: string): boolean => isTypeScript(path) && !isDeclaration(path);

export const compiledName = (path: string): string =>
  isDeclaration(path) ? path : path.replace(/\.([cm]?)[jt]sx?$/, ".$1js");

const SKIPPED = new Set(["node_modules", ".git"]);

function realFolder(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isDirectory()) throw new Error(`${path}: This is not a folder.`);
  return stats ? realpathSync(path) : realPlace(path);
}

/** `read` takes the folders that it lists and the rules that it reads, even if it then fails. */
export function findLayout(from: string, to: string, read: string[]): Layout {
  const [input, output] = [realFolder(from), realFolder(to)];
  if (isInside(input, output))
    throw new Error(`${to} holds the sources. Choose another folder for the output.`);
  if (isFile(join(input, FILE_LIST)))
    throw new Error(
      `${from} is the output of a build, as its ${FILE_LIST} shows. Give the sources first, and the output after -o.`,
    );
  read.push(input);
  // Throws if the folder is missing.
  statSync(input);
  const isPrivate = privateFilesOf(input, read);
  const sources: string[] = [];

  /** A link counts as what it leads to. `around` has the real paths of the folders above. */
  function list(folder: string, around: string[]): void {
    const real = realpathSync(folder);
    if (isInside(real, output)) return;
    if (around.includes(real))
      throw new Error(`${folder} is a link to a folder that holds it. Remove the link.`);
    if (folder === join(input, OWN_FOLDER))
      throw new Error(`${join(from, OWN_FOLDER)}: The output needs this name. Rename the folder.`);
    read.push(folder);
    for (const name of readdirSync(folder).sort()) {
      const path = join(folder, name);
      if (SKIPPED.has(name) || isPrivate(path, lstatSync(path).isDirectory())) continue;
      const [stats, target] = [statSync(path), realpathSync(path)];
      if (target !== path && isPrivate(target, stats.isDirectory())) continue;
      if (stats.isDirectory()) list(path, [...around, real]);
      else if (stats.isFile()) sources.push(path);
    }
  }

  list(input, []);
  if (!sources.length)
    throw new Error(
      `${from} has no files, apart from dotfiles and those that git ignores. Give the folder of the sources.`,
    );
  function placeOf(path: string): string | undefined {
    const steps = relative(input, path);
    const isSource =
      isInside(path, input) &&
      !isInside(path, output) &&
      isFile(path) &&
      !steps.split(sep).some((name) => SKIPPED.has(name));
    return isSource ? compiledName(join(output, steps)) : undefined;
  }
  return { input, output, sources, placeOf };
}
