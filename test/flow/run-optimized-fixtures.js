// node run-optimized-fixtures.js
// Runs every fixture that compiles through `optimize`, and prints what came of each as JSON.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "@babel/core";
import { run } from "staged-js";
import staged from "staged-js/babel";
import { optimize } from "staged-js/flow";
import { expectedText, fixtureNames, sourcePath } from "../support/fixture-files.js";
import { outcome } from "../support/outcome.js";

// Inside the package, so that the compiled files can import it by name.
mkdirSync("tmp", { recursive: true });
const folder = mkdtempSync(resolve("tmp/optimized-"));

function compile(name) {
  const filename = sourcePath(name);
  const options = { filename, configFile: false, plugins: [staged] };
  const presets = filename.endsWith(".ts") ? ["@babel/preset-typescript"] : [];
  const compiled = join(folder, `${name}.js`);
  writeFileSync(
    compiled,
    transformSync(readFileSync(filename, "utf8"), { ...options, presets }).code,
  );
  return pathToFileURL(compiled);
}

try {
  const results = {};
  for (const name of fixtureNames.filter((name) => expectedText(name, "result.txt"))) {
    const url = compile(name);
    results[name] = {};
    for (const backend of ["eval", "closures"]) {
      // A fixture may keep state, so each back end has a copy of the module.
      const { generate, use = (value) => value } = await import(`${url}?${backend}`);
      results[name][backend] = await outcome(() => use(run(optimize(generate()), { backend })));
    }
  }
  console.log(JSON.stringify(results));
} finally {
  rmSync(folder, { recursive: true });
}
