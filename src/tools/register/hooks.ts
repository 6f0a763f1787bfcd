/** The hooks for `import` on a Node without `module.registerHooks`, in a thread of their own. */
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { pathToFileURL } from "node:url";
import { builtFile } from "../../host/built-files.ts";
import { afterFailure, afterLoad, beforeLoad, beforeResolve } from "./import-hooks.ts";
import { LoadedFiles } from "./one-copy.ts";
import type { Settings } from "./settings.ts";

let settings: Settings;
let files: LoadedFiles;

export const initialize: InitializeHook<Settings> = (given) => {
  settings = given;
  files = new LoadedFiles(given);
};

/** Each ES module costs two trips to this thread, and the runtime has dozens. Its CommonJS twin costs them once. */
const TWINS = new Map(
  ["index", "internal", "flow", "specialize", "parse"].map((entry) => {
    const { href } = pathToFileURL(builtFile(entry));
    return [`${href}.js`, `${href}.cjs`];
  }),
);

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    const resolved = await next(beforeResolve(specifier, context), context);
    const url = TWINS.get(resolved.url);
    return url ? { url, format: "commonjs" } : resolved;
  } catch (error) {
    return next(afterFailure(error, specifier, context), context);
  }
};

export const load: LoadHook = async (url, context, next) => {
  const file = beforeLoad(url, context, settings);
  if (!file) return next(url, context);
  return afterLoad(file, await next(url, { ...context, format: file.loadAs }), settings, files);
};
