// Marks the specializer's own built-ins, in src/specialize/hosted/, for the builds that bundle them.
import { createRequire } from "node:module";
import { join, relative, sep } from "node:path";
import { compileFunction } from "node:vm";
import { buildSync } from "esbuild";

const ROOT = join(import.meta.dirname, "..");
const require = createRequire(import.meta.url);

export const HOSTED = /[\\/]src[\\/]specialize[\\/]hosted[\\/].+\.ts$/;

const MARKER = `
  export { markFunctions } from "./src/plugin/mark/mark.ts";
  export { resolveOptions } from "./src/plugin/options.ts";`;

/** From the source, since dist/ may be missing or out of date. */
function loadMarker() {
  const { outputFiles } = buildSync({
    stdin: { contents: MARKER, resolveDir: ROOT },
    bundle: true,
    packages: "external",
    platform: "node",
    write: false,
  });
  const module = { exports: {} };
  compileFunction(outputFiles[0].text, ["module", "require"])(module, require);
  return module.exports;
}

let marker;

/** Takes TypeScript, and gives TypeScript. A file without the directive stays as it is. */
export function markHosted(source, filename) {
  const { markFunctions, resolveOptions } = (marker ??= loadMarker());
  const file = require("@babel/parser").parse(source, {
    sourceType: "module",
    plugins: ["typescript"],
  });
  // Given no absolute name, the plugin cannot record one, wherever the checkout is.
  const path = `staged-js/${relative(ROOT, filename).replaceAll(sep, "/")}`;
  const isMarked = markFunctions(file.program, 0, { path }, resolveOptions());
  return isMarked ? require("@babel/generator").default(file).code : source;
}
