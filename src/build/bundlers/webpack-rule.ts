/** Adds the loader to webpack or Rspack. */
import { createHash } from "node:crypto";
import { PACKAGE } from "../../host/package.ts";
import type { Options } from "../../plugin/options.ts";
import { builtFile, SCRIPT } from "../lazy.ts";
import { withAliases } from "./aliases.ts";

interface Compiler {
  readonly options: {
    readonly module: { readonly rules: unknown[] };
    readonly resolve: { readonly alias?: object | false };
  };
}

export function addLoader({ options: { module, resolve } }: Compiler, given: Options): void {
  const aliases: [unknown, unknown][] = Array.isArray(resolve.alias)
    ? resolve.alias.map(({ name, alias }) => [name, alias])
    : Object.entries(resolve.alias || {});
  const options = withAliases(given, aliases);
  // The persistent cache knows a loader's options only by this name.
  const hash = createHash("sha256").update(JSON.stringify(options)).digest("hex").slice(0, 8);
  const use = [{ loader: builtFile("loader.cjs"), options, ident: `${PACKAGE}-${hash}` }];
  // Loaders run from the last rule to the first.
  module.rules.push({ test: SCRIPT, enforce: "pre", use });
}
