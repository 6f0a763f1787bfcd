import { readFileSync } from "node:fs";
import { transformSync } from "@babel/core";
import staged from "staged-js/babel";
import { program } from "../support/project.js";

const DECORATORS = ["@babel/plugin-proposal-decorators", { version: "2023-11" }];

/** Compiles a project's file and all that it imports, runs them, and gives its exports. */
function loadAll({ path }, name, warnings, loaded = new Map()) {
  if (loaded.has(name)) return loaded.get(name).exports;
  const { code, metadata } = transformSync(readFileSync(path(name), "utf8"), {
    filename: path(name),
    root: path("."),
    configFile: false,
    presets: [["@babel/preset-typescript", { onlyRemoveTypeImports: true }]],
    plugins: [staged, DECORATORS, "@babel/plugin-transform-modules-commonjs"],
  });
  warnings.push(...(metadata.stagedJs?.warnings ?? []));
  const module = { exports: {} };
  loaded.set(name, module);
  const requireHere = (specifier) =>
    specifier.startsWith(".")
      ? loadAll({ path }, specifier.slice(2), warnings, loaded)
      : jest.requireActual(specifier);
  const body = new (async () => {}).constructor("exports", "require", code);
  module.done = body(module.exports, requireHere);
  return name === "main.ts" ? module.done.then(() => module.exports) : module.exports;
}

/** A module's export `value` with `run.atBuild`, and with `run` in its place. */
export async function bothWays(source, others) {
  const warnings = [];
  const valueOf = async (text) => (await loadAll(program(text, others), "main.ts", warnings)).value;
  const built = await valueOf(source);
  return { built, expected: await valueOf(source.replaceAll("run.atBuild", "run")), warnings };
}
