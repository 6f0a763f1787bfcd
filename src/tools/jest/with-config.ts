/** A project with a Babel config: babel-jest does all, with the plugin added if the config lacks it. */
import type { BabelFile, ConfigAPI, PluginObj, PluginPass } from "@babel/core";
import { PACKAGE } from "../../host/package.ts";
import type { PluginOptions } from "../../plugin/options.ts";
import stagedPlugin from "../babel.ts";
import type { Metadata } from "../metadata.ts";
import type { Caller } from "../untracked.ts";
import type { BabelJest } from "./babel-jest.ts";
import type { Compiler } from "./types.ts";

const isInConfig = ({ opts }: BabelFile): boolean =>
  opts.plugins!.some((plugin) => (plugin as { key: string }).key === PACKAGE);

export function withConfig(babelJest: BabelJest, given: PluginOptions): Compiler {
  // babel-jest drops the result's metadata.
  let metadata: Metadata = {};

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
      post: (file) => void (metadata = file.metadata),
    };
  }

  const caller = { name: "babel-jest", tracksStagedJs: true } satisfies Caller;
  const transformer = babelJest.createTransformer({ plugins: [plugin], caller });
  return {
    keyOf: ({ source, filename, jest }) => transformer.getCacheKey(source, filename, jest),
    hasInputs: ({ source }) => source.includes("atBuild"),
    compile({ source, filename, jest }) {
      const { code, map } = transformer.process(source, filename, jest);
      const { dependencies = [], isVolatile } = metadata.stagedJs ?? {};
      return { code, map, dependencies, isVolatile };
    },
  };
}
