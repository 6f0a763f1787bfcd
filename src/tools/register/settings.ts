/** What `register` takes from the environment and from Node's version. */
import { resolve, sep } from "node:path";
import { threadId } from "node:worker_threads";
import type { View } from "../../host/view.ts";
import { resolveOptions, type Options, type PluginOptions } from "../../plugin/options.ts";
import { conditionsOfProcess } from "../conditions.ts";
import { builtFile } from "../../host/built-files.ts";

export interface Settings {
  readonly options: Options;
  readonly view: View;
  readonly cacheFolder: string | undefined;
  readonly hasSyncHooks: boolean;
  /** The thread whose modules the hooks load. */
  readonly threadId: number;
}

function givenOptions(): PluginOptions {
  let given: unknown;
  try {
    given = JSON.parse(process.env.STAGED_JS_OPTIONS || "{}");
  } catch (error) {
    throw new SyntaxError(`STAGED_JS_OPTIONS is not JSON: ${(error as Error).message}`);
  }
  if (Object(given) === given && !Array.isArray(given)) return given as PluginOptions;
  throw new TypeError('STAGED_JS_OPTIONS must be an object, such as {"backend":"closures"}.');
}

/** By default it is in the node_modules that holds this package, and so as safe as the package. */
function cacheFolder(): string | undefined {
  const given = process.env.STAGED_JS_CACHE;
  if (given) return given === "off" ? undefined : resolve(given);
  const [project] = builtFile("..").split(`${sep}node_modules${sep}`);
  return resolve(project + sep, "node_modules/.cache/staged-js");
}

/** Earlier versions have `module.registerHooks` too, but mishandle CommonJS and other loaders. */
const SYNC_HOOKS_SINCE = ["22.22.3", "24.11.1", "25.1.0"];

const rankOf = (version: string): number =>
  version.split(".", 3).reduce((rank, part) => rank * 1000 + parseInt(part), 0);

function hasSyncHooks(): boolean {
  const { node } = process.versions;
  const since = SYNC_HOOKS_SINCE.find((version) => parseInt(version) === parseInt(node));
  return since ? rankOf(node) >= rankOf(since) : parseInt(node) >= 26;
}

export const readSettings = (): Settings => ({
  options: resolveOptions({ sourceMaps: process.sourceMapsEnabled, ...givenOptions() }),
  view: { conditions: conditionsOfProcess() },
  cacheFolder: cacheFolder(),
  hasSyncHooks: hasSyncHooks(),
  threadId,
});
