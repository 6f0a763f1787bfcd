/** Has TypeScript write the declarations. Its command line is what versions 5 to 7 share. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { isFile } from "../../host/is-file.ts";
import { load } from "../../host/load.ts";
import { PACKAGE } from "../../host/package.ts";
import { projectOf } from "../../host/tsconfig.ts";
import { isDeclaration } from "./layout.ts";

const WITHOUT_TSCONFIG = {
  strict: true,
  target: "esnext",
  module: "preserve",
  moduleResolution: "bundler",
  jsx: "preserve",
};

/** What a project that only checks, or that builds in another way, may have set otherwise. */
const DECLARATIONS_ONLY = {
  declaration: true,
  emitDeclarationOnly: true,
  noCheck: true,
  noEmit: false,
  composite: false,
  incremental: false,
  declarationMap: false,
  tsBuildInfoFile: null,
  outFile: null,
  newLine: "lf",
};

/** The folder of the project's TypeScript, or else of this package's. */
const findTypeScript = (input: string): string =>
  dirname(load.resolve("typescript/package.json", { paths: [input, import.meta.dirname] }));

/** The text for each of the sources and for all that they import, by the path that it would have beside its source. */
export function emitDeclarations(
  sources: readonly string[],
  handWritten: readonly string[],
  input: string,
): Map<string, string> {
  if (!sources.length) return new Map();
  const typescript = findTypeScript(input);
  const { version } = load(join(typescript, "package.json"));
  const { file: tsconfig } = projectOf(sources[0]!);
  // TypeScript looks for `@types` from the config's folder upward.
  const cache = join(projectRoot(input), "node_modules/.cache", PACKAGE);
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "declarations-"));
  try {
    const compilerOptions = {
      ...(!tsconfig && WITHOUT_TSCONFIG),
      ...DECLARATIONS_ONLY,
      // The tsconfig may be meant for version 5.
      ...(version.startsWith("6.") && { ignoreDeprecations: "6.0" }),
      rootDir: parse(input).root,
      outDir: folder,
      declarationDir: folder,
    };
    const files = [...sources, ...handWritten];
    const config = { extends: tsconfig, compilerOptions, files, include: [] };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [join(typescript, "bin/tsc"), "--project", folder],
      { encoding: "utf8" },
    );
    if (status !== 0)
      throw new Error(`TypeScript could not write the declarations.\n${(stdout + stderr).trim()}`);
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(isDeclaration);
    return new Map(
      names.map((name) => [
        join(parse(input).root, name),
        readFileSync(join(folder, name), "utf8"),
      ]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function projectRoot(folder: string, start = folder): string {
  if (isFile(join(folder, "package.json"))) return folder;
  return folder === dirname(folder) ? dirname(start) : projectRoot(dirname(folder), start);
}
