/** A project with a Babel config: babel-jest does all, with the plugin added if the config lacks it. */
import type { BabelFile, ConfigAPI, PluginObj, PluginPass } from "@babel/core";
import { PACKAGE } from "../../host/package.ts";
import type { PluginOptions } from "../../plugin/options.ts";
import stagedPlugin from "../babel.ts";
import { dependenciesOf } from "../metadata.ts";
import type { BabelJest } from "./babel-jest.ts";
import type { Compiler } from "./types.ts";

const isInConfig = ({ opts }: BabelFile): boolean =>
  opts.plugins!.some((plugin) => (plugin as { key: string }).key === PACKAGE);

export function withConfig(babelJest: BabelJest, given: PluginOptions): Compiler {
  // babel-jest drops the result's metadata.
  let dependencies: readonly string[] = [];

  function plugin(api: ConfigAPI): PluginObj {
    const { pre } = stagedPlugin(api, given) as PluginObj;
    return {
      name: `${PACKAGE}/jest`,
      pre(this: PluginPass, file) {
        if (!isInConfig(file)) return pre!.call(this, file);
        if (Object.keys(given).length)
          throw new Error(
            "The Babel config has staged-js/babel. Give the options there, and not to staged-js/jest.",
          );
      },
      visitor: {},
      post: (file) => void (dependencies = dependenciesOf(file.metadata)),
    };
  }

  const transformer = babelJest.createTransformer({ plugins: [plugin] });
  return {
    keyOf: ({ source, filename, jest }) => transformer.getCacheKey(source, filename, jest),
    hasInputs: ({ source }) => source.includes("atBuild"),
    compile({ source, filename, jest }) {
      const { code, map } = transformer.process(source, filename, jest);
      return { code, map, dependencies };
    },
  };
}
