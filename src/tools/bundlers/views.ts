/** Each bundler's settings, as a view. */
import { resolve } from "node:path";
import type { BuildOptions } from "esbuild";
import type { ResolvedConfig, ResolvedEnvironmentOptions } from "vite";
import { installedPackage } from "../../host/packages.ts";
import type { CompilerOptions } from "../../host/tsconfig.ts";
import type { Alias, Defines, View } from "../../host/view.ts";

type AliasTarget = string | readonly string[] | false;

/** Matches this one specifier. A `*` in it stands for any text, which the replacement has as `$1`. */
const exactly = (specifier: string): RegExp =>
  new RegExp(`^${specifier.replace(/[^\w*]/g, "\\$&").replace("*", "(.*)")}$`);

/** The form that webpack, Rspack and Rolldown share. A `$` at a name's end asks for the whole specifier. */
export const aliasesOf = (aliases: [name: string, target: AliasTarget][]): Alias[] =>
  aliases.map(([name, target]) => {
    const paths = [target || []].flat();
    if (!/.\$$|\*/.test(name)) return { find: name, replacements: paths };
    const replacements = paths.map((path) => path.replaceAll("$", "$$$$").replace("*", "$$1"));
    return { find: exactly(name.replace(/\$$/, "")), replacements };
  });

/** Oxc's names for the settings of JSX, and esbuild's. */
interface Jsx {
  readonly runtime?: string;
  readonly pragma?: string;
  readonly pragmaFrag?: string;
  readonly importSource?: string;
  readonly jsx?: unknown;
  readonly jsxFactory?: string;
  readonly jsxFragment?: string;
  readonly jsxImportSource?: string;
}

function jsxOptions(given: unknown): CompilerOptions {
  const settings = Object(given) as Jsx;
  const runtime = settings.runtime ?? settings.jsx;
  const options = {
    jsx:
      runtime === "automatic"
        ? "react-jsx"
        : runtime === "classic" || runtime === "transform"
          ? "react"
          : undefined,
    jsxFactory: settings.pragma ?? settings.jsxFactory,
    jsxFragmentFactory: settings.pragmaFrag ?? settings.jsxFragment,
    jsxImportSource: settings.importSource ?? settings.jsxImportSource,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value));
}

const platformFields = (platform: string): string[] =>
  platform === "browser" ? ["browser", "module", "main"] : ["main", "module"];

/** What esbuild and Rolldown define by themselves, for browsers. */
const nodeEnvFor = (isMinified: boolean): Defines => ({
  "process.env.NODE_ENV": isMinified ? '"production"' : '"development"',
});

export function esbuildView(options: BuildOptions): View {
  const { platform = "browser", absWorkingDir = "", minify, tsconfig, define = {} } = options;
  const inFolder = (path: string): string =>
    path.startsWith(".") ? resolve(absWorkingDir, path) : path;
  const isMinified =
    minify || (options.minifyWhitespace && options.minifyIdentifiers && options.minifySyntax);
  const hasNodeEnv = platform === "browser" && !("process" in define || "process.env" in define);
  return {
    aliases: Object.entries(options.alias ?? {}).map(([find, to]) => ({
      find,
      replacements: [inFolder(to)],
    })),
    conditions: [platform, ...(options.conditions ?? ["module"])],
    mainFields: options.mainFields ?? platformFields(platform),
    extensions: options.resolveExtensions ?? [".tsx", ".ts", ".jsx", ".js"],
    tsconfig: tsconfig && resolve(absWorkingDir, tsconfig),
    compilerOptions: jsxOptions(options),
    define: { ...(hasNodeEnv && nodeEnvFor(Boolean(isMinified))), ...define },
  };
}

export interface RolldownOptions {
  readonly cwd?: string;
  readonly platform?: string;
  readonly moduleTypes?: object;
  readonly tsconfig?: string | boolean;
  readonly transform?: { readonly define?: Record<string, string>; readonly jsx?: unknown };
  readonly resolve?: {
    readonly alias?: Record<string, AliasTarget>;
    readonly conditionNames?: string[];
  } & Pick<View, "mainFields" | "extensions" | "modules">;
}

