import { existsSync, readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { transformSync } from "@babel/core";
import staged from "staged-js/babel";
import { program } from "../support/project.js";

const DECORATORS = ["@babel/plugin-proposal-decorators", { version: "2023-11" }];

/** Compiles a project's file and all that it imports, runs them, and gives its exports. */
function loadAll({ path }, name, globals, loaded = new Map()) {
  if (loaded.has(name)) return loaded.get(name).exports;
  const { code } = transformSync(readFileSync(path(name), "utf8"), {
    filename: path(name),
    root: path("."),
    configFile: false,
    presets: [["@babel/preset-typescript", { onlyRemoveTypeImports: true }]],
    plugins: [staged, DECORATORS, "@babel/plugin-transform-modules-commonjs"],
  });
  const module = { exports: {} };
  loaded.set(name, module);
  function requireHere(specifier) {
    const isRelative = specifier.startsWith(".");
    const own = isRelative ? specifier.slice(2) : `node_modules/${specifier}/index.js`;
    return isRelative || existsSync(path(own))
      ? loadAll({ path }, own, globals, loaded)
      : jest.requireActual(specifier);
  }
  const inputs = { exports: module.exports, module, require: requireHere, ...globals };
  const Body = (name === "main.ts" ? async () => {} : () => {}).constructor;
  const done = new Body(...Object.keys(inputs), code)(...Object.values(inputs));
  return done ? done.then(() => module.exports) : module.exports;
}

/**
 * A module's export `value` with `run.atBuild`, and with `run` in its place. If the build is refused, its
 * error stands for the first. The running program has the `globals`, and the build does not.
 */
export async function bothWays(source, others, globals = {}) {
  const valueOf = async (text) => (await loadAll(program(text, others), "main.ts", globals)).value;
  const expected = await valueOf(source.replaceAll("run.atBuild", "run"));
  try {
    return { built: await valueOf(source), expected };
  } catch (error) {
    if (!error.stagedJs) throw error;
    return { refused: error.code, message: stripVTControlCharacters(error.message), expected };
  }
}
