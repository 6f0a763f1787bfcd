import { readFile } from "node:fs/promises";
import { dirname, isAbsolute, relative, sep } from "node:path";
import type { Loader, OnLoadResult, PluginBuild } from "esbuild";
import { isTypeScript, SCRIPT } from "../../host/dialects.ts";
import { isFolder } from "../../host/is-file.ts";
import { PACKAGE } from "../../host/package.ts";
import { glanceAt, sourceOf } from "../../host/read-source.ts";
import type { Options } from "../../plugin/options.ts";
import { inlineMap } from "../map-comment.ts";
import { needsCompiling } from "../../plugin/is-staged.ts";
import { bunSetup, isBun } from "./bun-setup.ts";
import { compileForBundler, OTHER_FORM, type Bundler } from "./compile-for-bundler.ts";
import { stripAtEnd } from "./esbuild-strip.ts";
import { textForClosures } from "./for-closures.ts";
import { UNKNOWN_KIND, warningForUncompiled } from "./uncompiled.ts";
import { esbuildView } from "./views.ts";

const watching = (paths: readonly string[]): OnLoadResult => ({
  watchDirs: paths.filter(isFolder),
  watchFiles: paths.filter((path) => !isFolder(path)),
});

const defaultLoader = (path: string): Loader =>
  `${isTypeScript(path) ? "ts" : "js"}${path.endsWith("x") ? "x" : ""}`;

/** Another plugin has loaded a file, if it imports the package and has not come by here. */
function warnOfUncompiled(build: PluginBuild, seen: ReadonlySet<string>): void {
  build.onResolve({ filter: new RegExp(`^${PACKAGE}$`) }, ({ importer }) => {
    const reason = SCRIPT.test(importer)
      ? "Another plugin has loaded this file. Put staged-js first."
      : UNKNOWN_KIND;
    const text = !seen.has(importer) && warningForUncompiled(importer, reason);
    return text ? { warnings: [{ text }] } : undefined;
  });
}

/** With `takes`, the other files are for another plugin to compile. */
export function esbuildSetup(
  build: PluginBuild,
  options: Options,
  takes?: (path: string) => boolean,
): Promise<void> | void {
  if (isBun(build)) return bunSetup(build, options);
  const seen = new Set<string>();
  if (!takes) {
    warnOfUncompiled(build, seen);
    stripAtEnd(build);
  }
  build.onLoad(
    { filter: SCRIPT, namespace: "file" },
    async ({ path: filename, suffix, with: attributes }) => {
      const contents = textForClosures(filename, options);
      if (contents) return { contents };
      // A plugin that is set up later may still change these.
      const { loader: loaders, sourcemap } = build.initialOptions;
      const bytes = await readFile(filename);
      const loader = loaders?.[SCRIPT.exec(filename)![0]] ?? defaultLoader(filename);
      const isAsset = !/^[jt]sx?$/.test(loader) || OTHER_FORM.test(suffix) || attributes?.type;
      if (
        isAsset ||
        takes?.(filename) === false ||
        !needsCompiling(glanceAt(bytes), filename, options)
      )
        return undefined;
      seen.add(filename);
      const result: OnLoadResult = { warnings: [] };
      const bundler: Bundler = {
        watch: (paths) => void Object.assign(result, watching([filename, ...paths])),
        warn: (text) => void result.warnings!.push({ text }),
        async resolve(specifier, importer) {
          const from = {
            importer,
            resolveDir: dirname(importer),
            kind: "import-statement",
          } as const;
          const { path, external } = await build.resolve(specifier, from);
          return { id: path, external };
        },
      };
      try {
        const source = sourceOf(bytes, filename);
        const view = esbuildView(build.initialOptions);
        const request = { source, filename, options, view, withMap: Boolean(sourcemap) };
        const { code, map } = await compileForBundler(request, bundler);
        const sources = map?.sources.map((path) =>
          isAbsolute(path) ? relative(dirname(filename), path).replaceAll(sep, "/") : path,
        );
        return { ...result, loader, contents: map ? code + inlineMap({ ...map, sources }) : code };
      } catch (error) {
        return { ...result, errors: [{ text: (error as Error).message, detail: error }] };
      }
    },
  );
}
