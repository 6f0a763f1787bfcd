/** Each writes a minified module, as for a browser or an edge worker. */
import { basename, dirname, join } from "node:path";
import * as esbuild from "esbuild";
import stagedForEsbuild from "staged-js/esbuild";
import stagedForVite from "staged-js/vite";
import * as vite from "vite";
import type { Project } from "./project.ts";

export type Bundler = "esbuild" | "Vite";

/** On a busy machine, a module of many schemas can pass the default limit. */
const optionsFor = (marked: string[]) => ({ specialize: marked, buildTimeout: 120_000 });

export const viteConfig = ({ entry, marked }: Project): vite.InlineConfig => ({
  root: dirname(entry),
  cacheDir: join(`${entry}.cache`, "node_modules/.vite"),
  configFile: false,
  logLevel: "warn",
  plugins: marked.length ? [stagedForVite(optionsFor(marked))] : [],
});

export const BUNDLERS: Record<Bundler, (project: Project, outfile: string) => Promise<unknown>> = {
  esbuild: ({ entry, marked }, outfile) =>
    esbuild.build({
      entryPoints: [entry],
      outfile,
      bundle: true,
      minify: true,
      format: "esm",
      plugins: marked.length ? [stagedForEsbuild(optionsFor(marked))] : [],
    }),
  // Vite's mode for libraries would leave the white space in.
  Vite: (project, outfile) =>
    vite.build({
      ...viteConfig(project),
      build: {
        outDir: dirname(outfile),
        emptyOutDir: false,
        chunkSizeWarningLimit: Infinity,
        rolldownOptions: {
          input: project.entry,
          preserveEntrySignatures: "strict",
          checks: { pluginTimings: false },
          output: { entryFileNames: basename(outfile) },
        },
      },
    }),
};

export const bundleOf = ({ entry }: Project, bundler: Bundler): string =>
  join(dirname(entry), "dist", `${bundler}.${basename(entry)}`);
