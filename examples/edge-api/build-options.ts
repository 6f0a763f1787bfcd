import type { BuildOptions } from "esbuild";
import staged from "staged-js/esbuild";

export const options: BuildOptions = {
  absWorkingDir: import.meta.dirname,
  entryPoints: ["worker.ts"],
  outfile: "dist/worker.js",
  bundle: true,
  minify: true,
  format: "esm",
  conditions: ["workerd", "worker"],
  plugins: [staged({ specialize: ["zod"] })],
};
