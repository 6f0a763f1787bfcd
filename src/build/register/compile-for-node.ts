/** Makes a file into what Node can run, with as little work as will do. */
import { writeSync } from "node:fs";
import { dirname, isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { Options } from "../../plugin/options.ts";
import { cached, type Slot } from "../disk-cache.ts";
import { inlineMap, loadBuilt, needsCompiling } from "../lazy.ts";
import { loadCompiler } from "../load-compiler.ts";
import { surroundingsOf } from "../surroundings.ts";
import { apart } from "../apart.ts";
import { isUtf16, repair } from "./decode.ts";
import type { Format } from "./formats.ts";
import { isRepeatable } from "./is-repeatable.ts";
import type * as outline from "./outline.ts";
import type { Settings } from "./settings.ts";
import { stripTypes } from "./strip-types.ts";

export interface Compiled {
  readonly code: string;
  readonly format: Format;
  readonly dependencies: readonly string[];
  readonly warnings: readonly string[];
}

/** A file may pass through both hooks, or through two copies of them. */
const DONE = ["\n// Compiled by", "staged-js/register."].join(" ");

/** For `import x = require("x")` in an ES module. Both statements are hoisted. */
const REQUIRE = `
import { createRequire as _createRequireHere } from "node:module";
function require(name) { return _createRequireHere(import.meta.url)(name); }`;

export const outlineOf: typeof outline.outlineOf = (...args) =>
  apart(() => loadBuilt<typeof outline>("outline.cjs").outlineOf(...args));

const isPlainJavaScript = (filename: string): boolean => /\.[cm]?js$/.test(filename);

export const isCompiledForNode = (source: string, filename: string, options: Options): boolean =>
  !isPlainJavaScript(filename) || isUtf16(source) || needsCompiling(source, filename, options);

function compile(
  source: string,
  filename: string,
  declared: Format | undefined,
  { options, view, hasSyncHooks }: Settings,
): Compiled {
  const { isModule, awaits, isErasable, needsRequire } = outlineOf(source, filename);
  // CommonJS cannot await, so a package's `type` gives way.
  const mustBeModule = awaits && !/\.c[jt]s$/.test(filename);
  const format = mustBeModule ? "module" : (declared ?? (isModule ? "module" : "commonjs"));
  const isPlain =
    isErasable &&
    format === "module" &&
    /\.m?ts$/.test(filename) &&
    !needsCompiling(source, filename, options);
  // The stripper of older versions was not yet stable.
  const stripped = isPlain && hasSyncHooks ? stripTypes(source) : undefined;
  if (stripped !== undefined)
    return { code: stripped + DONE, format, dependencies: [], warnings: [] };

  const request = {
    source,
    filename,
    options,
    view,
    toJavaScript: true,
    toCommonJs: format === "commonjs",
  };
  const { code, map, dependencies, warnings } = loadCompiler().transformSource(request);
  const sources = map!.sources.map((path) => (isAbsolute(path) ? pathToFileURL(path).href : path));
  const ending = (needsRequire && format === "module" ? REQUIRE : "") + DONE;
  return { code: code + ending + inlineMap({ ...map, sources }), format, dependencies, warnings };
}

function slotFor(
  source: string,
  filename: string,
  format: Format | undefined,
  { options, view, cacheFolder }: Settings,
): Slot | undefined {
  // The strict check reads marks in packages and .d.ts files too, which it does not report.
  const isChecked = options.separability === "strict" && needsCompiling(source, filename, options);
  if (!cacheFolder || isChecked) return undefined;
  const slot = { folder: cacheFolder, name: [filename, format, options] };
  const key = [source, surroundingsOf(dirname(filename))];
  if (!source.includes("atBuild")) return { ...slot, key };
  const mayKeep = (dependencies: readonly string[]): boolean =>
    isRepeatable([filename, ...dependencies]);
  return { ...slot, key: [key, view, process.cwd()], mayKeep };
}

/** Gives `undefined` for a file that Node can run as it is. With no format, the text decides. */
export function compileForNode(
  text: string,
  filename: string,
  format: Format | undefined,
  settings: Settings,
): Compiled | undefined {
  if (!isCompiledForNode(text, filename, settings.options) || text.includes(DONE)) return undefined;
  const source = repair(text, filename);
  const slot = slotFor(source, filename, format, settings);
  return apart(() => cached(slot, () => compile(source, filename, format, settings)));
}

/** `console` would be too late in the hooks' thread, which does not outlive the program. */
export function printWarnings({ warnings }: Compiled): void {
  for (const warning of warnings) writeSync(2, `${warning}\n`);
}
