/** Compiles a file with no Babel config: what the bundler plugins, the CLI and `register` share. */
import { existsSync } from "node:fs";
import type { BabelFileResult, PluginItem, PluginObj } from "@babel/core";
import type { Program } from "@babel/types";
import { commonJsMeta } from "../host/commonjs-meta.ts";
import { eraseTypes, toCommonJs, toJavaScript } from "../host/lower.ts";
import { readSource } from "../host/read-source.ts";
import { transform, type SourceFile } from "../host/transform.ts";
import { projectOf } from "../host/tsconfig.ts";
import type { Options } from "../plugin/options.ts";
import { isEsModule } from "../plugin/syntax/shapes.ts";
import { compileFile, type Surroundings } from "./compile-file.ts";
import { dependenciesOf, warningsOf } from "./lazy.ts";

export interface Request extends SourceFile, Surroundings {
  readonly options: Options;
  /** Without it, types, JSX and decorators are left for the tool that comes next. */
  readonly toJavaScript?: boolean;
  /** Only the types go. */
  readonly eraseTypes?: boolean;
  readonly toCommonJs?: boolean;
  /** With `toCommonJs`: `import * as a` is just what `require` gives, and a default import its `default`. */
  readonly withoutInterop?: boolean;
  readonly withMap?: boolean;
  readonly plugins?: PluginItem[];
  /** Takes the place of the plugin's work on the file. */
  readonly compile?: (...args: Parameters<typeof compileFile>) => void;
}

/** Its sources are absolute paths. */
export type SourceMap = NonNullable<BabelFileResult["map"]>;

export interface Transformed {
  readonly code: string;
  readonly map: SourceMap | undefined;
  readonly dependencies: readonly string[];
  readonly warnings: readonly string[];
  /** Whether the source has imports or exports. */
  readonly isEsModule: boolean;
}

export function transformSource(request: Request): Transformed {
  const { filename, options, view = {}, compile = compileFile } = request;
  const lower = request.toJavaScript ? toJavaScript : request.eraseTypes ? eraseTypes : undefined;
  const project = lower && projectOf(filename, view.tsconfig);
  const compilerOptions = { ...project?.compilerOptions, ...view.compilerOptions };
  const staged: PluginObj = {
    pre: (file) => void compile(file, options, request),
    visitor: {},
  };
  let hasImports = false;

  function pluginsFor(program: Program): PluginItem[] {
    hasImports = isEsModule(program);
    return [
      staged,
      ...(request.plugins ?? []),
      ...(lower?.(program, filename, compilerOptions) ?? []),
      ...(request.toCommonJs
        ? [commonJsMeta, toCommonJs({ noInterop: request.withoutInterop })]
        : []),
    ];
  }

  const { code, map, metadata } = transform(request, pluginsFor, {
    // Places are relative to the file's package, wherever the tool was started.
    root: "/",
    sourceMaps: request.withMap ?? true,
    sourceFileName: filename,
  });
  if (map) {
    map.sourcesContent = map.sources.map(
      (path, index) => map.sourcesContent?.[index] ?? (existsSync(path) ? readSource(path) : ""),
    );
  }
  const dependencies = [...new Set([...dependenciesOf(metadata), ...(project?.files ?? [])])];
  return {
    code: code!,
    map: map ?? undefined,
    dependencies,
    warnings: warningsOf(metadata),
    isEsModule: hasImports,
  };
}
