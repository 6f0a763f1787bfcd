/** `staged-js/rollup` */
import { PACKAGE } from "../../host/package.ts";
import { resolveOptions, type PluginOptions } from "../../plugin/options.ts";
import { rollupOrRolldownHooks } from "./rolldown-hooks.ts";
import type { NamedPlugin } from "./types.ts";

export default function staged(given?: PluginOptions): NamedPlugin {
  const options = resolveOptions(given);
  return { name: PACKAGE, ...rollupOrRolldownHooks(options) };
}
