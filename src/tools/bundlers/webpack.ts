/** `staged-js/webpack` */
import { createWebpackPlugin } from "unplugin";
import type { PluginOptions } from "../../plugin/options.ts";
import { factory } from "./plugin.ts";
import type { CompilerPlugin } from "./types.ts";

export default createWebpackPlugin(factory) as (options?: PluginOptions) => CompilerPlugin;
