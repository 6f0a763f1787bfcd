/** Most files never import the package, so the compiler loads only when one does. */
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import type { Options } from "../plugin/options.ts";
import type { Metadata } from "./compile-file.ts";
import type * as compiler from "./compiler.ts";

export const PACKAGE = "staged-js";
export const MARK = "@separable";

const require = createRequire(import.meta.url);

/** A file that scripts/build.js writes. This module is always in a chunk, one folder below it. */
export const builtFile = (name: string): string => join(dirname(import.meta.dirname), name);

export const loadCompiler = (): typeof compiler => require(builtFile("compiler.cjs"));

const SPECIFIER = /["'`]staged-js["'`]/;

/** Other files believe a `@separable` mark, so it is checked even where nothing is imported. */
export const isStaged = (source: string, { separability }: Options): boolean =>
  (source.includes(PACKAGE) && SPECIFIER.test(source)) ||
  (separability === "strict" && source.includes(MARK));

export const SCRIPT = /\.[cm]?[jt]sx?$/;

export const isTypeScript = (path: string): boolean => /\.[cm]?tsx?$/.test(path);

/** This package's own files name it too. */
export const isBuiltFile = (path: string): boolean => path.startsWith(builtFile(sep));

export const needsCompiling = (source: string, path: string, options: Options): boolean =>
  isStaged(source, options) && !isBuiltFile(path);

/** In two parts, or tools would take it for this file's own map. */
export const mapComment = (url: string): string => ["\n//# source", "MappingURL=", url].join("");

export const inlineMap = (map: object): string =>
  mapComment(`data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`);

/** What a failed build had read, for a watcher to wait on. */
export const dependenciesOf = (error: unknown): readonly string[] =>
  (error as Metadata | undefined)?.stagedJs?.dependencies ?? [];
