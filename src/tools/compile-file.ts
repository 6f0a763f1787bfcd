/** The plugin's work on one file: first the calls of `run.atBuild`, then the brackets that are left. */
import { describeWarning, type Warn } from "../plugin/diagnostics.ts";
import { findLostMacros } from "../plugin/find-lost-macros.ts";
import { markFunctions } from "../plugin/mark/mark.ts";
import type { Options } from "../plugin/options.ts";
import { compileProgram } from "../plugin/pipeline.ts";
import { portablePath } from "../plugin/place.ts";
import { Scopes } from "../plugin/syntax/analyze-scopes.ts";
import type { TemplateData } from "../runtime/format.ts";
import { expandCalls } from "../at-build/expand-calls.ts";
import type { Module } from "../at-build/find-calls.ts";
import { checkSeparability } from "../separability/load.ts";
import { mayHaveStages } from "../plugin/is-staged.ts";
import type { Metadata } from "./metadata.ts";
import { firstCallIn, refuseUntracked, type CachingHost } from "./untracked.ts";

/** A parsed file, as Babel or `transformSource` has it. */
export type File = Pick<Module, "program" | "code" | "filename" | "root" | "report" | "sourceName">;

/** What a host may know of a file, or want to know, that Babel does not. */
export type Surroundings = Partial<
  Pick<Module, "view" | "imports" | "originals" | "isInstrumented">
> & { readonly cachingHost?: CachingHost };

export interface CompiledFile {
  readonly templates: TemplateData[];
  readonly hasChanged: boolean;
  readonly metadata: Metadata;
}

export function compileFile(
  file: File,
  options: Options,
  { view: given = {}, imports = [], originals, isInstrumented = false, cachingHost }: Surroundings,
): CompiledFile {
  const view = { ...given, define: { ...given.define, ...options.define } };
  const { program, filename, root, code, report } = file;
  const source = {
    filename,
    path: portablePath(filename, root),
    code,
    report,
    define: Object.keys(view.define).length ? view.define : undefined,
    env: view.env,
  };
  const dependencies = new Set<string>();
  const inputs = { dependencies, isVolatile: false };
  const warnings = new Set<string>();
  const warn: Warn = ({ line, column }, code, detail) =>
    warnings.add(describeWarning(`${source.path}:${line}:${column + 1}`, code, detail));
  const metadata = (): Metadata => ({
    stagedJs: {
      dependencies: [...dependencies].sort(),
      ...(inputs.isVolatile && { isVolatile: true }),
      ...(warnings.size && { warnings: [...warnings] }),
    },
  });
  try {
    // Most files of a marked package need nothing else, and are spared the analysis of their stages.
    if (code && !mayHaveStages(code, options))
      return {
        templates: [],
        hasChanged: markFunctions(program, 0, source, options),
        metadata: metadata(),
      };
    const scopes = new Scopes(() => program);
    findLostMacros(program, file.code, scopes, warn);
    const module = { ...file, ...source, scopes, view, imports, originals, isInstrumented, warn };
    const call = cachingHost && firstCallIn(program);
    const finishCalls = expandCalls(module, options, inputs);
    if (call) refuseUntracked(cachingHost, inputs, call, source);
    const checkLeaks: typeof checkSeparability = (checked, analysis) =>
      checkSeparability(checked, analysis, source, { view, alias: options.alias, dependencies });
    const { templates, hasChanged } = compileProgram(program, source, options, checkLeaks);
    finishCalls?.();
    return { templates, hasChanged: hasChanged || Boolean(finishCalls), metadata: metadata() };
  } catch (error) {
    // A watcher needs them most when the build has failed.
    throw Object.assign(error as Error, metadata());
  }
}
