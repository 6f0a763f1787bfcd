/** Each bundler's settings, as a view. */
import { resolve } from "node:path";
import type { BuildOptions } from "esbuild";
import type { ResolvedConfig } from "vite";
import type { CompilerOptions } from "../../host/tsconfig.ts";
import type { Alias, View } from "../../host/view.ts";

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

export function esbuildView(options: BuildOptions): View {
  const { platform = "browser", absWorkingDir = "", minify, tsconfig } = options;
  const inFolder = (path: string): string =>
    path.startsWith(".") ? resolve(absWorkingDir, path) : path;
  const mode = JSON.stringify(minify ? "production" : "development");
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
    define: { ...(platform === "browser" && { "process.env.NODE_ENV": mode }), ...options.define },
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

export function rolldownView(options: RolldownOptions): View {
  const { cwd = "", platform = "browser", tsconfig, transform, resolve: given = {} } = options;
  return {
    aliases: aliasesOf(Object.entries(given.alias ?? {})),
    conditions: given.conditionNames ?? [platform],
    mainFields: given.mainFields ?? platformFields(platform),
    extensions: given.extensions ?? [".tsx", ".ts", ".jsx", ".js"],
    modules: given.modules,
    tsconfig: typeof tsconfig === "string" ? resolve(cwd, tsconfig) : undefined,
    compilerOptions: jsxOptions(transform?.jsx),
    define: transform?.define,
  };
}

/** The config of one environment, such as the client. Vite 5 has one config for all. */
type ViteConfig = ResolvedConfig & {
  readonly consumer?: string;
  readonly keepProcessEnv?: boolean;
};

export function viteView(config: ViteConfig): View {
  const { resolve: given, isProduction, consumer } = config;
  const isServer = consumer ? consumer === "server" : Boolean(config.build.ssr);
  const defaults = consumer
    ? []
    : ["module", isServer ? "node" : "browser", "development|production"];
  const mode = isProduction ? "production" : "development";
  const defined = Object.entries(config.define ?? {}).map(([key, value]) => [
    key,
    typeof value === "string" ? value : (JSON.stringify(value) ?? "undefined"),
  ]);
  const keepsEnvironment = (config.keepProcessEnv ?? isServer) || config.build.lib;
  const nodeEnv = { "process.env.NODE_ENV": JSON.stringify(process.env.NODE_ENV || config.mode) };
  return {
    aliases: given.alias.map(({ find, replacement }) => ({ find, replacements: [replacement] })),
    conditions: [...defaults, ...given.conditions].map((name) =>
      name === "development|production" ? mode : name,
    ),
    mainFields: given.mainFields.filter((name) => !isServer || name !== "browser"),
    extensions: given.extensions,
    root: config.root,
    compilerOptions: jsxOptions(config.oxc ? config.oxc.jsx : config.esbuild),
    define: { ...(!keepsEnvironment && nodeEnv), ...Object.fromEntries(defined) },
    env: { ...config.env, SSR: isServer },
  };
}

/** Turbopack shows a loader no settings. These are the variables that Next.js writes into any application. */
export function turbopackView(): View {
  const names = Object.keys(process.env).filter((name) => /^(NODE_ENV$|NEXT_PUBLIC_)/.test(name));
  const define = names.map((name) => [`process.env.${name}`, JSON.stringify(process.env[name])]);
  return { define: Object.fromEntries(define) };
}
