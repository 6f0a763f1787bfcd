/** `node --import staged-js/register app.ts` */
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { addHook } from "pirates";
import { resolveOptions, type PluginOptions } from "../../plugin/options.ts";
import { builtFile } from "../lazy.ts";
import { compileForNode, EXTENSIONS } from "./compile-for-node.ts";

function givenOptions(): PluginOptions {
  try {
    return JSON.parse(process.env.STAGED_JS_OPTIONS || "{}");
  } catch (error) {
    throw new SyntaxError(`STAGED_JS_OPTIONS is not JSON: ${(error as Error).message}`);
  }
}

const options = resolveOptions({ sourceMaps: process.sourceMapsEnabled, ...givenOptions() });

register(pathToFileURL(builtFile("register-hooks.js")), { data: options });

// Those hooks do not see `require`.
addHook((source, filename) => compileForNode(source, filename, options, true)?.code ?? source, {
  exts: EXTENSIONS,
  ignoreNodeModules: false,
});
