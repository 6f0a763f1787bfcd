/** The settings of webpack or Rspack, as a view. */
import { types } from "node:util";
import type { Compilation, Compiler, ResolveOptions } from "webpack";
import type { Defines, View } from "../../host/view.ts";
import { aliasesOf } from "./views.ts";

type Definitions = Record<string, unknown>;

const isNested = (value: unknown): value is Definitions =>
  typeof value === "object" && value !== null && !types.isRegExp(value);

/** Gives `undefined` for a value that webpack computes anew for each module. */
function sourceOf(value: unknown): string | undefined {
  if (typeof value === "bigint") return `${value}n`;
  if (!isNested(value)) return typeof value === "function" ? `(${value})` : String(value);
  if (value.constructor?.name === "RuntimeValue") return undefined;
  if (Array.isArray(value)) return `[${value.map(sourceOf)}]`;
  return `{${Object.entries(value).map(([key, part]) => `${JSON.stringify(key)}:${sourceOf(part)}`)}}`;
}

function flatten(definitions: Definitions, prefix = ""): [string, string][] {
  return Object.entries(definitions).flatMap(([key, value]): [string, string][] => {
    const source = sourceOf(value);
    if (source === undefined) return [];
    const hasMembers = isNested(value) && !Array.isArray(value);
    return [[prefix + key, source], ...(hasMembers ? flatten(value, `${prefix}${key}.`) : [])];
  });
}

/** What DefinePlugin and EnvironmentPlugin hold. Rspack keeps a plugin's arguments in `_args`. */
interface Defining {
  readonly name?: string;
  readonly definitions?: Definitions;
  readonly _args?: [Definitions];
  readonly keys?: string[];
  readonly defaultValues?: Definitions;
}

function definitionsIn(plugin: Defining): Definitions {
  if (plugin.name === "DefinePlugin") return plugin._args?.[0] ?? {};
  if (plugin.constructor.name === "DefinePlugin") return plugin.definitions!;
  if (plugin.constructor.name !== "EnvironmentPlugin") return {};
  const valueOf = (key: string): unknown =>
    JSON.stringify(process.env[key] ?? plugin.defaultValues?.[key]);
  return Object.fromEntries(plugin.keys!.map((key) => [`process.env.${key}`, valueOf(key)]));
}

function definesOf({ options, webpack }: Compiler, compilation: Compilation | undefined): Defines {
  const { nodeEnv } = options.optimization;
  // Newer versions of webpack also tell of the definitions that other plugins have added.
  const hooks = compilation && webpack.DefinePlugin.getCompilationHooks?.(compilation);
  const all: Definitions[] = [
    nodeEnv ? { "process.env.NODE_ENV": JSON.stringify(nodeEnv) } : {},
    ...options.plugins.map((plugin) => (plugin ? definitionsIn(plugin as Defining) : {})),
    hooks?.definitions.call({}) ?? {},
  ];
  return Object.fromEntries(all.flatMap((definitions) => flatten(definitions)));
}

export function webpackView(compiler: Compiler, compilation?: Compilation): View {
  const { resolve, context } = compiler.options;
  /** The settings for imports refer to the general ones as `"..."`. */
  function listOf(name: "conditionNames" | "mainFields" | "extensions"): string[] | undefined {
    const { esm } = (resolve.byDependency ?? {}) as Record<string, ResolveOptions | undefined>;
    const list = (esm?.[name] ?? resolve[name]) as string[] | undefined;
    return list?.flatMap((item) =>
      item === "..." ? ((resolve[name] as string[] | undefined) ?? []) : item,
    );
  }
  const aliases = Array.isArray(resolve.alias)
    ? resolve.alias.map(({ name, alias, onlyModule }) => [onlyModule ? `${name}$` : name, alias])
    : Object.entries(resolve.alias || {});
  return {
    aliases: aliasesOf(aliases as Parameters<typeof aliasesOf>[0]),
    conditions: listOf("conditionNames")?.filter((name) => name !== "import"),
    mainFields: listOf("mainFields"),
    extensions: listOf("extensions"),
    modules: resolve.modules,
    root: context,
    define: definesOf(compiler, compilation),
  };
}
