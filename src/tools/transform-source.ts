/** Compiles a file with no Babel config: what the bundler plugins, the CLI and `register` share. */
import type { PluginItem } from "@babel/core";
import type { Program } from "@babel/types";
import { toCommonJs, type Interop } from "../host/commonjs.ts";
import type { Text } from "../host/lower.ts";
import type { Tracked } from "../host/stamp.ts";
import { transform, type SourceFile } from "../host/transform.ts";
import { projectOf } from "../host/tsconfig.ts";
import type { Options } from "../plugin/options.ts";
import type { TemplateData } from "../runtime/format.ts";
import { compileFile, type CompiledFile, type Surroundings } from "./compile-file.ts";
import { failOnFirst } from "../plugin/fail-on-first.ts";

export interface Request extends SourceFile, Surroundings {
  readonly options: Options;
  /** Without it, types, JSX and decorators are left for the tool that comes next. */
  readonly toJavaScript?: boolean;
  /** With `toJavaScript`. */
  readonly keepsJsx?: boolean;
  readonly isModule?: boolean;
  readonly toCommonJs?: boolean;
  readonly interop?: Interop;
  readonly withMap?: boolean;
  /** The map can point only into the file itself. */
  readonly isSingleSource?: boolean;
  /** Sees the tree once its brackets are compiled, with its types and places. */
  readonly afterwards?: (program: Program) => void;
  /** They see the file as JavaScript. */
  readonly plugins?: PluginItem[];
}

export interface Transformed extends Text, Tracked {
  readonly warnings: readonly string[];
  readonly templates: readonly TemplateData[];
}

export function transformSource(request: Request): Transformed {
  const { filename, options, view = {}, keepsJsx, isModule, withMap = true } = request;
  const project = request.toJavaScript ? projectOf(filename, view.tsconfig) : undefined;
  const compilerOptions = { ...project?.compilerOptions, ...view.compilerOptions };
  let compiled: CompiledFile;

  function change(program: Program): void {
    const file = {
      program,
      filename,
      code: request.source,
      report: failOnFirst(request.source),
      // Places are relative to the file's package, wherever the tool was started.
      root: "/",
      sourceName: request.isSingleSource ? undefined : filename,
    };
    compiled = compileFile(file, options, request);
    request.afterwards?.(program);
  }

  const text = transform(request, {
    change,
    lowering: project && { compilerOptions, keepsJsx, isModule },
    plugins: request.plugins,
    toCommonJs: request.toCommonJs ? () => toCommonJs(request.interop) : undefined,
    withMap,
  });
  const { dependencies, isVolatile, warnings = [] } = compiled!.metadata.stagedJs!;
  return {
    ...text,
    dependencies: [...new Set([...dependencies, ...(project?.files ?? [])])],
    isVolatile,
    warnings,
    templates: compiled!.templates,
  };
}
