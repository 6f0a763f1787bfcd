/** `staged-js/webpack` */
import type { Compiler } from "webpack";
import { resolveOptions, type PluginOptions } from "../../plugin/options.ts";
import type { CompilerPlugin } from "./types.ts";
import { addLoader } from "./webpack-rule.ts";
import { stripAssets } from "./webpack-strip.ts";

export default function staged(given?: PluginOptions): CompilerPlugin {
  const options = resolveOptions(given);
  return {
    apply(compiler) {
      addLoader(compiler as Compiler, options);
      stripAssets(compiler as Compiler);
    },
  };
}
