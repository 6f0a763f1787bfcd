/** The hooks for `import` on a Node without `module.registerHooks`, in a thread of their own. */
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { afterFailure, afterLoad, beforeLoad, beforeResolve } from "./import-hooks.ts";
import type { Settings } from "./settings.ts";

let settings: Settings;

export const initialize: InitializeHook<Settings> = (given) => void (settings = given);

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(beforeResolve(specifier, context), context);
  } catch (error) {
    return next(afterFailure(error, specifier, context), context);
  }
};

export const load: LoadHook = async (url, context, next) => {
  const file = beforeLoad(url, context, settings);
  if (!file) return next(url, context);
  return afterLoad(file, await next(url, { ...context, format: file.loadAs }), settings);
};
