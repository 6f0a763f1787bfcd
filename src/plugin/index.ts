/** `staged-js/babel` */
import type { BabelFile, ConfigAPI, PluginObj } from "@babel/core";
import type * as t from "@babel/types";
import { describe, type Report } from "./diagnostics.ts";
import { resolveOptions, type PluginOptions } from "./options.ts";
import { compileProgram } from "./pipeline.ts";
import { portablePath } from "./place.ts";
import { PACKAGE } from "./recognize.ts";

function failOnFirst(file: BabelFile): Report {
  return (node, code, ...details) => {
    const error = file.hub.buildError(node as t.Node, describe(code, details), SyntaxError);
    throw Object.assign(error, { code });
  };
}

function stagedPlugin(api: ConfigAPI, given?: PluginOptions): PluginObj {
  api.assertVersion("^7.22.0 || ^8.0.0-0");
  const options = resolveOptions(given);
  return {
    name: PACKAGE,
    // Every plugin's `pre` runs before any visitor, so brackets are quoted before coverage tools
    // and lowering passes see them, whatever the config's order.
    pre(file) {
      if (file.code && !file.code.includes(PACKAGE)) return;
      const source = {
        filename: file.opts.filename ?? undefined,
        path: portablePath(file.opts.filename, file.opts.root),
        report: failOnFirst(file),
      };
      if (compileProgram(file.path.node, source, options)) file.scope.crawl();
    },
    visitor: {},
  };
}

// The public type names nothing of Babel's, so that users need not install its types.
export default stagedPlugin as (api: object, options?: PluginOptions) => object;
