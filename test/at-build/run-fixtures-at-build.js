// Gives each fixture's `generate()` to `run.atBuild`, and prints what came of it as JSON.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import staged from "staged-js/babel";
import { expectedText, fixtureNames, sourcePath } from "../support/fixture-files.js";
import { outcome } from "../support/outcome.js";

const { transformSync } = await import(process.env.BABEL_CORE ?? "@babel/core");
const { default: typescript } = await import(
  process.env.BABEL_TYPESCRIPT ?? "@babel/preset-typescript"
);

const CALL = `
import { run as $run } from "staged-js";
export const $built = $run.atBuild(generate());
`;

// Inside the package, so that the compiled files can import it by name.
mkdirSync("tmp", { recursive: true });
const folder = mkdtempSync(resolve("tmp/at-build-"));

/** What the generator threw, in the words of `result.txt`. */
function describeFailure({ code, message }) {
  const text = stripVTControlCharacters(message);
  if (code !== "generator-failed") return `${code}: ${/\] (.*)/.exec(text)?.[1] ?? text}`;
  const thrown = /during the build\.\n(.*?)\n( {4}at |[> ] +\d+ \|)/s.exec(text)[1];
  return `throws ${thrown.replace(/^((Type|Reference|Range)Error).*/s, "$1")}\n`;
}

async function runFixture(name) {
  const filename = sourcePath(name);
  const compiled = join(folder, `${name}.js`);
  try {
    const config = { filename, configFile: false, plugins: [staged], presets: [typescript] };
    writeFileSync(compiled, transformSync(readFileSync(filename, "utf8") + CALL, config).code);
  } catch (error) {
    return describeFailure(error);
  }
  return outcome(async () => {
    const { $built, use = (value) => value } = await import(pathToFileURL(compiled));
    return use($built);
  });
}

try {
  const results = {};
  for (const name of fixtureNames)
    if (expectedText(name, "result.txt")) results[name] = await runFixture(name);
  console.log(JSON.stringify(results));
} finally {
  rmSync(folder, { recursive: true });
}
