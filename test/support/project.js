import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { transformSync } from "@babel/core";
import staged from "staged-js/babel";

export const IMPORTS = 'import { $, bracket, hoist, lift, run } from "staged-js";\n';

// Inside the package, so that Jest compiles what the residual code imports.
mkdirSync("tmp", { recursive: true });
const parent = mkdtempSync(resolve("tmp/projects-"));
afterAll(() => rmSync(parent, { recursive: true }));

/** A folder with the given files, and ways to put one of them through the plugin. */
export function project(files) {
  const root = mkdtempSync(join(parent, "p"));
  const path = (name) => join(root, name);
  const main = Object.keys(files)[0];

  function write(name, text) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  }

  function compile({ file = main, options, plugins = [], ...config } = {}) {
    return transformSync(readFileSync(path(file), "utf8"), {
      filename: path(file),
      root,
      configFile: false,
      presets: ["@babel/preset-typescript"],
      plugins: [[staged, options], ...plugins],
      ...config,
    });
  }

  /** The compiled module's exports. */
  function load(config) {
    const plugins = ["@babel/plugin-transform-modules-commonjs"];
    const module = { exports: {} };
    const requireHere = (name) => jest.requireActual(name.startsWith(".") ? path(name) : name);
    const body = Function("module", "exports", "require", compile({ plugins, ...config }).code);
    body(module, module.exports, requireHere);
    return module.exports;
  }

  /** The build error, with its paths made relative. */
  function fail(config) {
    try {
      compile(config);
    } catch (error) {
      const message = stripVTControlCharacters(error.message).replaceAll(`${root}/`, "");
      return { ...error, message };
    }
    throw new Error("The build succeeded");
  }

  // Without a tsconfig of its own, the project would have the repository's.
  for (const [name, text] of Object.entries({ "tsconfig.json": "{}", ...files })) write(name, text);
  return { path, write, compile, load, fail };
}

/** A project whose main file has the macros imported on its first line. */
export const program = (source, others) => project({ "main.ts": IMPORTS + source, ...others });

/** Runs `staged-js check` in a folder with the given files. */
export function check(files, ...args) {
  const cwd = project(files).path(".");
  const command = [resolve("dist/cli.js"), "check", ...args];
  return spawnSync(process.execPath, command, { cwd, encoding: "utf8" });
}
