/** `node --import staged-js/register app.ts` */
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { resolveOptions, type PluginOptions } from "../../plugin/options.ts";
import { builtFile } from "../lazy.ts";
import { hookRequire } from "./require-hook.ts";

function givenOptions(): PluginOptions {
  try {
    return JSON.parse(process.env.STAGED_JS_OPTIONS || "{}");
  } catch (error) {
    throw new SyntaxError(`STAGED_JS_OPTIONS is not JSON: ${(error as Error).message}`);
  }
}

const options = resolveOptions({ sourceMaps: process.sourceMapsEnabled, ...givenOptions() });

register(pathToFileURL(builtFile("register-hooks.js")), { data: options });
hookRequire(options);
