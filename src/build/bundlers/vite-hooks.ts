/** Vite: Rollup's hooks, and a dev server that compiles a module again when its generators change. */
import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { PluginBuild } from "esbuild";
import type { Plugin, UserConfig, ViteDevServer } from "vite";
import { PACKAGE } from "../../host/package.ts";
import type { Options } from "../../plugin/options.ts";
import { withAliases } from "./aliases.ts";
import { esbuildSetup } from "./esbuild-setup.ts";
import { rollupHooks, type Settings } from "./rollup-hooks.ts";

const isFile = (path: string): boolean =>
  statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/**
 * The server takes a watched file for an import. That misses folders and missing files, and when the
 * module really imports the file, it keeps the compiled code. So the module is said to have changed.
 */
function watchDependencies({ watcher }: ViteDevServer): Settings["watch"] {
  const dependencies = new Map<string, Set<string>>();
  let isAnnouncing = false;

  function announce(...changed: string[]): void {
    if (isAnnouncing) return;
    isAnnouncing = true;
    for (const [filename, paths] of dependencies)
      if (changed.some((path) => paths.has(resolve(path)))) watcher.emit("change", filename);
    isAnnouncing = false;
  }

  watcher.on("change", (path) => announce(path));
  for (const event of ["add", "addDir", "unlink", "unlinkDir"] as const)
    watcher.on(event, (path: string) => announce(path, dirname(path)));

  return (filename, paths) => {
    const known = dependencies.get(filename);
    watcher.add(paths.filter((path) => !known?.has(path)));
    dependencies.set(filename, new Set(paths));
    return paths.filter(isFile);
  };
}

export function viteHooks(options: Options): Partial<Plugin> {
  const settings: Settings = { options, eraseTypes: false, canLoad: false };
  return {
    ...(rollupHooks(settings) as Partial<Plugin>),
    config() {
      if (!options.specialize.length) return undefined;
      // The dev server bundles packages ahead of all plugins. The name keeps its cache apart.
      const plugin = { name: `${PACKAGE}:${options.specialize.join()}` };
      const optimizeDeps = (this as { meta?: { rolldownVersion?: string } } | undefined)?.meta
        ?.rolldownVersion
        ? { rolldownOptions: { plugins: [{ ...plugin, ...rollupHooks({ ...settings }) }] } }
        : {
            esbuildOptions: {
              plugins: [{ ...plugin, setup: (build: PluginBuild) => esbuildSetup(build, options) }],
            },
          };
      return { optimizeDeps } as UserConfig;
    },
    configResolved({ command, resolve: { alias } }) {
      // The dev server must do its own reading, since that is where it checks what may be served.
      settings.canLoad = command === "build";
      settings.options = withAliases(
        options,
        alias.map(({ find, replacement }) => [find, replacement]),
      );
    },
    configureServer(server) {
      settings.watch = watchDependencies(server);
    },
  };
}
