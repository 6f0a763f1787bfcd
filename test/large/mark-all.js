// node mark-all.js
// Marks each valid program of test262-parser-tests, sloppy ones too, and checks that it is still valid.
import { readdirSync, readFileSync } from "node:fs";
import { transformSync } from "@babel/core";
import { parse } from "acorn";
import staged from "staged-js/babel";

const FOLDER = "node_modules/test262-parser-tests/pass";

let marked = 0;
const failures = [];
for (const file of readdirSync(FOLDER)) {
  const sourceType = file.includes(".module.") ? "module" : "script";
  function compile(plugins) {
    const config = { filename: `${FOLDER}/${file}`, configFile: false, sourceType, plugins };
    const { code } = transformSync(readFileSync(config.filename, "utf8"), config);
    parse(code, { ecmaVersion: "latest", sourceType });
    return code;
  }
  try {
    compile([]);
  } catch {
    continue;
  }
  try {
    marked += Number(
      compile([[staged, { specialize: ["test262-parser-tests"] }]]).includes("__stagedMark"),
    );
  } catch (error) {
    failures.push(`${file}: ${error.message}`);
  }
}
console.log(JSON.stringify({ marked, failures }));
