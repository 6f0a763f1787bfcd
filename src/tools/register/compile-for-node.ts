/** Makes a file into what Node can run, with as little work as will do. */
import { existsSync, readFileSync, writeSync } from "node:fs";
import { dirname, isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { installedPath } from "../../host/packages.ts";
import { glanceAt, sourceOf } from "../../host/read-source.ts";
import type { Options } from "../../plugin/options.ts";
import type * as evaluate from "../../at-build/evaluate.ts";
import { cached, type Slot } from "../../host/disk-cache.ts";
import { inlineMap } from "../map-comment.ts";
import { loadBuilt } from "../../host/built-files.ts";
import { needsCompiling } from "../../plugin/is-staged.ts";
import { loadCompiler } from "../load-compiler.ts";
import type { Tracked } from "../../host/stamp.ts";
import { surroundingsOf } from "../../host/surroundings.ts";
import { apart } from "../apart.ts";
import { askResolver } from "./find-file.ts";
import { declaredFormat, type Format } from "./formats.ts";
import type * as outline from "./outline.ts";
import type { Settings } from "./settings.ts";
import type * as withoutBrackets from "./without-brackets.ts";

export interface Compiled extends Tracked {
  readonly code: string;
  readonly format: Format;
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

/** Node reads every file as UTF-8, and puts U+FFFD for the bytes that are not. These are then read again. */
function misreadBytes(text: string, filename: string): Buffer | undefined {
  if (!text.includes("\uFFFD") || !existsSync(filename)) return undefined;
  const bytes = readFileSync(filename);
  // Otherwise the text is another loader's work.
  return bytes.toString().endsWith(text) ? bytes : undefined;
}

export function isCompiledForNode(text: string, filename: string, options: Options): boolean {
  if (!isPlainJavaScript(filename) || needsCompiling(text, filename, options)) return true;
  const bytes = misreadBytes(text, filename);
  return bytes !== undefined && !apart(() => glanceAt(bytes)).includes("\uFFFD");
}

function formatOf(source: string, filename: string, declared: Format | undefined): Format {
  if (declared === "module" || (declared && /\.c[jt]s$/.test(filename))) return declared;
  if (declared && !source.includes("await")) return declared;
  const { isModule, awaits } = outlineOf(source, filename);
  // CommonJS cannot await, so a package's `type` gives way.
  return awaits ? "module" : (declared ?? (isModule ? "module" : "commonjs"));
}

/** An ES module that becomes CommonJS must still get all of a CommonJS module's exports as its default import. */
function interopOf(specifier: string, importer: string): "babel" | "node" {
  const path = askResolver(specifier, importer, true);
  if (!path || !isPlainJavaScript(path)) return "babel";
  return formatOf(readFileSync(path, "utf8"), path, declaredFormat(path)) === "module"
    ? "babel"
    : "node";
}

function compile(
  source: string,
  filename: string,
  declared: Format | undefined,
  { options, view }: Settings,
): Compiled {
  if (source.includes(".atBuild(")) loadBuilt<typeof evaluate>("evaluate.cjs").warmUp();
  const format = formatOf(source, filename, declared);
  const isModule = format === "module";
  const { transformSource } = needsCompiling(source, filename, options)
    ? loadCompiler()
    : loadBuilt<typeof withoutBrackets>("without-brackets.cjs");
  const isInstalled = Boolean(installedPath(filename));
  const request = {
    source,
    filename,
    options,
    view,
    toJavaScript: !(isInstalled && isPlainJavaScript(filename)),
    isModule,
    toCommonJs: !isModule,
    interop:
      isPlainJavaScript(filename) && declaredFormat(filename) === "module"
        ? (specifier: string) => interopOf(specifier, filename)
        : undefined,
    // A marked package is large, and its maps would take most of each start.
    withMap: options.sourceMaps || !isInstalled,
  };
  const { code, map, dependencies, isVolatile, warnings } = transformSource(request);
  const needsRequire =
    isModule && /=\s*require\b/.test(source) && outlineOf(source, filename).needsRequire;
  const sources = map?.sources.map((path) => (isAbsolute(path) ? pathToFileURL(path).href : path));
  const ending = (needsRequire ? REQUIRE : "") + DONE + (map ? inlineMap({ ...map, sources }) : "");
  return { code: code + ending, format, dependencies, isVolatile, warnings };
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
  return { ...slot, key: source.includes("atBuild") ? [key, view, process.cwd()] : key };
}

/** Gives `undefined` for a file that Node can run as it is, unless it `isForced`. With no format, the text decides. */
export function compileForNode(
  text: string,
  filename: string,
  format: Format | undefined,
  settings: Settings,
  isForced = false,
): Compiled | undefined {
  if (text.includes(DONE) || !(isForced || isCompiledForNode(text, filename, settings.options)))
    return undefined;
  const bytes = misreadBytes(text, filename);
  const source = bytes ? apart(() => sourceOf(bytes, filename)) : text;
  const slot = slotFor(source, filename, format, settings);
  return apart(() => cached(slot, () => compile(source, filename, format, settings)));
}

/** `console` would be too late in the hooks' thread, which does not outlive the program. */
export function printWarnings({ warnings }: Compiled): void {
  for (const warning of warnings) writeSync(2, `${warning}\n`);
}
