/** Rollup's hooks, and what is different when Rolldown or tsdown runs them. */
import type { Plugin } from "rollup";
import type { Options } from "../../plugin/options.ts";
import { SCRIPT } from "../../host/dialects.ts";
import { rollupHooks, type Settings } from "./rollup-hooks.ts";
import { strippingHooks } from "./rollup-strip.ts";
import { rolldownView, type RolldownOptions } from "./views.ts";

export function rollupOrRolldownHooks(options: Options): Partial<Plugin> {
  const settings: Settings = { options, eraseTypes: true, canLoad: true };
  const hooks = rollupHooks(settings);
  let given: RolldownOptions | undefined;
  let minify: unknown;
  return {
    ...hooks,
    ...strippingHooks(),
    options(inputOptions) {
      if (!("rolldownVersion" in this.meta)) return;
      given = inputOptions as RolldownOptions;
      settings.eraseTypes = false;
      // The plugin that writes declarations takes the source in a "pre" hook, and needs its types.
      Object.assign(hooks.transform, { order: null });
    },
    // Rolldown calls this before it builds, and it builds once for each output.
    outputOptions: (output) => void ({ minify } = output as { minify?: unknown }),
    buildStart({ plugins, ...normalized }) {
      if (!given) return;
      const { platform } = normalized as RolldownOptions;
      const view = rolldownView({ ...given, platform }, minify);
      settings.viewOf = () => view;
      // `load` would come before that plugin too, and is not told which files are assets.
      settings.canLoad =
        !plugins.some(({ name }) => /\bdts\b/.test(name)) &&
        !Object.keys(given.moduleTypes ?? {}).some((ending) => SCRIPT.test(ending));
    },
  };
}
