/** Bun's plugins look like esbuild's, but serve its runtime too, and have no channel for errors. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { isTypeScript, SCRIPT } from "../../host/dialects.ts";
import { glanceAt, sourceOf } from "../../host/read-source.ts";
import { NODE_CONDITIONS, type Defines, type View } from "../../host/view.ts";
import type { Options } from "../../plugin/options.ts";
import { apart, isApart, keepApart } from "../apart.ts";
import { conditionsOfProcess } from "../conditions.ts";
import { inlineMap } from "../map-comment.ts";
import { needsCompiling } from "../../plugin/is-staged.ts";
import { loadCompiler } from "../load-compiler.ts";
import { definesOfVariables } from "./views.ts";

type Loader = "jsx" | "ts" | "tsx";

export interface BunBuild {
  /** Only `Bun.build` has one. */
  readonly config?: {
    readonly target?: string;
    readonly conditions?: string | readonly string[];
    readonly define?: View["define"];
    readonly tsconfig?: string;
    readonly env?: string;
  };
  onLoad(
    files: { filter: RegExp; namespace: string },
    load: (file: { path: string }) => { contents: string; loader: Loader } | undefined,
  ): void;
}

/** Only Bun can define a virtual module this way. */
export const isBun = (build: object): boolean => "module" in build;

/** Bun allows JSX in every JavaScript file. */
const loaderOf = (path: string): Loader =>
  !isTypeScript(path) ? "jsx" : path.endsWith("x") ? "tsx" : "ts";

const EXTENSIONS = [".tsx", ".jsx", ".mts", ".ts", ".mjs", ".js", ".cts", ".cjs"];

function viewOf({ config }: BunBuild): View {
  const {
    target = "browser",
    conditions = [],
    define,
    tsconfig,
  }: BunBuild["config"] = config ?? {
    target: "bun",
    conditions: conditionsOfProcess(),
  };
  return {
    conditions: [target, target === "browser" ? [] : NODE_CONDITIONS, conditions].flat(),
    mainFields: target === "browser" ? ["browser", "module", "main"] : undefined,
    extensions: EXTENSIONS,
    define,
    tsconfig: tsconfig && resolve(tsconfig),
  };
}

declare const Bun: { build(config: object): Promise<{ outputs: Blob[] }> };

/** What `Bun.build` defines by itself. Its `NODE_ENV` differs between versions, so it is asked. */
async function definedByBun({
  target,
  env = "",
}: NonNullable<BunBuild["config"]>): Promise<Defines> {
  const files = { "/probe.js": "probe(process.env.NODE_ENV)" };
  const built = await Bun.build({ entrypoints: Object.keys(files), files, target, throw: false });
  const nodeEnv = (await built.outputs[0]?.text())?.match(/probe\((".*")\)/)?.[1];
  const prefix = env === "inline" ? "" : /^(.*)\*/.exec(env)?.[1];
  const names = Object.keys(process.env).filter(
    (name) => prefix !== undefined && name.startsWith(prefix),
  );
  return { ...(nodeEnv && { "process.env.NODE_ENV": nodeEnv }), ...definesOfVariables(names) };
}

export function bunSetup(build: BunBuild, options: Options): Promise<void> | void {
  const isRuntime = !build.config;
  if (isRuntime && /^(0|1\.[0-4])\./.test(process.versions.bun ?? ""))
    throw new Error("staged-js needs Bun 1.5 as a runtime plugin. Before that, use Bun.build.");
  if (isRuntime) keepApart(options.specialize);
  let view = viewOf(build);

  // `require` cannot wait for a promise.
  build.onLoad({ filter: SCRIPT, namespace: "file" }, ({ path: filename }) => {
    if (isApart()) return undefined;
    const bytes = readFileSync(filename);
    const text = apart(() => glanceAt(bytes));
    if (!needsCompiling(text, filename, options)) return undefined;
    const source = sourceOf(bytes, filename);
    const { code, map, warnings } = apart(() =>
      loadCompiler().transformSource({ source, filename, options, view }),
    );
    for (const warning of warnings) console.warn(warning);
    return { contents: code + inlineMap(map!), loader: loaderOf(filename) };
  });

  return (
    build.config &&
    definedByBun(build.config).then((own) => {
      view = { ...view, define: { ...own, ...view.define } };
    })
  );
}
