/** Vite: Rollup's hooks, and a dev server that compiles a module again when its generators change. */
import { dirname, resolve } from "node:path";
import type { PluginBuild } from "esbuild";
import type { Plugin, ResolvedConfig, UserConfig, ViteDevServer } from "vite";
import { isFile } from "../../host/is-file.ts";
import { PACKAGE } from "../../host/package.ts";
import { isInPackages } from "../../host/marked-packages.ts";
import { installedPath } from "../../host/packages.ts";
import type { Options } from "../../plugin/options.ts";
import { esbuildSetup } from "./esbuild-setup.ts";
import { rollupHooks, type Settings } from "./rollup-hooks.ts";
import { viteView } from "./views.ts";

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

/** The dev server bundles packages ahead of all plugins, with a bundler that depends on Vite's version. */
function optimizeDeps(options: Options, hasRolldown: boolean): object {
  // The name keeps the cache of one set of options apart from another's.
  const name = `${PACKAGE}:${options.specialize.join()}`;
  // Only compiled code imports the helpers. Finding them late would make the page reload.
  const include = [PACKAGE, `${PACKAGE}/internal`];
  // The same plugins scan the application for imports, without the settings that its generators need.
  const takes = (path: string): boolean =>
    Boolean(installedPath(path)) || isInPackages(path, options.specialize);
  if (hasRolldown) {
    const { transform } = rollupHooks({ options, eraseTypes: false, canLoad: false, takes });
    return { include, rolldownOptions: { plugins: [{ name, transform }] } };
  }
  return {
    include,
    esbuildOptions: {
      plugins: [{ name, setup: (build: PluginBuild) => esbuildSetup(build, options, takes) }],
    },
  };
}

/** The hooks that a worker's bundle needs too. */
function compilingHooks(settings: Settings): Partial<Plugin> {
  return {
    ...(rollupHooks(settings) as unknown as Partial<Plugin>),
    configResolved(config) {
      // The dev server must do its own reading, since that is where it checks what may be served.
      settings.canLoad = config.command === "build";
      settings.viewOf = (context) =>
        viteView(
          (context as { environment?: { config: ResolvedConfig } }).environment?.config ?? config,
        );
    },
  };
}

export function viteHooks(options: Options): Partial<Plugin> {
  const newSettings = (): Settings => ({ options, eraseTypes: false, canLoad: false });
  const settings = newSettings();
  return {
    ...compilingHooks(settings),
    config() {
      const hasRolldown =
        "rolldownVersion" in ((this as { meta?: object } | undefined)?.meta ?? {});
      // A worker is built apart, with none of the application's plugins.
      const plugins = (): Plugin[] => [
        { name: PACKAGE, enforce: "pre", ...compilingHooks(newSettings()) },
      ];
      return {
        optimizeDeps: optimizeDeps(options, hasRolldown),
        worker: { plugins },
      } as UserConfig;
    },
    configureServer(server) {
      settings.watch = watchDependencies(server);
    },
  };
}
