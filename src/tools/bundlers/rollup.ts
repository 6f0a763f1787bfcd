/** `staged-js/rollup` */
import { createRollupPlugin } from "unplugin";
import type { PluginOptions } from "../../plugin/options.ts";
import { factory } from "./plugin.ts";
import type { NamedPlugin } from "./types.ts";

export default createRollupPlugin(factory) as (options?: PluginOptions) => NamedPlugin;
