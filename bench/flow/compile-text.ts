/** Brackets that are too long to write out are made as text, and compiled when the suite loads. */
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import { transformSync } from "@babel/core";
import type { Code } from "staged-js";
import staged from "staged-js/babel";
import { times } from "../times.ts";

/** The bracket's escapes may call `times`. */
export function compile(body: string): Code {
  const source = `const { $, bracket } = require("staged-js"); return bracket(${body});`;
  const { code } = transformSync(source, {
    configFile: false,
    compact: true,
    sourceType: "script",
    parserOpts: { allowReturnOutsideFunction: true },
    plugins: [[staged, { backend: "eval" }]],
  })!;
  const load = compileFunction(code!, ["require", "times"]);
  return load(createRequire(import.meta.url), times) as Code;
}
