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
import type * as jsonc from "jsonc-parser";
import { load } from "./load.ts";
import { PACKAGE } from "./package.ts";
import { installedPath } from "./packages.ts";
import { readSource } from "./read-source.ts";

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

const incomplete = new Set<string>();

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
  const reads = new Reads(true);
  try {
    return readProject(path, filename, reads);
  } catch (error) {
    if (reads.fault) throw reads.fault;
    // It may extend a file that a framework has yet to write. As tsc does, say so, and go by the rest.
    if (!incomplete.has(path))
      console.warn(
        `${PACKAGE}: ${path} is used without what it extends: ${(error as Error).message}`,
      );
    incomplete.add(path);
    return readProject(path, filename, new Reads(false));
  }
}

function readConfig(path: string, mayExtend: boolean): string {
  const { parse, printParseErrorCode }: typeof jsonc = load("jsonc-parser");
  const text = readSource(path);
  const errors: jsonc.ParseError[] = [];
  const config = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (!errors.length) return mayExtend ? text : JSON.stringify({ ...config, extends: undefined });
  const { offset, error } = errors[0]!;
  const line = text.slice(0, offset).split("\n").length;
  throw new SyntaxError(
    `${path}:${line}: This is not JSON in UTF-8 (${printParseErrorCode(error)}). Mend the file.`,
  );
}

/** get-tsconfig reads through this cache. By itself it takes any file for UTF-8, and what it cannot parse for empty. */
class Reads extends Map<string, string> {
  readonly files: string[] = [];
  /** get-tsconfig puts an error of its own in its place. */
  fault: SyntaxError | undefined;
  readonly #mayExtend: boolean;

  constructor(mayExtend: boolean) {
    super();
    this.#mayExtend = mayExtend;
  }

  override get(key: string): string | undefined {
    const path = /^readFileSync:(.+):utf8$/.exec(key)?.[1];
    if (!path || this.has(key)) return super.get(key);
    this.files.push(path);
    try {
      return this.set(key, readConfig(path, this.#mayExtend)).get(key);
    } catch (error) {
      if (error instanceof SyntaxError) this.fault = error;
      throw error;
    }
  }
}

function readProject(path: string, filename: string, reads: Reads): Project {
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
  return {
    file: project.path,
    compilerOptions: project.config.compilerOptions ?? {},
    placesOf: createPathsMatcher(project) ?? NO_PROJECT.placesOf,
    files: [...new Set([path, ...reads.files].map((file) => resolve(file)))],
  };
}
