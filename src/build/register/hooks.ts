/** Node's hooks for `import`. They run in a thread of their own. */
import { readFile } from "node:fs/promises";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import type { Options } from "../../plugin/options.ts";
import { packageType } from "../../host/packages.ts";
import { compileForNode, EXTENSIONS } from "./compile-for-node.ts";

let options: Options;

export const initialize: InitializeHook<Options> = (given) => void (options = given);

/** What else a relative import may mean, to TypeScript and to bundlers. */
const spellings = (specifier: string): string[] => [
  specifier.replace(/\.([cm]?)js$/, ".$1ts"),
  ...[".ts", ".js", "/index.ts", "/index.js"].map((ending) => specifier + ending),
];

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    for (const spelling of specifier.startsWith(".") ? spellings(specifier) : []) {
      try {
        return await next(spelling, context);
      } catch {
        continue;
      }
    }
    throw error;
  }
};

export const load: LoadHook = async (url, context, next) => {
  const filename = url.startsWith("file:") ? fileURLToPath(url) : "";
  const extension = extname(filename);
  if (!EXTENSIONS.includes(extension)) return next(url, context);
  // With no source, Node turns to `require`, and so to the other hook.
  const commonJs = { format: "commonjs", shortCircuit: true };
  if (extension.startsWith(".c")) return extension === ".cts" ? commonJs : next(url, context);
  const compiled = compileForNode(await readFile(filename, "utf8"), filename, options, false);
  if (!compiled) return next(url, context);
  const isModule =
    compiled.isEsModule || extension.startsWith(".m") || packageType(filename) === "module";
  return isModule ? { format: "module", source: compiled.code, shortCircuit: true } : commonJs;
};
