import { statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, relative, sep } from "node:path";
import type { Loader, OnLoadResult, PluginBuild } from "esbuild";
import { isTypeScript } from "../../host/dialects.ts";
import type { Options } from "../../plugin/options.ts";
import { dependenciesOf, inlineMap, needsCompiling, SCRIPT } from "../lazy.ts";
import { loadCompiler } from "../load-compiler.ts";

function watching(paths: readonly string[]): OnLoadResult {
  const watchDirs = paths.filter((path) =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory(),
  );
  return { watchDirs, watchFiles: paths.filter((path) => !watchDirs.includes(path)) };
}

const defaultLoader = (path: string): Loader =>
  `${isTypeScript(path) ? "ts" : "js"}${path.endsWith("x") ? "x" : ""}`;

export function esbuildSetup(build: PluginBuild, options: Options): void {
  const { loader: loaders, sourcemap } = build.initialOptions;
  build.onLoad({ filter: SCRIPT, namespace: "file" }, async ({ path: filename }) => {
    const source = await readFile(filename, "utf8");
    const loader = loaders?.[SCRIPT.exec(filename)![0]] ?? defaultLoader(filename);
    if (!needsCompiling(source, filename, options) || !/^[jt]sx?$/.test(loader)) return undefined;
    try {
      const request = { source, filename, options, withMap: Boolean(sourcemap) };
      const { code, map, dependencies } = loadCompiler().transformSource(request);
      const sources = map?.sources.map((path) =>
        relative(dirname(filename), path).replaceAll(sep, "/"),
      );
      const contents = map ? code + inlineMap({ ...map, sources }) : code;
      return { contents, loader, ...watching([filename, ...dependencies]) };
    } catch (error) {
      const errors = [{ text: (error as Error).message, detail: error }];
      return { errors, ...watching([filename, ...dependenciesOf(error)]) };
    }
  });
}
