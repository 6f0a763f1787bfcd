// Stores compiled samples of the current formats of templates and marks. Run it when a version goes up.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { transformFileSync } from "@babel/core";
import { buildSync } from "esbuild";
import staged from "staged-js/babel";

const compile = (name, options) =>
  transformFileSync(`test/formats/${name.includes(".") ? name : `${name}.js`}`, {
    configFile: false,
    plugins: [[staged, options]],
  }).code + "\n";

const marked = compile("marked.cjs", {});
const marks = `test/formats/marks-${/version: (\d+)/.exec(marked)[1]}`;
if (!existsSync(marks)) {
  mkdirSync(marks);
  writeFileSync(`${marks}/marked.cjs`, marked);
}

const folder = `test/formats/${/version: (\d+)/.exec(compile("source", {}))[1]}`;
if (existsSync(folder)) {
  console.error(`${folder} exists. A stored sample never changes, since users have code like it.`);
  process.exit(1);
}
mkdirSync(folder);
for (const backend of ["auto", "eval", "closures"]) {
  const options = { backend, sourceMaps: backend === "eval" };
  writeFileSync(`${folder}/${backend}.js`, compile("source", options));
}
writeFileSync(`${folder}/parts.js`, compile("parts", {}));
writeFileSync(`${folder}/summarized.js`, compile("summarized", { backend: "eval" }));
// As a library has it that brings its own copy of the runtime.
buildSync({
  entryPoints: [`${folder}/parts.js`],
  outfile: `${folder}/parts-with-runtime.js`,
  bundle: true,
  minify: true,
  format: "esm",
  tsconfigRaw: {},
});
