/** The tsconfig that governs a file. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  createFilesMatcher,
  createPathsMatcher,
  parseTsconfig,
  type TsConfigJson,
  type TsConfigResult,
} from "get-tsconfig";
import { PACKAGE } from "./package.ts";
import { installedPath } from "./packages.ts";

export type CompilerOptions = TsConfigJson.CompilerOptions;

export interface Project {
  readonly file?: string;
  readonly compilerOptions: CompilerOptions;
  /** The places that `paths` and `baseUrl` give for a specifier. */
  readonly placesOf: (specifier: string) => string[];
  /** The files that all this was read from. */
  readonly files: readonly string[];
}

const NO_PROJECT: Project = { compilerOptions: {}, placesOf: () => [], files: [] };

const unreadable = new Set<string>();

function nearestConfig(folder: string): string | undefined {
  const found = ["tsconfig.json", "jsconfig.json"]
    .map((name) => join(folder, name))
    .find(existsSync);
  return found ?? (folder === dirname(folder) ? undefined : nearestConfig(dirname(folder)));
}

/** A package was published without the configs that its own extends, so it has none. */
export function projectOf(filename: string, configFile?: string): Project {
  const path = !installedPath(filename) && (configFile ?? nearestConfig(dirname(filename)));
  if (!path) return NO_PROJECT;
  try {
    return readProject(path, filename);
  } catch (error) {
    // It may extend a file that a framework has yet to write, and most files need nothing from it.
    if (!unreadable.has(path))
      console.warn(`${PACKAGE}: ${path} is not used: ${(error as Error).message}`);
    unreadable.add(path);
    return { ...NO_PROJECT, files: [path] };
  }
}

function readProject(path: string, filename: string): Project {
  const reads = new Map<string, string>();
  const read = (file: string): TsConfigResult => ({
    path: file,
    config: parseTsconfig(file, reads),
  });
  const nearest = read(path);
  const holdsFile = (project: TsConfigResult): boolean => {
    // Generators may be JavaScript in a project that checks none.
    const compilerOptions = { ...project.config.compilerOptions, allowJs: true };
    const config = { ...project.config, compilerOptions };
    return Boolean(createFilesMatcher({ ...project, config })(filename));
  };
  // Vite's templates have an empty tsconfig.json, which refers to tsconfig.app.json.
  const referenced = (nearest.config.references ?? [])
    .map((reference) => resolve(dirname(path), reference.path))
    .map((file) => (file.endsWith(".json") ? file : join(file, "tsconfig.json")))
    .filter(existsSync)
    .map(read);
  const project = referenced.find(holdsFile) ?? nearest;
  const files = [...reads.keys()].flatMap((key) => /^readFileSync:(.+):utf8$/.exec(key)?.[1] ?? []);
  return {
    file: project.path,
    compilerOptions: project.config.compilerOptions ?? {},
    placesOf: createPathsMatcher(project) ?? NO_PROJECT.placesOf,
    files: [...new Set([path, ...files].map((file) => resolve(file)))],
  };
}
