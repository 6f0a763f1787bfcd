// Stores compiled samples of the current template format. Run it once, when the version goes up.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { transformFileSync } from "@babel/core";
import staged from "staged-js/babel";

const compile = (options) =>
  transformFileSync("test/formats/source.js", { configFile: false, plugins: [[staged, options]] })
    .code;

const folder = `test/formats/${/version: (\d+)/.exec(compile({}))[1]}`;
if (existsSync(folder)) {
  console.error(`${folder} exists. A stored sample never changes, since users have code like it.`);
  process.exit(1);
}
mkdirSync(folder);
for (const backend of ["auto", "eval", "closures"]) {
  writeFileSync(
    `${folder}/${backend}.js`,
    compile({ backend, sourceMaps: backend === "eval" }) + "\n",
  );
}
