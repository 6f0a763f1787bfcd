/** What a file's text tells, before the compiler is loaded. Most files never need that. */
import { isBuiltFile } from "../host/built-files.ts";
import { isInPackages } from "../host/marked-packages.ts";
import { DIRECTIVE, PACKAGE, SEPARABLE_TAG } from "../host/package.ts";
import type { Options } from "./options.ts";

const SPECIFIER = /["'`]staged-js["'`]/;

/** Other files believe a `@separable` mark, so it is checked even where nothing is imported. */
export const mayHaveStages = (source: string, { separability }: Options): boolean =>
  source.includes(".atBuild(") ||
  (source.includes(PACKAGE) && SPECIFIER.test(source)) ||
  (separability === "strict" && source.includes(SEPARABLE_TAG));

export const isStaged = (
  source: string,
  path: string | null | undefined,
  options: Options,
): boolean =>
  source.includes(DIRECTIVE) ||
  mayHaveStages(source, options) ||
  isInPackages(path, options.specialize);

/** This package's own files name it too. */
export const needsCompiling = (source: string, path: string, options: Options): boolean =>
  isStaged(source, path, options) && !isBuiltFile(path);
