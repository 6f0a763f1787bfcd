import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expectedText, fixtureNames, fixturePath, sourcePath } from "./support/fixture-files.js";

const FILES = ["error.txt", "residual.js", "result.txt"];
const NO_EVAL = "--disallow-code-generation-from-strings";

const usesSpecialize = (name) =>
  readFileSync(sourcePath(name), "utf8").includes('from "staged-js/specialize"');

/** Without eval `specialize` gives its argument back, so `show` prints the fixture's `original.js`. */
const fileFor = (name, file, hasEval) =>
  file === "residual.js" && !hasEval && usesSpecialize(name) ? "original.js" : file;

describe.each([
  ["eval", [], "eval", "eval"],
  ["closures, with eval forbidden", [NO_EVAL], "closures", "auto"],
  ["auto, with eval forbidden", [NO_EVAL], "auto", "auto"],
])("on %s", (_title, flags, pluginBackend, backend) => {
  const hasEval = !flags.includes(NO_EVAL);
  let results;

  beforeAll(() => {
    const command = [...flags, "test/support/run-fixtures.js", pluginBackend, backend];
    const node = process.env.FIXTURES_NODE ?? process.execPath;
    results = JSON.parse(
      execFileSync(node, command, { encoding: "utf8", maxBuffer: Infinity, env: process.env }),
    );
  });

  test.each(fixtureNames)("%s", (name) => {
    for (const [file, text] of Object.entries(process.env.UPDATE_FIXTURES ? results[name] : {})) {
      const kept = fileFor(name, file, hasEval);
      if (expectedText(name, kept) === undefined) writeFileSync(fixturePath(name, kept), text);
    }
    const expected = FILES.map((file) => [file, expectedText(name, fileFor(name, file, hasEval))]);
    expect(results[name]).toEqual(Object.fromEntries(expected));
  });
});