export function rolldownView(options: RolldownOptions, minify: unknown): View {
  const { cwd = "", platform = "browser", tsconfig, transform, resolve: given = {} } = options;
  const isMinified = Boolean(minify) && minify !== "dce-only";
  return {
    aliases: aliasesOf(Object.entries(given.alias ?? {})),
    conditions: given.conditionNames ?? [platform],
    mainFields: given.mainFields ?? platformFields(platform),
    extensions: given.extensions ?? [".tsx", ".ts", ".jsx", ".js"],
    modules: given.modules,
    tsconfig: typeof tsconfig === "string" ? resolve(cwd, tsconfig) : undefined,
    compilerOptions: jsxOptions(transform?.jsx),
    define: { ...(platform === "browser" && nodeEnvFor(isMinified)), ...transform?.define },
  };
}

/** The config of one environment, such as the client. */
export type ViteConfig = ResolvedConfig & ResolvedEnvironmentOptions;

/** On a server and in a library, `NODE_ENV` is left for the program to read when it runs. */
function viteNodeEnv({ command, consumer, keepProcessEnv, build, mode }: ViteConfig): Defines {
  const isKept =
    command === "build" ? keepProcessEnv || build.lib : keepProcessEnv && consumer === "server";
  const value = JSON.stringify(process.env.NODE_ENV || mode);
  const keys = ["", "global.", "globalThis."].map((owner) => `${owner}process.env.NODE_ENV`);
  return isKept ? {} : Object.fromEntries(keys.map((key) => [key, value]));
}

/** On the server's side, Vite leaves an installed package to Node unless `noExternal` names it. */
export function isExternalInVite(
  { resolve: given }: ViteConfig,
  specifier: string,
  id: string,
): boolean {
  const name = installedPackage(id);
  if (!name || !specifier.startsWith(name)) return false;
  if (given.external !== true && given.external.includes(name)) return true;
  return ![given.noExternal]
    .flat()
    .some(
      (rule) => rule === true || name.search(typeof rule === "string" ? exactly(rule) : rule) >= 0,
    );
}

/** `written` is `define` as the user wrote it. Vitest takes it out of the config, and sets globals instead. */
export function viteView(config: ViteConfig, written: ViteConfig["define"]): View {
  const { resolve: given, isProduction, consumer } = config;
  const isServer = consumer === "server";
  const mode = isProduction ? "production" : "development";
  const defined = Object.entries({ ...viteNodeEnv(config), ...written, ...config.define })
    .map(([key, value]) => [
      key,
      typeof value === "string" ? value : (JSON.stringify(value) ?? "undefined"),
    ])
    // Vitest undoes Vite's own definition with one that stands for itself.
    .filter(([key, source]) => key !== source);
  return {
    aliases: given.alias.map(({ find, replacement }) => ({ find, replacements: [replacement] })),
    conditions: given.conditions.map((name) => (name === "development|production" ? mode : name)),
    mainFields: given.mainFields.filter((name) => !isServer || name !== "browser"),
    extensions: given.extensions,
    root: config.root,
    compilerOptions: jsxOptions(config.oxc ? config.oxc.jsx : config.esbuild),
    define: Object.fromEntries(defined),
    env: { ...config.env, SSR: isServer },
    // Tests should run the code that ships.
    isDevServer: config.command === "serve" && !process.env.VITEST,
  };
}

export const definesOfVariables = (names: string[]): Defines =>
  Object.fromEntries(
    names.map((name) => [`process.env.${name}`, JSON.stringify(process.env[name])]),
  );

/** Turbopack shows a loader no settings. These are the variables that Next.js writes into any application. */
export function turbopackView(): View {
  const names = Object.keys(process.env).filter((name) => /^(NODE_ENV$|NEXT_PUBLIC_)/.test(name));
  return { define: definesOfVariables(names) };
}
