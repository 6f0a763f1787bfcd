/** `staged-js/jest`: babel-jest with the plugin, and a cache key that knows what generators read. */
import { join } from "node:path";
import { PACKAGE } from "../../host/package.ts";
import { resolveOptions, type PluginOptions } from "../../plugin/options.ts";
import { buildId } from "../../host/build-id.ts";
import { cached, digest } from "../../host/disk-cache.ts";
import { isStaged } from "../../plugin/is-staged.ts";
import { findBabelJest } from "./babel-jest.ts";
import type { Compiler, JestFile, JestOptions, Output } from "./types.ts";
import { withConfig } from "./with-config.ts";
import { withoutConfig } from "./without-config.ts";

function createTransformer(given: PluginOptions = {}) {
  const options = resolveOptions(given);
  let compilerFor: ((file: JestFile) => Compiler) | undefined;
  let last: { key: string; output: Output } | undefined;

  function setUp(rootDir: string): (file: JestFile) => Compiler {
    const babelJest = findBabelJest(rootDir);
    const configured = withConfig(babelJest, given);
    const unconfigured = withoutConfig(babelJest, options);
    return (file) => (babelJest.hasConfig(file) ? configured : unconfigured);
  }

  function prepare(file: JestFile): { key: string; hasInputs: boolean; compile(): Output } {
    const { source, filename, jest } = file;
    const compiler = (compilerFor ??= setUp(jest.config.rootDir))(file);
    const mode = [jest.instrument, jest.supportsStaticESM];
    const key = digest(buildId(), options, filename, mode, compiler.keyOf(file));
    // The strict check reads marks in packages and .d.ts files too, which it does not report.
    const isChecked = options.separability === "strict" && isStaged(source, filename, options);
    const hasInputs = isChecked || compiler.hasInputs(file);
    const folder = join(jest.config.cacheDirectory, PACKAGE);
    const name = [filename, mode, jest.config.id];
    const slot = hasInputs && !isChecked && jest.config.cache ? { folder, name, key } : undefined;

    return { key, hasInputs, compile: () => cached(slot, () => compiler.compile(file)) };
  }

  return {
    canInstrument: true,

    // Only compiling a file tells what else it depends on. So the output is part of the key, and is
    // kept beside the list of those files.
    getCacheKey(source: string, filename: string, jest: JestOptions): string {
      const { key, hasInputs, compile } = prepare({ source, filename, jest });
      if (!hasInputs) return key;
      last = { key, output: compile() };
      return digest(key, last.output.code, last.output.map);
    },

    process(source: string, filename: string, jest: JestOptions): Pick<Output, "code" | "map"> {
      const { key, compile } = prepare({ source, filename, jest });
      const { code, map } = last?.key === key ? last.output : compile();
      last = undefined;
      return { code, map };
    },
  };
}

// The public type names nothing of Jest's, so that users need not install its types.
export default { createTransformer } as { createTransformer(options?: PluginOptions): object };
