/**
 * The hook for `require`. It is on the step that runs a module's text, because every other loader
 * ends there, even one that reads the file itself and skips those that came before it, as tsx does.
 */
import nodeModule from "node:module";
import { isAbsolute } from "node:path";
import { EXTENSIONS } from "../../host/dialects.ts";
import { SCRIPT } from "../lazy.ts";
import { isApart, keepApart } from "../apart.ts";
import { compileForNode, printWarnings } from "./compile-for-node.ts";
import { findAfterFailure, findRelative } from "./find-file.ts";
import { declaredFormat, formatIn, type Format } from "./formats.ts";
import { withoutReload } from "./imported-commonjs.ts";
import type { Settings } from "./settings.ts";

/** Node does not document these, but every such hook depends on them. */
interface Loader {
  readonly prototype: { _compile(source: string, filename: string, format?: string): unknown };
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
  for (const extension of EXTENSIONS)
    handlers[extension] ??= (module, filename) => handlers[".js"]!(module, filename);

  loader._resolveFilename = function (specifier, ...rest) {
    const [parent, , options] = rest;
    const importer = options?.paths || isApart() ? undefined : parent?.filename;
    try {
      return next.call(this, findRelative(specifier, importer) ?? specifier, ...rest);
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

function hookCompilation(settings: Settings): void {
  const next = loader.prototype._compile;

  loader.prototype._compile = function (text, filename, format) {
    if (isApart() || !SCRIPT.test(filename) || !isAbsolute(filename))
      return next.call(this, text, filename, format);
    const source = withoutReload(text);
    const compiled = compileForNode(
      source,
      filename,
      formatFor(filename, format, settings),
      settings,
    );
    if (compiled) printWarnings(compiled);
    return next.call(this, compiled?.code ?? source, filename, compiled?.format ?? format);
  };
}

export function hookRequire(settings: Settings): void {
  keepApart(settings.options.specialize);
  hookResolution();
  hookCompilation(settings);
}
