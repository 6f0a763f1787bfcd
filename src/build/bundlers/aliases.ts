/** Lets generators resolve the bundler's aliases, as far as those map a prefix to a path. */
import { isAbsolute } from "node:path";
import type { Options } from "../../plugin/options.ts";

export function withAliases(options: Options, aliases: [name: unknown, path: unknown][]): Options {
  const usable = aliases.flatMap(([name, path]) =>
    typeof name === "string" && typeof path === "string" && isAbsolute(path)
      ? [[name.replace(/\$$/, ""), path]]
      : [],
  );
  return { ...options, alias: { ...Object.fromEntries(usable), ...options.alias } };
}
