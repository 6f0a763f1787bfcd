/** `staged-js/vite` */
import { PACKAGE } from "../../host/package.ts";
import { resolveOptions, type PluginOptions } from "../../plugin/options.ts";
import type { NamedPlugin } from "./types.ts";
import { viteHooks } from "./vite-hooks.ts";

export default function staged(given?: PluginOptions): NamedPlugin {
  const options = resolveOptions(given);
  return { name: PACKAGE, ...viteHooks(options) };
}
