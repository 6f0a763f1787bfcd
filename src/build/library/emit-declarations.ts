/** Has the project's TypeScript write the declarations. Its command line is what versions 5 to 7 share. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, parse, relative } from "node:path";
import { isFile } from "../../host/is-file.ts";
import { PACKAGE } from "../../host/package.ts";
import { projectOf } from "../../host/tsconfig.ts";
import { declarationPath } from "../cli/declarations.ts";
import { compiledName, isDeclaration, type Layout } from "./layout.ts";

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

/** The folder of the package, if it is installed. */
export function findTypeScript({ input }: Layout): string | undefined {
  try {
    return dirname(createRequire(join(input, "_")).resolve("typescript/package.json"));
  } catch {
    return undefined;
  }
}

/** The text for each of the sources. */
export function emitDeclarations(
  sources: readonly string[],
  { input, places }: Layout,
  typescript: string,
): Map<string, string> {
  const { file: tsconfig } = projectOf(sources[0]!);
  // TypeScript looks for `@types` from the config's folder upward.
  const cache = join(projectRoot(input), "node_modules/.cache", PACKAGE);
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "declarations-"));
  try {
    const compilerOptions = {
      ...(!tsconfig && WITHOUT_TSCONFIG),
      ...DECLARATIONS_ONLY,
      rootDir: parse(input).root,
      outDir: folder,
      declarationDir: folder,
    };
    const files = [...sources, ...[...places.keys()].filter(isDeclaration)];
    const config = { extends: tsconfig, compilerOptions, files, include: [] };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [join(typescript, "bin/tsc"), "--project", folder],
      { encoding: "utf8" },
    );
    if (status !== 0)
      throw new Error(`TypeScript could not write the declarations.\n${(stdout + stderr).trim()}`);
    return new Map(
      sources.map((source) => {
        const written = join(folder, relative(parse(input).root, source));
        return [source, readFileSync(declarationPath(compiledName(written)), "utf8")];
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function projectRoot(folder: string, start = folder): string {
  if (isFile(join(folder, "package.json"))) return folder;
  return folder === dirname(folder) ? dirname(start) : projectRoot(dirname(folder), start);
}
