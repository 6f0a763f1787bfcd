/** `staged-js/babel` */
import type { ConfigAPI, PluginObj } from "@babel/core";
import { PACKAGE } from "../host/package.ts";
import { resolveOptions, type PluginOptions } from "../plugin/options.ts";
import { isStaged } from "./lazy.ts";
import { loadCompiler } from "./load-compiler.ts";

function stagedPlugin(api: ConfigAPI, given?: PluginOptions): PluginObj {
  api.assertVersion("^7.22.0 || ^8.0.0-0");
  const options = resolveOptions(given);
  return {
    name: PACKAGE,
    // Every plugin's `pre` runs before any visitor, so brackets are quoted before coverage tools
    // and lowering passes see them, whatever the config's order.
    pre(file) {
      if (!file.code || isStaged(file.code, file.opts.filename, options))
        loadCompiler().compileFile(file, options);
    },
    visitor: {},
  };
}

// The public type names nothing of Babel's, so that users need not install its types.
export default stagedPlugin as (api: object, options?: PluginOptions) => object;
