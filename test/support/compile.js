// Compiles source text with the plugin, and loads the result, for tests that choose their own config.
import { transformSync } from "@babel/core";
import staged from "staged-js/babel";

/** `config` is Babel's. Without `plugins` in it, the plugin runs alone, with `options`. */
export const compile = (source, { options, ...config } = {}) =>
  transformSync(source, {
    filename: "example.js",
    configFile: false,
    highlightCode: false,
    plugins: [[staged, options ?? {}]],
    ...config,
  }).code;

/** Runs CommonJS, and gives its exports. Like Node, it leaves the code in sloppy mode. */
export function load(code) {
  const module = { exports: {} };
  Function("require", "module", "exports", code).call(
    module.exports,
    require,
    module,
    module.exports,
  );
  return module.exports;
}

export const toCommonJs = (code) =>
  compile(code, { plugins: ["@babel/plugin-transform-modules-commonjs"] });

/** Compiles and runs a module of either kind. */
export const compileAndLoad = (source, config) =>
  load(
    /^\s*(import|export) /m.test(source)
      ? toCommonJs(compile(source, config))
      : compile(source, config),
  );
