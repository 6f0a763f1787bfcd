// Stores the compiled samples that the current formats of templates, marks and links still lack.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { transformFileSync } from "@babel/core";
import { buildSync } from "esbuild";
import staged from "staged-js/babel";
import * as link from "staged-js/link";

const compile = (name, options) =>
  transformFileSync(`test/formats/${name.includes(".") ? name : `${name}.js`}`, {
    configFile: false,
    plugins: [[staged, options]],
  }).code + "\n";

/** A stored sample never changes, since users have code like it. */
function store(path, make) {
  if (existsSync(path)) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, make());
  console.log(path);
}

function buildLibrary() {
  cpSync("test/formats/library.js", "tmp/sample/src/library.js");
  const command = "dist/cli.js build tmp/sample/src -o tmp/sample/dist --import-runtime";
  execFileSync(process.execPath, command.split(" "));
  const code = readFileSync("tmp/sample/dist/library.js", "utf8");
  rmSync("tmp/sample", { recursive: true });
  return code.replace(/^\/\/# .*\n/m, "");
}

const versionOf = (code) => /version: (\d+)/.exec(code)[1];

const marked = compile("marked.cjs", {});
store(`test/formats/marks-${versionOf(marked)}/marked.cjs`, () => marked);

const linked = compile("linked", {});
const linkFolder = `test/formats/link-${/\}\)\(\[(\d+), /.exec(linked)[1]}`;
store(`${linkFolder}/linked.js`, () => linked);
store(`${linkFolder}/imports.txt`, () => Object.keys(link).join("\n") + "\n");

const folder = `test/formats/${versionOf(compile("source", {}))}`;
for (const backend of ["auto", "eval", "closures"]) {
  const options = { backend, sourceMaps: backend === "eval" };
  store(`${folder}/${backend}.js`, () => compile("source", options));
}
store(`${folder}/parts.js`, () => compile("parts", {}));
store(`${folder}/summarized.js`, () => compile("summarized", { backend: "eval" }));
store(`${folder}/library.js`, buildLibrary);
// As a library has it that brings its own copy of the runtime.
store(`${folder}/parts-with-runtime.js`, () => {
  const settings = { bundle: true, minify: true, format: "esm", tsconfigRaw: {}, write: false };
  return buildSync({ entryPoints: [`${folder}/parts.js`], ...settings }).outputFiles[0].text;
});
