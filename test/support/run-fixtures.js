// node run-fixtures.js PLUGIN_BACKEND RUN_BACKEND
// Compiles and runs every fixture in this process, and prints what came of each as JSON.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { run, show } from "staged-js";
import staged from "staged-js/babel";
import { fixtureNames, sourcePath } from "./fixture-files.js";
import { outcome } from "./outcome.js";

const [pluginBackend, backend] = process.argv.slice(2);
const { transformAsync } = await import(process.env.BABEL_CORE ?? "@babel/core");
const { default: typescript } = await import(
  process.env.BABEL_TYPESCRIPT ?? "@babel/preset-typescript"
);

// Inside the package, so that the compiled files can import it by name.
mkdirSync("tmp", { recursive: true });
const folder = mkdtempSync(resolve("tmp/fixtures-"));

async function runFixture(name) {
  const filename = sourcePath(name);
  const compiled = join(folder, `${name}.js`);
  try {
    const { code } = await transformAsync(readFileSync(filename, "utf8"), {
      filename,
      configFile: false,
      highlightCode: false,
      plugins: [[staged, { backend: pluginBackend }]],
      presets: [typescript],
    });
    writeFileSync(compiled, code);
  } catch (error) {
    return {
      "error.txt": stripVTControlCharacters(error.message.replace(`${filename}: `, "")) + "\n",
    };
  }
  const { generate, use = (value) => value } = await import(pathToFileURL(compiled));
  const files = { "result.txt": await outcome(() => use(run(generate(), { backend }))) };
  await outcome(() => (files["residual.js"] = show(generate()) + "\n"));
  return files;
}

try {
  const results = {};
  for (const name of fixtureNames) results[name] = await runFixture(name);
  console.log(JSON.stringify(results));
} finally {
  rmSync(folder, { recursive: true });
}
