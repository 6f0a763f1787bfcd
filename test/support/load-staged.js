import { createRequire } from "node:module";
import { resolve } from "node:path";
import { compileFunction } from "node:vm";
import { transformSync } from "@babel/core";
import staged from "staged-js/babel";

/** Compiles a CommonJS module with the plugin, and gives its exports. It works with eval forbidden. */
export function loadStaged(source, options = {}, load = createRequire(resolve("package.json"))) {
  const { code } = transformSync(source, {
    configFile: false,
    sourceType: "script",
    compact: true,
    comments: false,
    plugins: [[staged, options]],
  });
  const module = { exports: {} };
  compileFunction(code, ["module", "require"])(module, load);
  return module.exports;
}
