/** The project's own files, in the form that the analysis reads: with brackets, and with scopes. */
import type * as t from "@babel/types";
import { EXTENSIONS } from "../../host/dialects.ts";
import { PACKAGE } from "../../host/package.ts";
import { installedPath } from "../../host/packages.ts";
import { parseFile } from "../../host/parse.ts";
import { readSource } from "../../host/read-source.ts";
import { checkProgram } from "../../plugin/pipeline.ts";
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import { importedSource } from "../../plugin/syntax/imported-source.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { walk } from "../../plugin/syntax/walk.ts";
import { memoize } from "../../tree/memo.ts";
import { findMarked } from "../marks.ts";
import { oncePerVersion } from "./versions.ts";

export interface File {
  /** Its real path, if it has one. */
  readonly filename: string | undefined;
  readonly program: t.Program;
  readonly analysis: ScopeAnalysis;
}

export const sizeOf = memoize((node: Node): number => {
  let size = 0;
  walk(node, () => void size++);
  return size;
});

export const marksIn = memoize(({ program }: File) => findMarked(program));

/** What a file imports, types included, each with the first place that names it. */
export const specifiersIn = memoize(({ program }: File) => {
  const specifiers = new Map<string, Node>();
  walk(program, (node) => {
    const source = importedSource(node);
    if (source && !specifiers.has(source.value)) specifiers.set(source.value, source);
  });
  return specifiers;
});

/** Whether a binder can come from the file itself. */
export const isStaged = (file: File): boolean =>
  specifiersIn(file).has(PACKAGE) || file.analysis.brackets.size > 0 || marksIn(file).size > 0;

/** The plugin's output has no brackets left, so the analysis would see none of its binders. */
export const isCompiled = (file: File): boolean => specifiersIn(file).has(`${PACKAGE}/internal`);

export const isOwnSource = (path: string): boolean =>
  !installedPath(path) &&
  EXTENSIONS.some((extension) => path.endsWith(extension)) &&
  !/\.d\.[cm]?ts$/.test(path);

/** The file's own build, or `staged-js check`, reports what is wrong with its brackets. */
export const loadFile = oncePerVersion((filename): File => {
  const program = parseFile(readSource(filename), filename);
  const { scopes } = checkProgram(program, { path: filename, report() {} });
  return { filename, program, analysis: scopes.analysis };
});
