/** `staged-js/loader`, for webpack, Rspack and Turbopack. */
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { LoaderContext } from "webpack";
import { isFolder } from "../../host/is-file.ts";
import { glanceAt, sourceOf } from "../../host/read-source.ts";
import { withAbsoluteSources, type SourceMap } from "../../host/source-maps.ts";
import { resolveOptions, type Options, type PluginOptions } from "../../plugin/options.ts";
import { needsCompiling } from "../../plugin/is-staged.ts";
import { compileForBundler, OTHER_FORM, type Bundler } from "./compile-for-bundler.ts";
import { textForClosures } from "./for-closures.ts";
import { isLinked, standInFor } from "./stand-in.ts";
import { besideTsLoader } from "./ts-loader.ts";
import { turbopackView } from "./views.ts";
import { webpackView } from "./webpack-view.ts";

type Context = LoaderContext<PluginOptions>;

function depend(context: Context, paths: readonly string[]): void {
  // The bundler's cache looks through a link, and knows what is in node_modules by its version alone.
  const linked = paths.filter(isLinked);
  if (linked.length) context.cacheable(false);
  for (const path of [...paths, ...(context._compiler?.watchMode ? standInFor(linked) : [])]) {
    if (!existsSync(path)) context.addMissingDependency(path);
    else if (isFolder(path)) context.addContextDependency(path);
    else context.addDependency(path);
  }
}

/** Turbopack ignores `cacheable`, but its cache follows the variables that a loader has read. */
function dependOnWorld(context: Context, { buildMayUse }: Options): void {
  context.cacheable(false);
  for (const name of buildMayUse)
    if (name.startsWith("process.env.")) void process.env[name.slice("process.env.".length)];
}

/** webpack's cache compiles a module again when a definition that it is known to use has changed. */
function dependOnDefines({ _compilation, _module }: Context): void {
  const info = _module?.buildInfo as { valueDependencies?: Map<string, unknown> } | undefined;
  for (const [name, version] of _compilation?.valueCacheVersions ?? [])
    if (info && name.startsWith("webpack/DefinePlugin"))
      (info.valueDependencies ??= new Map()).set(name, version);
}

/** The message has the code frame and the generator's stack, and the compiler's would bury them. */
const withoutStack = (message: string): Error =>
  Object.assign(new Error(message), { stack: "", hideStack: true });

const bundlerOf = (context: Context): Bundler => ({
  watch: (paths) => depend(context, paths),
  warn: (message) => context.emitWarning(withoutStack(message)),
  resolve: async (specifier, importer) => ({
    id: await context.getResolve({ dependencyType: "esm" })(dirname(importer), specifier),
  }),
});

function loader(this: Context, bytes: Buffer, givenMap?: string | SourceMap): void {
  const filename = this.resourcePath;
  const options = resolveOptions(this.getOptions());
  const replacement = textForClosures(filename, options);
  if (replacement) return this.callback(null, replacement);
  const isAsset = this._module?.type?.startsWith("asset") || OTHER_FORM.test(this.resourceQuery);
  if (isAsset || !needsCompiling(glanceAt(bytes), filename, options))
    return this.callback(null, bytes, givenMap as string);

  const source = sourceOf(bytes, filename);
  const parsedMap = typeof givenMap === "string" ? (JSON.parse(givenMap) as SourceMap) : givenMap;
  const inputMap = parsedMap ? withAbsoluteSources(parsedMap, dirname(filename)) : undefined;

  // Turbopack has no compiler to show, and takes TypeScript and JSX by itself.
  const compiler = this._compiler?.options?.resolve && this._compiler;
  const view = compiler ? webpackView(compiler, this._compilation) : turbopackView();
  const toJavaScript = Boolean(compiler) && this.loaderIndex === 0;
  const request = {
    source,
    filename,
    inputMap,
    options,
    view,
    toJavaScript,
    withMap: this.sourceMap,
  };
  const callback = this.async();
  compileForBundler(request, bundlerOf(this)).then(
    ({ code, map, dependencies, isVolatile }) => {
      dependOnDefines(this);
      const tell = (): void => {
        depend(this, dependencies);
        if (isVolatile) dependOnWorld(this, options);
      };
      tell();
      besideTsLoader(this, source, tell);
      callback(null, code, map && { ...map, file: filename });
    },
    (error: Error) => callback(withoutStack(error.message)),
  );
}

// As bytes, a file that is left alone stays exactly as it was.
export default Object.assign(loader, { raw: true }) as (this: object, source: unknown) => void;
