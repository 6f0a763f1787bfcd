/** `staged-js/vite` */
import { createVitePlugin } from "unplugin";
import type { PluginOptions } from "../../plugin/options.ts";
import { factory } from "./plugin.ts";
import type { NamedPlugin } from "./types.ts";

export default createVitePlugin(factory) as (options?: PluginOptions) => NamedPlugin;
