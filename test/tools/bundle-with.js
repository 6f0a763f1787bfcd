// Bundles each job's main.js into its folder `out`, minified and with source maps. The jobs come as JSON.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const pluginFor = async (tool, options) => (await import(`staged-js/${tool}`)).default(options);

async function withEsbuild({ entry, outdir, plugin, external, config }) {
  const { build } = await import("esbuild");
  const { outputFiles = [] } = await build({
    entryPoints: [entry],
    outdir,
    external,
    plugins: [plugin],
    ...{ bundle: true, splitting: true, minify: true, format: "esm", sourcemap: true },
    ...config,
  });
  for (const { path, contents } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  }
}

async function withRollup({ entry, outdir, plugin, external }) {
  const { rollup } = await import("rollup");
  const resolver = {
    resolveId: (id) => (id.startsWith("staged-js") ? fileURLToPath(import.meta.resolve(id)) : null),
  };
  const build = await rollup({ input: entry, external, plugins: [plugin, resolver] });
  await build.write({ dir: outdir, sourcemap: true });
}

async function withVite({ entry, outdir, plugin, external, config }) {
  const { build } = await import("vite");
  const rolldownOptions = { input: entry, external, output: { entryFileNames: "main.js" } };
  await build({
    root: dirname(entry),
    configFile: false,
    logLevel: "error",
    plugins: [plugin],
    build: {
      ...{ outDir: outdir, assetsDir: "", sourcemap: true, modulePreload: false, rolldownOptions },
      ...config,
    },
  });
}

async function withWebpack({ entry, outdir, plugin, external }, name) {
  const { default: bundler } = await import(name);
  const stats = await promisify(bundler)({
    mode: "production",
    target: "node20",
    devtool: "source-map",
    entry,
    externals: external,
    externalsType: "module",
    experiments: { outputModule: true },
    output: { path: outdir, filename: "[name].js", module: true, chunkFormat: "module" },
    plugins: [plugin],
  });
  if (stats.hasErrors()) throw new Error(stats.toString());
}

const TOOLS = {
  esbuild: withEsbuild,
  rollup: withRollup,
  vite: withVite,
  webpack: (job) => withWebpack(job, "webpack"),
  rspack: (job) => withWebpack(job, "@rspack/core"),
};

for (const { tool, root, options, external = [], config } of JSON.parse(readFileSync(0, "utf8"))) {
  const [entry, outdir] = [join(root, "main.js"), join(root, "out")];
  await TOOLS[tool]({ entry, outdir, plugin: await pluginFor(tool, options), external, config });
}
