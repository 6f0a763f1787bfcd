/** What `import` does before and after it asks the next loader, whichever kind of hooks Node has. */
import { existsSync, readFileSync } from "node:fs";
import nodeModule from "node:module";
import type {
  LoadFnOutput,
  LoadHookContext,
  ResolveFnOutput,
  ResolveHookContext,
} from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isApart } from "../apart.ts";
import { SCRIPT } from "../../host/dialects.ts";
import { queryOf } from "../../host/specifiers.ts";
import { compileForNode, isCompiledForNode, printWarnings } from "./compile-for-node.ts";
import { findAfterFailure, findBeforeNode } from "./find-file.ts";
import { declaredFormat, formatIn, type Format } from "./formats.ts";
import { hintsForStars, withReload } from "./imported-commonjs.ts";
import { loadedTwice, type LoadedFiles } from "./one-copy.ts";
import type { Settings } from "./settings.ts";

interface File {
  readonly filename: string;
  /** With a query, a module is another instance on purpose. */
  readonly hasQuery: boolean;
  readonly format: Format | undefined;
  /** What the next loader is told. Node's own refuses an extension that it does not know. */
  readonly loadAs: LoadHookContext["format"];
}

const pathOf = (url?: string): string | undefined =>
  url?.startsWith("file:") ? fileURLToPath(url) : undefined;

/** The text of what a loader gave, or else of the file, as Node would read it. */
const textOf = (given: LoadFnOutput["source"], filename: string): string =>
  typeof given === "string" ? given : new TextDecoder().decode(given ?? readFileSync(filename));

export function beforeResolve(specifier: string, { parentURL }: ResolveHookContext): string {
  const path = findBeforeNode(specifier, pathOf(parentURL), true);
  return path ? pathToFileURL(path).href : specifier;
}

export function afterFailure(
  error: unknown,
  specifier: string,
  { parentURL }: ResolveHookContext,
): string {
  const path = findAfterFailure(error, specifier, pathOf(parentURL), true);
  // With a query, a module is another instance.
  return pathToFileURL(path).href + queryOf(specifier);
}

/** Gives `undefined` for what is not a script, such as one that is imported as text. */
export function beforeLoad(
  url: string,
  { format: given, importAttributes }: LoadHookContext,
  { options }: Settings,
): File | undefined {
  const filename = pathOf(url);
  if (!filename || isApart() || !SCRIPT.test(filename) || importAttributes?.type) return undefined;
  const hasQuery = /[?#]/.test(url);
  if (given)
    return formatIn(given) && { filename, hasQuery, format: formatIn(given), loadAs: given };
  const format = declaredFormat(filename);
  const isLeftToNode =
    !format &&
    filename.endsWith(".js") &&
    !(existsSync(filename) && isCompiledForNode(textOf(undefined, filename), filename, options));
  return { filename, hasQuery, format, loadAs: isLeftToNode ? given : (format ?? "module") };
}

function compileLoaded(file: File, loaded: LoadFnOutput, settings: Settings): LoadFnOutput {
  const { filename } = file;
  // Another loader has the last word on the format.
  const format = loaded.format === file.loadAs ? file.format : formatIn(loaded.format);
  if (!formatIn(loaded.format) || (loaded.source == null && !existsSync(filename))) return loaded;
  const source = textOf(loaded.source, filename);
  const compiled = compileForNode(source, filename, format, settings);
  if (!compiled) return loaded;
  printWarnings(compiled);

  const isCommonJs = compiled.format === "commonjs";
  // Loading it again with `require` would lose what another loader has done to it.
  const isReloaded = isCommonJs && existsSync(filename) && source === textOf(undefined, filename);
  const code = isReloaded ? withReload(compiled.code) : compiled.code;
  const hints = isCommonJs ? hintsForStars(source, filename) : "";
  return { ...loaded, format: compiled.format, source: code + hints };
}

export function afterLoad(
  file: File,
  loaded: LoadFnOutput,
  settings: Settings,
  files: LoadedFiles,
): LoadFnOutput {
  const output = compileLoaded(file, loaded, settings);
  if (output.format !== "module" || file.hasQuery) return output;
  if (files.isLoadedByOther(file.filename)) throw loadedTwice(file.filename);
  files.add(file.filename);
  return output;
}

type SyncHook<Context, Output> = (
  name: string,
  context: Context,
  next: (name: string, context: Context) => Output,
) => Output;

interface SyncHooks {
  readonly resolve: SyncHook<ResolveHookContext, ResolveFnOutput>;
  readonly load: SyncHook<LoadHookContext, LoadFnOutput>;
}

/** These hooks see `require` too, but that has a hook of its own. */
const isRequire = ({ conditions }: { conditions?: string[] }): boolean =>
  Boolean(conditions?.includes("require") && !conditions.includes("import"));

export function hookImport(settings: Settings, files: LoadedFiles): void {
  (nodeModule as unknown as { registerHooks(hooks: SyncHooks): void }).registerHooks({
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      try {
        return next(beforeResolve(specifier, context), context);
      } catch (error) {
        return next(afterFailure(error, specifier, context), context);
      }
    },
    load(url, context, next) {
      const file = isRequire(context) ? undefined : beforeLoad(url, context, settings);
      if (!file) return next(url, context);
      return afterLoad(file, next(url, { ...context, format: file.loadAs }), settings, files);
    },
  });
}
