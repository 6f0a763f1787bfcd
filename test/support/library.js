// Libraries in the system's temporary folder, where nothing is installed.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const CLI = resolve("dist/cli.js");
export const NO_EVAL = "--disallow-code-generation-from-strings";

export const REQUIRE = 'const { $, bracket, run } = require("staged-js");\n';
export const IMPORT = 'import { $, bracket, run } from "staged-js";\n';

const parent = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "staged-js-libraries-")));
afterAll(() => fs.rmSync(parent, { recursive: true }));

export function library(files) {
  const root = fs.mkdtempSync(join(parent, "library-"));
  const path = (name) => join(root, name);
  const read = (name) => fs.readFileSync(path(name), "utf8");
  const attempt = (...args) =>
    spawnSync(process.execPath, args, { cwd: root, encoding: "utf8", maxBuffer: Infinity });

  function write(name, text) {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    fs.writeFileSync(path(name), text);
  }

  /** The output of a process that must succeed in silence. */
  function node(...args) {
    const { status, stdout, stderr } = attempt(...args);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return stdout.trim();
  }

  /** Installs one of the repository's packages, or this one. */
  function link(name) {
    fs.mkdirSync(path("node_modules"), { recursive: true });
    const target = resolve(name === "staged-js" ? "." : `node_modules/${name}`);
    fs.symlinkSync(target, path(`node_modules/${name}`), "junction");
  }

  /** The text of each file in the output, by its name. */
  const output = () =>
    Object.fromEntries(
      fs
        .readdirSync(path("dist"), { recursive: true })
        .filter((name) => fs.statSync(path(`dist/${name}`)).isFile())
        .sort()
        .map((name) => [name, read(`dist/${name}`)]),
    );

  for (const [name, text] of Object.entries({ "package.json": "{}", ...files })) write(name, text);
  return {
    root,
    path,
    read,
    write,
    link,
    node,
    attempt,
    output,
    build: (...flags) => node(CLI, "build", "src", "-o", "dist", ...flags),
    tryBuild: (...flags) => attempt(CLI, "build", "src", "-o", "dist", ...flags),
  };
}
