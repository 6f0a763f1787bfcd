// Writes playground/dist. With --serve [--port NUMBER], it then serves that folder.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { transformFileSync } from "@babel/core";
import { build, context } from "esbuild";
import staged from "staged-js/babel";
import { HOSTED, markHosted } from "../scripts/mark-hosted.js";

const FOLDER = import.meta.dirname;
const inFolder = (path) => join(FOLDER, path);

const COMMON = { absWorkingDir: FOLDER, bundle: true, minify: true, logLevel: "warning" };

/** The libraries that the samples specialize. */
const markLibraries = {
  name: "mark-libraries",
  setup({ onLoad }) {
    const plugins = [[staged, { specialize: ["json-logic-js", "zod"] }]];
    const options = { configFile: false, sourceType: "script", compact: true, plugins };
    onLoad({ filter: /node_modules.(json-logic-js|zod).*js$/ }, ({ path }) => ({
      contents: transformFileSync(path, options).code,
    }));
  },
};

const markBuiltIns = {
  name: "mark-built-ins",
  setup({ onLoad }) {
    onLoad({ filter: HOSTED }, ({ path }) => ({
      contents: markHosted(readFileSync(path, "utf8"), path),
      loader: "ts",
    }));
  },
};

/** What Babel and the plugin want of Node. */
const WORKER = {
  ...COMMON,
  write: false,
  plugins: [markLibraries, markBuiltIns],
  inject: [inFolder("compiler/node/process.ts")],
  alias: {
    assert: inFolder("compiler/node/assert.cjs"),
    "node:crypto": inFolder("compiler/node/crypto.ts"),
    "node:fs": inFolder("compiler/node/fs.ts"),
    "node:path": "path-browserify",
    path: "path-browserify",
  },
};

/** `x.ts?raw` is the text of a file, and `x.ts?bundle` that of a worker which starts there. */
const textImports = {
  name: "text-imports",
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, async ({ path, suffix }) => {
      if (suffix === "?raw") return { contents: readFileSync(path), loader: "text" };
      if (suffix !== "?bundle") return undefined;
      const { outputFiles } = await build({ ...WORKER, entryPoints: [path] });
      return { contents: outputFiles[0].contents, loader: "text" };
    });
  },
};

const PAGE = {
  ...COMMON,
  entryPoints: { main: "page/main.ts", style: "style.css", index: "index.html" },
  loader: { ".html": "copy" },
  format: "esm",
  splitting: true,
  plugins: [textImports],
  outdir: inFolder("dist"),
};

const { values } = parseArgs({ options: { serve: { type: "boolean" }, port: { type: "string" } } });
rmSync(PAGE.outdir, { recursive: true, force: true });
await build(PAGE);
if (values.serve) {
  const server = await context({});
  const wanted = values.port && { port: Number(values.port) };
  const { port } = await server.serve({ host: "127.0.0.1", servedir: PAGE.outdir, ...wanted });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
} else {
  console.log("Wrote playground/dist, which any static server can serve.");
}
