/** `staged-js/esbuild` */
import { createEsbuildPlugin } from "unplugin";
import type { PluginOptions } from "../../plugin/options.ts";
import { factory } from "./plugin.ts";
import type { EsbuildPlugin } from "./types.ts";

export default createEsbuildPlugin(factory) as (options?: PluginOptions) => EsbuildPlugin;
