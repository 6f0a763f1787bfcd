/** The hooks that Rollup and Vite share. */
import { readFile } from "node:fs/promises";
import { isAbsolute, resolve } from "node:path";
import type { Plugin, PluginContext, SourceDescription } from "rollup";
import { DIRECTIVE, PACKAGE, SEPARABLE_TAG } from "../../host/package.ts";
import type { Options } from "../../plugin/options.ts";
import { dependenciesOf, needsCompiling, SCRIPT } from "../lazy.ts";
import { loadCompiler } from "../load-compiler.ts";

/** Vite fills these in once it knows its config. */
export interface Settings {
  options: Options;
  readonly eraseTypes: boolean;
  canLoad: boolean;
  /** Gives those of a module's dependencies that the bundler is to watch. */
  watch?(filename: string, dependencies: readonly string[]): readonly string[];
}

/** Vite's `?raw` and `?url` ask for something other than the module. */
const OTHER_FORM = /[?&](raw|url|worker|sharedworker)(&|$)/;

function filenameOf(id: string): string | undefined {
  const path = id.replace(/\?.*/, "");
  if (id.startsWith("\0") || OTHER_FORM.test(id)) return undefined;
  // The script of a single-file component has its language at the end of the query.
  return SCRIPT.test(path)
    ? resolve(path)
    : SCRIPT.test(id)
      ? path + SCRIPT.exec(id)![0]
      : undefined;
}

export function rollupHooks(settings: Settings): Pick<Plugin, "load" | "transform"> {
  const loaded = new Map<string, string>();

  function compile(context: PluginContext, source: string, filename: string): SourceDescription {
    const { options, eraseTypes } = settings;
    const watch = (paths: readonly string[]): void =>
      (settings.watch?.(filename, paths) ?? paths).forEach((path) => context.addWatchFile(path));
    try {
      const request = { source, filename, options, eraseTypes };
      const { code, map, dependencies } = loadCompiler().transformSource(request);
      watch(dependencies);
      return { code, map };
    } catch (error) {
      watch(dependenciesOf(error));
      throw error;
    }
  }

  return {
    // A map from `transform` can point only into the module's own file, and residual code comes from
    // the generator's. One from `load` can point anywhere.
    load: {
      filter: { id: SCRIPT },
      async handler(id) {
        if (!settings.canLoad || !isAbsolute(id) || !SCRIPT.test(id)) return null;
        const source = await readFile(id, "utf8").catch(() => "");
        if (!source.includes("atBuild") || !needsCompiling(source, resolve(id), settings.options))
          return null;
        this.addWatchFile(id);
        const result = compile(this, source, resolve(id));
        loaded.set(id, result.code);
        return result;
      },
    },
    transform: {
      order: "pre",
      // A package that the option names has none of these words.
      filter: settings.options.specialize.length
        ? {}
        : { code: [PACKAGE, SEPARABLE_TAG, DIRECTIVE] },
      handler(source, id) {
        const filename = filenameOf(id);
        if (
          !filename ||
          !needsCompiling(source, filename, settings.options) ||
          loaded.get(id) === source
        )
          return null;
        return compile(this, source, filename);
      },
    },
  };
}
