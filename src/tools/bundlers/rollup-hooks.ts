/** The hooks that Rollup, Rolldown and Vite share. */
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { isAbsolute, resolve } from "node:path";
import type { Plugin, PluginContext, SourceDescription } from "rollup";
import { DIRECTIVE, PACKAGE, SEPARABLE_TAG } from "../../host/package.ts";
import { glanceAt, sourceOf } from "../../host/read-source.ts";
import { withoutQuery } from "../../host/specifiers.ts";
import type { View } from "../../host/view.ts";
import type { Options } from "../../plugin/options.ts";
import { COMPONENT, isDeclaration, SCRIPT } from "../../host/dialects.ts";
import { needsCompiling } from "../../plugin/is-staged.ts";
import { compileForBundler, OTHER_FORM, type Bundler } from "./compile-for-bundler.ts";
import { textForClosures } from "./for-closures.ts";
import { isLinked, standInFor } from "./stand-in.ts";
import { UNKNOWN_KIND, warningForUncompiled } from "./uncompiled.ts";

/** A plugin fills these in once it knows the bundler's config. */
export interface Settings {
  readonly options: Options;
  eraseTypes: boolean;
  canLoad: boolean;
  /** Says no to a file that is for another plugin to compile. */
  takes?(filename: string): boolean;
  viewOf?(context: PluginContext): View;
  /** Whether an import that the bundler has resolved to this file will be left to Node all the same. */
  isExternal?(context: PluginContext, specifier: string, id: string): boolean;
  /** Gives those of a module's dependencies that the bundler is to watch. */
  watch?(filename: string, dependencies: readonly string[]): readonly string[];
}

function filenameOf(id: string): string | undefined {
  const path = withoutQuery(id);
  if (id.startsWith("\0") || OTHER_FORM.test(id) || isDeclaration(path)) return undefined;
  // A component is compiled whole, before its framework cuts it into parts that have queries.
  if (COMPONENT.test(path)) return /[?&](vue|svelte)\b/.test(id) ? undefined : resolve(path);
  if (SCRIPT.test(path)) return resolve(path);
  // A script in a page has its language at the end of the query.
  return SCRIPT.test(id) ? path + SCRIPT.exec(id)![0] : undefined;
}

export function rollupHooks(
  settings: Settings,
): Required<Pick<Plugin, "resolveId" | "load" | "transform" | "shouldTransformCachedModule">> {
  const { options } = settings;
  const loaded = new Map<string, string>();

  async function compile(
    context: PluginContext,
    source: string,
    filename: string,
    isSingleSource: boolean,
  ): Promise<SourceDescription> {
    const bundler: Bundler = {
      watch(paths) {
        const unseen = context.meta.watchMode
          ? paths.filter((path) => !existsSync(path) || isLinked(path))
          : [];
        const all = [...paths, ...standInFor(unseen)];
        for (const path of settings.watch?.(filename, all) ?? all) context.addWatchFile(path);
      },
      warn: (message) => context.warn(message),
      async resolve(specifier, importer) {
        const found = await context.resolve(specifier, importer);
        const external =
          found && (found.external || settings.isExternal?.(context, specifier, found.id));
        return found && { id: found.id, external };
      },
    };
    const view = settings.viewOf?.(context);
    const request = {
      source,
      filename,
      options,
      view,
      toJavaScript: settings.eraseTypes,
      keepsJsx: true,
      isSingleSource,
    };
    const { code, map, dependencies, isVolatile } = await compileForBundler(request, bundler);
    return { code, map, meta: { [PACKAGE]: { hasInputs: isVolatile || dependencies.length > 0 } } };
  }

  return {
    resolveId: {
      order: "pre",
      filter: { id: new RegExp(`^${PACKAGE}$`) },
      handler(specifier, importer) {
        if (
          specifier !== PACKAGE ||
          !importer ||
          /^\0|\?|\.html$/.test(importer) ||
          filenameOf(importer)
        )
          return;
        const warning = warningForUncompiled(importer, UNKNOWN_KIND);
        if (warning) this.warn(warning);
      },
    },
    // A map from `transform` can point only into the module's own file, and residual code comes from
    // the generator's. One from `load` can point anywhere.
    load: {
      filter: { id: SCRIPT },
      async handler(id) {
        if (!settings.canLoad || !isAbsolute(id) || !SCRIPT.test(id) || !filenameOf(id))
          return null;
        const replacement = textForClosures(resolve(id), options);
        if (replacement) return replacement;
        const bytes = await readFile(id).catch(() => new Uint8Array());
        const text = glanceAt(bytes);
        if (!text.includes("atBuild") || !needsCompiling(text, resolve(id), options)) return null;
        this.addWatchFile(id);
        const { code, map } = await compile(this, sourceOf(bytes, id), resolve(id), false);
        loaded.set(id, code);
        return { code, map };
      },
    },
    // Rollup's cache skips `transform` for a module whose own text is the same. It never skips `load`.
    shouldTransformCachedModule: ({ meta }) => meta[PACKAGE]?.hasInputs || null,
    transform: {
      order: "pre",
      // A package that the option names has none of these words.
      filter: options.specialize.length
        ? {}
        : { code: [PACKAGE, SEPARABLE_TAG, DIRECTIVE, ".atBuild("] },
      handler(source, id, meta?: { readonly moduleType?: string; readonly attributes?: object }) {
        const filename = filenameOf(id);
        const isAsset = /^(text|base64|dataurl|binary|asset|copy|empty)$/.test(
          meta?.moduleType ?? "",
        );
        if (
          !filename ||
          isAsset ||
          settings.takes?.(filename) === false ||
          !needsCompiling(source, filename, options) ||
          loaded.get(id) === source
        )
          return null;
        // Vite's dev server can follow a map into other files.
        return compile(this, source, filename, !settings.watch);
      },
    },
  };
}
