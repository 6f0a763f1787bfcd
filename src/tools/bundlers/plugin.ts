/**
 * The bundler plugins, on unplugin.
 *
 * Each bundler gets hooks of its own, because unplugin's shared `transform` would lose the source map
 * in webpack, a module's dependencies in Rspack, and those of a failed build in esbuild.
 */
import type { UnpluginFactory } from "unplugin";
import { PACKAGE } from "../../host/package.ts";
import { resolveOptions, type PluginOptions } from "../../plugin/options.ts";
import { esbuildSetup } from "./esbuild-setup.ts";
import { rollupOrRolldownHooks } from "./rolldown-hooks.ts";
import { viteHooks } from "./vite-hooks.ts";
import { addLoader } from "./webpack-rule.ts";

export const factory: UnpluginFactory<PluginOptions | undefined, false> = (given) => {
  const options = resolveOptions(given);
  return {
    name: PACKAGE,
    enforce: "pre",
    rollup: rollupOrRolldownHooks(options),
    vite: viteHooks(options),
    esbuild: { setup: (build) => esbuildSetup(build, options) },
    webpack: (compiler) => addLoader(compiler, options),
    rspack: (compiler) => addLoader(compiler as never, options),
  };
};
