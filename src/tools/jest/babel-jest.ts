/** The project's own babel-jest, which comes with Jest, and the Babel that it uses. */
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { loadPartialConfig, PluginItem, TransformOptions } from "@babel/core";
import type { JestFile, JestOptions, Output } from "./types.ts";

interface Transformer {
  getCacheKey(source: string, filename: string, jest: JestOptions): string;
  process(source: string, filename: string, jest: JestOptions): Pick<Output, "code" | "map">;
}

export interface BabelJest {
  createTransformer(config: TransformOptions): Transformer;
  hasConfig(file: JestFile): boolean;
  /** What it adds to a config: the hoisting of `jest.mock`, and the counters for coverage. */
  pluginsFor(file: JestFile): PluginItem[];
}

function locate(rootDir: string): string {
  // Under pnpm it is not in the project's node_modules, but this package can see it.
  const paths = [rootDir, dirname(process.argv[1] ?? rootDir), import.meta.dirname];
  try {
    return createRequire(import.meta.url).resolve("babel-jest", { paths });
  } catch (cause) {
    throw new Error(`staged-js/jest needs babel-jest. Install it in ${rootDir}.`, { cause });
  }
}

export function findBabelJest(rootDir: string): BabelJest {
  const entry = locate(rootDir);
  const load = createRequire(entry);
  const babel: { loadPartialConfigSync: typeof loadPartialConfig } = load("@babel/core");
  return {
    createTransformer: load(entry).createTransformer,
    hasConfig({ filename, jest: { config } }) {
      const caller = { name: "babel-jest" };
      const found = babel.loadPartialConfigSync({
        filename,
        cwd: config.cwd,
        root: config.rootDir,
        caller,
      });
      // There is none for a file that the config ignores, and babel-jest has an error for that.
      return found?.hasFilesystemConfig() ?? true;
    },
    pluginsFor({ jest: { instrument, config } }) {
      const { plugins } = load("babel-preset-jest")();
      const settings = { cwd: config.cwd, exclude: [], extension: false };
      return instrument ? [...plugins, [load.resolve("babel-plugin-istanbul"), settings]] : plugins;
    },
  };
}
