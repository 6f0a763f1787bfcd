/**
 * The hook for `require`. It is on the step that runs a module's text, because every other loader
 * ends there, even one that reads the file itself and skips those that came before it, as tsx does.
 */
import nodeModule from "node:module";
import { isAbsolute } from "node:path";
import { EXTENSIONS, SCRIPT } from "../../host/dialects.ts";
import { isApart, keepApart } from "../apart.ts";
import { compileForNode, printWarnings } from "./compile-for-node.ts";
import { findAfterFailure, findBeforeNode } from "./find-file.ts";
import { declaredFormat, formatIn, type Format } from "./formats.ts";
import { withoutReload } from "./imported-commonjs.ts";
import type { LoadedFiles } from "./one-copy.ts";
import { reachesCompiled } from "./reaches-compiled.ts";
import type { Settings } from "./settings.ts";

/** Node does not document these, but every such hook depends on them. */
interface Loader {
  readonly prototype: {
    id: string;
    _compile(source: string, filename: string, format?: string): unknown;
  };
  readonly _extensions: Record<string, (module: object, filename: string) => void>;
  _resolveFilename(
    specifier: string,
    parent?: { filename?: string | null } | null,
    isMain?: boolean,
    options?: { paths?: unknown },
  ): string;
}

const loader = nodeModule as unknown as Loader;

function hookResolution(): void {
  const { _resolveFilename: next, _extensions: handlers } = loader;
  // Tools look here to see what can be required.
  const added = EXTENSIONS.filter((extension) => !handlers[extension]);
  for (const extension of added)
    handlers[extension] = (module, filename) => handlers[".js"]!(module, filename);

  /** Node tries the extensions that it can list, and ours must not hide a file that it would find alone. */
  function showAdded(enumerable: boolean): void {
    for (const extension of added)
      if (handlers[extension]) Object.defineProperty(handlers, extension, { enumerable });
  }

  loader._resolveFilename = function (specifier, ...rest) {
    const [parent, , options] = rest;
    const importer = options?.paths || isApart() ? undefined : parent?.filename;
    const request = findBeforeNode(specifier, importer, false) ?? specifier;
    try {
      showAdded(false);
      return next.call(this, request, ...rest);
    } catch {
      // The next attempt gives the error.
    } finally {
      showAdded(true);
    }
    try {
      return next.call(this, request, ...rest);
    } catch (error) {
      return next.call(this, findAfterFailure(error, specifier, importer, false), ...rest);
    }
  };
}

function formatFor(
  filename: string,
  given: string | undefined,
  { hasSyncHooks }: Settings,
): Format | undefined {
  // The other kind of hooks would not see what a required ES module imports.
  if (!hasSyncHooks) return "commonjs";
  // With no word from Node, another loader may have made CommonJS of it: the text will tell.
  return formatIn(given) ?? (declaredFormat(filename) === "module" ? undefined : "commonjs");
}

function hookCompilation(settings: Settings, files: LoadedFiles): void {
  const next = loader.prototype._compile;

  loader.prototype._compile = function (text, filename, format) {
    if (isApart() || !SCRIPT.test(filename) || !isAbsolute(filename))
      return next.call(this, text, filename, format);
    // Node then gives the module that it has, and does not look at the text.
    if (files.isLoadedByOther(filename)) return next.call(this, text, filename, "module");
    const source = withoutReload(text);
    // Node hands a main module that turns out to be ESM to the hooks for `import`.
    const isForced =
      !settings.hasSyncHooks &&
      this.id !== "." &&
      (format ? format === "module" : /^(import|export)\b/m.test(source)) &&
      reachesCompiled(source, filename, settings.options);
    const declared = formatFor(filename, format, settings);
    const compiled = compileForNode(source, filename, declared, settings, isForced);
    if (compiled) printWarnings(compiled);
    if (compiled?.format === "commonjs") files.add(filename);
    return next.call(this, compiled?.code ?? source, filename, compiled?.format ?? format);
  };
}

export function hookRequire(settings: Settings, files: LoadedFiles): void {
  keepApart(settings.options.specialize);
  hookResolution();
  hookCompilation(settings, files);
}
