/** The one way to compile a user's file. It uses this package's own Babel, and none of the project's config. */
import { createRequire } from "node:module";
import type { BabelFileResult, PluginItem, TransformOptions } from "@babel/core";
import type * as t from "@babel/types";
import { withDialects } from "./dialects.ts";

// A user of the plugin alone has a Babel of their own, and never loads this one.
const load = createRequire(import.meta.url);
const babel = (): typeof import("@babel/core") => load("@babel/core");

const NO_CONFIG = { configFile: false, babelrc: false, browserslistConfigFile: false } as const;

export interface SourceFile {
  readonly source: string;
  readonly filename: string;
  /** Such as `ts`, if the file's name does not tell. */
  readonly language?: string;
}

/** A syntax error has the file's name and a code frame. */
export const parseSource = (source: string, filename: string, language?: string): t.File =>
  withDialects(language ? `.${language}` : filename, (parserOpts) =>
    babel().parseSync(source, { ...NO_CONFIG, filename, parserOpts }),
  )!;

/** `pluginsFor` sees the tree first, so that it can load no more plugins than the file needs. */
export function transform(
  { source, filename, language }: SourceFile,
  pluginsFor: (program: t.Program) => PluginItem[],
  settings: TransformOptions,
): BabelFileResult {
  const file = parseSource(source, filename, language);
  return babel().transformFromAstSync(file, source, {
    ...NO_CONFIG,
    filename,
    sourceType: file.program.sourceType,
    cloneInputAst: false,
    compact: false,
    plugins: pluginsFor(file.program),
    ...settings,
  })!;
}
