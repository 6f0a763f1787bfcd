/** The plugin's work on one file: first the calls of `run.atBuild`, then the brackets that are left. */
import type { BabelFile } from "@babel/core";
import type { Options } from "../plugin/options.ts";
import { compileProgram } from "../plugin/pipeline.ts";
import { portablePath } from "../plugin/place.ts";
import { expandCalls } from "./at-build/expand-calls.ts";
import type { Module } from "./at-build/find-calls.ts";
import { failOnFirst } from "./fail-on-first.ts";
import { checkSeparability, type Metadata } from "./lazy.ts";

function outputSettings(file: BabelFile): Pick<Module, "sourceName" | "isInstrumented"> {
  const { generatorOpts, plugins } = file.opts;
  // With either of these, Babel takes every place for one in the file itself.
  const isSingleSource = generatorOpts?.retainLines || (file as { inputMap?: object }).inputMap;
  return {
    sourceName: isSingleSource ? undefined : (generatorOpts?.sourceFileName ?? "unknown"),
    isInstrumented: plugins!.some((plugin) => /istanbul/.test((plugin as { key: string }).key)),
  };
}

export function compileFile(file: BabelFile, options: Options): void {
  const program = file.path.node;
  const filename = file.opts.filename ?? undefined;
  const root = file.opts.root ?? undefined;
  const source = { filename, path: portablePath(filename, root), report: failOnFirst(file) };
  const dependencies = new Set<string>();
  const metadata = (): Metadata => ({ stagedJs: { dependencies: [...dependencies].sort() } });
  try {
    const module = { ...source, ...outputSettings(file), program, root, code: file.code };
    const hasExpanded = expandCalls(module, options, dependencies);
    if (compileProgram(program, source, options, checkSeparability).hasChanged || hasExpanded)
      file.scope.crawl();
    Object.assign(file.metadata, metadata());
  } catch (error) {
    // A watcher needs them most when the build has failed.
    throw Object.assign(error as Error, metadata());
  }
}
