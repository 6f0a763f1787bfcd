/** What the entries know before they load the compiler, which most files never need. */
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { DIRECTIVE, PACKAGE, SEPARABLE_TAG } from "../host/package.ts";
import { isInPackages } from "../host/marked-packages.ts";
import type { Options } from "../plugin/options.ts";
import type * as separability from "../separability/index.ts";

const require = createRequire(import.meta.url);

/** A file that scripts/build.js writes. This module is always in a chunk, one folder below it. */
export const builtFile = (name: string): string => join(dirname(import.meta.dirname), name);

export const loadBuilt = <Exports>(name: string): Exports => require(builtFile(name));

/** The check is large and off by default, so it loads when it is first called. */
export const loadSeparability = (): typeof separability => loadBuilt("separability.cjs");

export const checkSeparability: typeof separability.checkSeparability = (...args) =>
  loadSeparability().checkSeparability(...args);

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

export const SCRIPT = /\.[cm]?[jt]sx?$/;
export const DECLARATIONS = /\.d\.[cm]?ts$/;
export const COMPONENT = /\.(vue|svelte)$/;

/** This package's own files name it too. */
export const isBuiltFile = (path: string): boolean => path.startsWith(builtFile(sep));

export const needsCompiling = (source: string, path: string, options: Options): boolean =>
  isStaged(source, path, options) && !isBuiltFile(path);

/** In two parts, or tools would take it for this file's own map. */
export const mapComment = (url: string): string => ["\n//# source", "MappingURL=", url].join("");

export const inlineMap = (map: object): string =>
  mapComment(`data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`);

export interface Metadata {
  readonly stagedJs?: {
    /** The absolute paths that build-time generators read, or looked for. Errors carry them too. */
    readonly dependencies: readonly string[];
    /** Each begins with its place. */
    readonly warnings?: readonly string[];
  };
}

/** What a build has read, from its metadata or its error, for a watcher to wait on. */
export const dependenciesOf = (outcome: unknown): readonly string[] =>
  (outcome as Metadata | undefined)?.stagedJs?.dependencies ?? [];

export const warningsOf = (metadata: unknown): readonly string[] =>
  (metadata as Metadata | undefined)?.stagedJs?.warnings ?? [];
