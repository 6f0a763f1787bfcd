/** `staged-js/rspack` */
import { createRspackPlugin } from "unplugin";
import type { PluginOptions } from "../../plugin/options.ts";
import { factory } from "./plugin.ts";
import type { CompilerPlugin } from "./types.ts";

export default createRspackPlugin(factory) as (options?: PluginOptions) => CompilerPlugin;
