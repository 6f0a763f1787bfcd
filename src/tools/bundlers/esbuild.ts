/** `staged-js/esbuild` */
import type { PluginBuild } from "esbuild";
import { PACKAGE } from "../../host/package.ts";
import { resolveOptions, type PluginOptions } from "../../plugin/options.ts";
import { esbuildSetup } from "./esbuild-setup.ts";
import type { EsbuildPlugin } from "./types.ts";

export default function staged(given?: PluginOptions): EsbuildPlugin {
  const options = resolveOptions(given);
  return { name: PACKAGE, setup: (build) => esbuildSetup(build as PluginBuild, options) };
}
