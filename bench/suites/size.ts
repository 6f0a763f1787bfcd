/** What an application carries: the runtime, and the compiled form of its brackets. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "@babel/core";
import { buildSync, transformSync as minify } from "esbuild";
import staged from "staged-js/babel";
import { gzipped } from "../gzipped.ts";
import { factor, table } from "../report.ts";

const ROOT = join(import.meta.dirname, "../..");

const compile = (source: string, options?: object): string =>
  transformSync(source, {
    configFile: false,
    filename: join(ROOT, "generator.ts"),
    plugins: options ? [[staged, options]] : [],
    presets: ["@babel/preset-typescript"],
  })!.code!;

const APPLICATION = `
import { bracket, escape, run } from "staged-js";
const power = (x, n) => (n === 0 ? bracket(1) : bracket(escape(x) * escape(power(x, n - 1))));
export const specialize = (n) => run(bracket((x) => escape(power(bracket(x), n))));`;

/** A bundle of all that the application imports from the package, and `more`, but nothing of its own. */
function runtimeSize(backend: string, more = ""): number {
  const imports = compile(APPLICATION, { backend }).match(/^import .*/gm)!;
  const contents = imports.join("\n").replace(/^import/gm, "export") + more;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    tsconfigRaw: {},
  });
  return gzipped(outputFiles[0]!.text);
}

const runtime = { eval: runtimeSize("eval"), auto: runtimeSize("auto") };
table("Size: the runtime for `bracket`, `escape` and `run`, minified and gzipped", [
  { eval: `${runtime.eval} B`, "both back ends": `${runtime.auto} B` },
]);

const withEntry = (name: string, entry: string): string =>
  `${runtimeSize("auto", `export { ${name} } from "staged-js/${entry}";`) - runtime.auto} B`;
table("Size: what another entry adds to that", [
  { specialize: withEntry("specialize", "specialize"), parse: withEntry("unsafeParse", "parse") },
]);

const folder = join(ROOT, "examples/json-schema/generator");
const sources = readdirSync(folder).map((file) => readFileSync(join(folder, file), "utf8"));
const sizeOf = (options?: object): number =>
  gzipped(
    sources
      .map((source) => minify(compile(source, options), { minify: true, format: "esm" }).code)
      .join(""),
  );
const describe = (options: object): string =>
  `${sizeOf(options)} B, ${factor(sizeOf(options) / sizeOf())}`;
table(
  "Size: the JSON Schema generator compiled, minified and gzipped, and over its uncompiled source",
  ["eval", "closures", "auto"].map((backend) => ({
    backend,
    "with summaries": describe({ backend }),
    without: describe({ backend, summaries: false }),
  })),
);
