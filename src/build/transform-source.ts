/** Compiles a file with no Babel config: what the bundler plugins, the CLI and `register` share. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import type { BabelFileResult, PluginItem, PluginObj, TransformOptions } from "@babel/core";
import type { ParserOptions } from "@babel/parser";
import type { Program } from "@babel/types";
import { isTypeScript, withDialects } from "../host/dialects.ts";
import type { Options } from "../plugin/options.ts";
import { isEsModule } from "../plugin/syntax/shapes.ts";
import { commonJsMeta } from "./commonjs-meta.ts";
import { compileFile } from "./compile-file.ts";
import { dependenciesOf } from "./lazy.ts";
import { readSource } from "./read-source.ts";

export interface Request {
  readonly source: string;
  readonly filename: string;
  readonly options: Options;
  /** Without it, types are left for the tool that comes next. */
  readonly eraseTypes?: boolean;
  readonly toCommonJs?: boolean;
  readonly withMap?: boolean;
  readonly plugins?: PluginItem[];
  /** Takes the place of the plugin's work on the file. */
  readonly compile?: typeof compileFile;
}

/** Its sources are absolute paths. */
export type SourceMap = NonNullable<BabelFileResult["map"]>;

export interface Transformed {
  readonly code: string;
  readonly map: SourceMap | undefined;
  readonly dependencies: readonly string[];
  /** Whether the source has imports or exports. */
  readonly isEsModule: boolean;
}

// A user of the plugin alone has a Babel of their own, and never loads this one.
const load = createRequire(import.meta.url);
const babel = (): typeof import("@babel/core") => load("@babel/core");

const configOf = (filename: string, parserOpts: ParserOptions): TransformOptions => ({
  filename,
  configFile: false,
  babelrc: false,
  browserslistConfigFile: false,
  sourceType: parserOpts.sourceType as "module",
  parserOpts,
});

export const parseSource = (source: string, filename: string): Program =>
  withDialects(filename, (syntax) => babel().parseSync(source, configOf(filename, syntax)))!
    .program;

export function transformSource(request: Request): Transformed {
  const { source, filename, options, compile = compileFile } = request;
  let hasImports = false;
  const staged: PluginObj = {
    pre(file) {
      hasImports = isEsModule(file.path.node);
      compile(file, options);
    },
    visitor: {},
  };
  const plugins: PluginItem[] = [staged, ...(request.plugins ?? [])];
  if (request.eraseTypes && isTypeScript(filename)) {
    const settings = { allowDeclareFields: true, isTSX: filename.endsWith("x") };
    plugins.push([load("@babel/plugin-transform-typescript"), settings]);
  }
  if (request.toCommonJs)
    plugins.push(commonJsMeta, load("@babel/plugin-transform-modules-commonjs"));

  const { code, map, metadata } = withDialects(filename, (syntax) =>
    babel().transformSync(source, {
      ...configOf(filename, syntax),
      compact: false,
      // Places are relative to the file's package, wherever the tool was started.
      root: "/",
      sourceMaps: request.withMap ?? true,
      sourceFileName: filename,
      plugins,
    }),
  )!;
  if (map) {
    map.sourcesContent = map.sources.map(
      (path, index) => map.sourcesContent?.[index] ?? (existsSync(path) ? readSource(path) : ""),
    );
  }
  const dependencies = dependenciesOf(metadata);
  return { code: code!, map: map ?? undefined, dependencies, isEsModule: hasImports };
}
