/** The plugin's work on one file: first the calls of `run.atBuild`, then the brackets that are left. */
import type { BabelFile } from "@babel/core";
import { describeWarning, type Warn } from "../plugin/diagnostics.ts";
import { findLostMacros } from "../plugin/find-lost-macros.ts";
import type { Options } from "../plugin/options.ts";
import { compileProgram } from "../plugin/pipeline.ts";
import { portablePath } from "../plugin/place.ts";
import { Scopes } from "../plugin/syntax/analyze-scopes.ts";
import type { TemplateData } from "../runtime/format.ts";
import { expandCalls } from "./at-build/expand-calls.ts";
import type { Module } from "./at-build/find-calls.ts";
import { failOnFirst } from "./fail-on-first.ts";
import { checkSeparability, type Metadata } from "./lazy.ts";

function outputSettings(
  file: BabelFile,
  isSingleSource: boolean,
): Pick<Module, "sourceName" | "isInstrumented"> {
  const { generatorOpts, plugins } = file.opts;
  // With either of these, Babel takes every place for one in the file itself.
  const isRemapped = generatorOpts?.retainLines || (file as { inputMap?: object }).inputMap;
  return {
    sourceName:
      isSingleSource || isRemapped ? undefined : (generatorOpts?.sourceFileName ?? "unknown"),
    isInstrumented: plugins!.some((plugin) => /istanbul/.test((plugin as { key: string }).key)),
  };
}

/** What a host may know of a file, or want to know, that Babel does not. */
export type Surroundings = Partial<Pick<Module, "view" | "imports" | "originals">> & {
  /** The host takes every place in a map for one in the file itself. */
  readonly isSingleSource?: boolean;
};

export function compileFile(
  file: BabelFile,
  options: Options,
  { view: given = {}, imports = [], originals, isSingleSource = false }: Surroundings = {},
): TemplateData[] {
  const view = { ...given, define: { ...given.define, ...options.define } };
  const program = file.path.node;
  const filename = file.opts.filename ?? undefined;
  const root = file.opts.root ?? undefined;
  const source = {
    filename,
    path: portablePath(filename, root),
    code: file.code,
    report: failOnFirst(file),
    define: Object.keys(view.define).length ? view.define : undefined,
    env: view.env,
  };
  const dependencies = new Set<string>();
  const warnings = new Set<string>();
  const warn: Warn = ({ line, column }, code, detail) =>
    warnings.add(describeWarning(`${source.path}:${line}:${column + 1}`, code, detail));
  const metadata = (): Metadata => ({
    stagedJs: {
      dependencies: [...dependencies].sort(),
      ...(warnings.size && { warnings: [...warnings] }),
    },
  });
  try {
    const scopes = new Scopes(() => program);
    findLostMacros(program, file.code, scopes, warn);
    const module = {
      ...source,
      ...outputSettings(file, isSingleSource),
      program,
      scopes,
      root,
      view,
      warn,
      imports,
      originals,
    };
    const hasExpanded = expandCalls(module, options, dependencies);
    const checkLeaks: typeof checkSeparability = (checked, analysis) =>
      checkSeparability(checked, analysis, source, { view, alias: options.alias, dependencies });
    const { templates, hasChanged } = compileProgram(program, source, options, checkLeaks);
    if (hasChanged || hasExpanded) file.scope.crawl();
    Object.assign(file.metadata, metadata());
    return templates;
  } catch (error) {
    // A watcher needs them most when the build has failed.
    throw Object.assign(error as Error, metadata());
  }
}
