/** `staged-js/babel` */
import type { ConfigAPI, PluginObj } from "@babel/core";
import { PACKAGE } from "../host/package.ts";
import { resolveOptions, type PluginOptions } from "../plugin/options.ts";
import { warningsOf } from "./metadata.ts";
import { isStaged } from "../plugin/is-staged.ts";
import { loadCompiler } from "./load-compiler.ts";

/** Babel has no channel for warnings, but Next.js adds one. */
interface Caller {
  readonly onWarning?: (warning: string) => void;
}

function stagedPlugin(api: ConfigAPI, given?: PluginOptions): PluginObj {
  api.assertVersion("^7.22.0 || ^8.0.0-0");
  const options = resolveOptions(given);
  return {
    name: PACKAGE,
    // Every plugin's `pre` runs before any visitor, so brackets are quoted before coverage tools
    // and lowering passes see them, whatever the config's order.
    pre(file) {
      if (file.code && !isStaged(file.code, file.opts.filename, options)) return;
      loadCompiler().compileInBabel(file, options);
      const { onWarning = console.warn } = (file.opts.caller ?? {}) as Caller;
      for (const warning of warningsOf(file.metadata)) onWarning(warning);
    },
    visitor: {},
  };
}

// The public type names nothing of Babel's, so that users need not install its types.
export default stagedPlugin as (api: object, options?: PluginOptions) => object;
