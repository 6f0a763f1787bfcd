// Compiles and runs the samples of every page, and prints what came of each as JSON.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { format, stripVTControlCharacters } from "node:util";
import { transformSync } from "@babel/core";
import { addHook } from "pirates";
import staged from "staged-js/babel";
import { pages, samplesOf } from "./pages.js";

// Inside the package, so that the samples can import it by name.
mkdirSync("tmp", { recursive: true });
const root = mkdtempSync(resolve("tmp/samples-"));

// As the option in docs/specialize.md would have it.
const plugins = [[staged, { specialize: ["json-logic-js"] }]];
addHook(
  (source, filename) =>
    transformSync(source, { filename, configFile: false, sourceType: "script", plugins }).code,
  {
    matcher: (filename) => filename.includes("json-logic-js"),
    ignoreNodeModules: false,
  },
);

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Gives the compiled file. Its source is kept too, since `run.atBuild` follows imports there. */
function build({ source, language, file = `sample.${language}`, options }, folder, name) {
  const filename = join(folder, "source", file);
  write(filename, source);
  const { code } = transformSync(source, {
    filename,
    root: dirname(filename),
    configFile: false,
    plugins: [[staged, options]],
    presets: [["@babel/preset-typescript", { rewriteImportExtensions: true }]],
  });
  const compiled = join(folder, "compiled", name.replace(/\.ts$/, ".js"));
  write(compiled, code);
  return compiled;
}

const describe = (error) =>
  error.name === "StagingError" ? `${error.name} ${error.code}: ${error.message}` : String(error);

async function trySample(sample, folder, index) {
  const result = { printed: "" };
  console.log = (...values) => (result.printed += format(...values) + "\n");
  try {
    const compiled = build(sample, folder, sample.file ?? `sample-${index}.js`);
    if (sample.runs) await import(pathToFileURL(compiled));
  } catch (error) {
    result.error = stripVTControlCharacters(describe(error));
  }
  return result;
}

try {
  const results = {};
  for (const page of pages) {
    const samples = samplesOf(page);
    const inOrder = [...samples.filter(({ file }) => file), ...samples.filter(({ runs }) => runs)];
    for (const [index, sample] of inOrder.entries())
      results[sample.place] = await trySample(sample, join(root, basename(page)), index);
  }
  process.stdout.write(JSON.stringify(results));
} finally {
  rmSync(root, { recursive: true });
}
