/** `staged-js/bun` */
import { PACKAGE } from "../../host/package.ts";
import { resolveOptions, type PluginOptions } from "../../plugin/options.ts";
import { bunSetup, type BunBuild } from "./bun-setup.ts";
import type { EsbuildPlugin } from "./types.ts";

export default function staged(given?: PluginOptions): EsbuildPlugin {
  const options = resolveOptions(given);
  return { name: PACKAGE, setup: (build) => bunSetup(build as BunBuild, options) };
}
