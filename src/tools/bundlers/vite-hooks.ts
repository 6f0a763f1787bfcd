/** Vite: Rollup's hooks, and a dev server that compiles a module again when its generators change. */
import { randomUUID } from "node:crypto";
import { dirname, resolve } from "node:path";
import type { PluginBuild } from "esbuild";
import type { Plugin, UserConfig, ViteDevServer } from "vite";
import { digest } from "../../host/disk-cache.ts";
import { isFile } from "../../host/is-file.ts";
import { PACKAGE } from "../../host/package.ts";
import { isInPackages } from "../../host/marked-packages.ts";
import { installedPath } from "../../host/packages.ts";
import { keyOfSettings } from "../../host/view.ts";
import type { Options } from "../../plugin/options.ts";
import { esbuildSetup } from "./esbuild-setup.ts";
import { rollupHooks, type Settings } from "./rollup-hooks.ts";
import { strippingHooks } from "./rollup-strip.ts";
import { isExternalInVite, viteView, type ViteConfig } from "./views.ts";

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

/** Vite has Rolldown's types for the same hooks. */
const hooksFor = rollupHooks as unknown as (settings: Settings) => Partial<Plugin>;

/** The dev server bundles packages for the client ahead of all plugins, and keeps them on the disk. */
function optimizeDeps(
  options: Options,
  hasRolldown: boolean,
  viewOf: Settings["viewOf"],
): UserConfig["optimizeDeps"] {
  // Its cache knows a plugin only by its name.
  const mayBeVolatile = options.buildMayUse.length && options.trustedPackages.length;
  const name = `${PACKAGE}:${mayBeVolatile ? randomUUID() : digest(keyOfSettings(options))}`;
  // The same plugins scan the application for imports, and its generators would run for nothing.
  const takes = (path: string): boolean =>
    Boolean(installedPath(path)) || isInPackages(path, options.specialize);
  const { transform } = hooksFor({ options, eraseTypes: false, canLoad: false, takes, viewOf });
  const setup = (build: PluginBuild): Promise<void> | void => esbuildSetup(build, options, takes);
  return {
    // Only compiled code imports the helpers. Finding them late would make the page reload.
    include: [PACKAGE, `${PACKAGE}/internal`, `${PACKAGE}/link`],
    ...(hasRolldown
      ? { rolldownOptions: { plugins: [{ name, transform }] } }
      : { esbuildOptions: { plugins: [{ name, setup }] } }),
  };
}

const configIn = (context: object): ViteConfig =>
  (context as { environment: { config: ViteConfig } }).environment.config;

const stripping = strippingHooks((context) =>
  Boolean(configIn(context).build.lib),
) as unknown as Partial<Plugin>;

/** What Vitest gives its plugins. A key of `false` keeps a module out of its cache on the disk. */
interface Vitest {
  experimental_defineCacheKeyGenerator?(
    keyOf: (file: { sourceCode: string }) => false | undefined,
  ): void;
}

export function viteHooks(options: Options): Partial<Plugin> & Record<"configureVitest", unknown> {
  let written: UserConfig["define"];
  let client: ViteConfig;

  const newSettings = (): Settings => ({
    options,
    eraseTypes: false,
    canLoad: false,
    viewOf: (context) => viteView(configIn(context), written),
  });
  const settings = newSettings();

  /** A worker is built apart, with none of the application's plugins. */
  function workerPlugins(): Plugin[] {
    const hooks = hooksFor({ ...newSettings(), canLoad: true });
    return [{ name: PACKAGE, enforce: "pre", ...hooks, ...stripping }];
  }

  return {
    ...hooksFor(settings),
    ...stripping,
    enforce: "pre",
    config({ define }) {
      const hasRolldown = Boolean(this?.meta?.rolldownVersion);
      written = { ...define };
      return {
        optimizeDeps: optimizeDeps(options, hasRolldown, () => viteView(client, written)),
        worker: { plugins: workerPlugins },
      };
    },
    configResolved(config) {
      if (!config.environments) throw new Error(`${PACKAGE}/vite needs Vite 6 or later.`);
      // The dev server must do its own reading, since that is where it checks what may be served.
      settings.canLoad = config.command === "build";
      client = { ...config, ...config.environments.client } as ViteConfig;
    },
    configureServer(server) {
      settings.watch = watchDependencies(server);
      settings.isExternal = (context, ...found) => isExternalInVite(configIn(context), ...found);
    },
    configureVitest: (vitest: Vitest) =>
      vitest.experimental_defineCacheKeyGenerator?.(({ sourceCode }) =>
        sourceCode.includes("atBuild") ? false : undefined,
      ),
  };
}
