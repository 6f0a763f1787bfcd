/** A project with no Babel config: this package compiles the file, as its tsconfig says. */
import { dirname } from "node:path";
import type { Options } from "../../plugin/options.ts";
import { digest } from "../../host/disk-cache.ts";
import { inlineMap } from "../map-comment.ts";
import { loadCompiler } from "../load-compiler.ts";
import { surroundingsOf } from "../../host/surroundings.ts";
import type { BabelJest } from "./babel-jest.ts";
import type { Compiler } from "./types.ts";

export const withoutConfig = (babelJest: BabelJest, options: Options): Compiler => ({
  keyOf: ({ source, filename, jest }) =>
    digest(source, jest.configString, surroundingsOf(dirname(filename))),
  // A tsconfig may extend others.
  hasInputs: () => true,
  compile(file) {
    const { source, filename, jest } = file;
    const { code, map, dependencies, isVolatile, warnings } = loadCompiler().transformSource({
      source,
      filename,
      options,
      toJavaScript: true,
      toCommonJs: !jest.supportsStaticESM,
      plugins: babelJest.pluginsFor(file),
      isInstrumented: jest.instrument,
      // A statement that maps into a generator's file would not be counted.
      isSingleSource: jest.instrument,
    });
    for (const warning of warnings) console.warn(warning);
    return { code: code + inlineMap(map!), map, dependencies, isVolatile };
  },
});
