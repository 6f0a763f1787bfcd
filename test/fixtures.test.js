import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expectedText, fixtureNames, fixturePath } from "./support/fixture-files.js";

const FILES = ["error.txt", "residual.js", "result.txt"];
const NO_EVAL = "--disallow-code-generation-from-strings";

describe.each([
  ["eval", [], "eval", "eval"],
  ["closures, with eval forbidden", [NO_EVAL], "closures", "auto"],
  ["auto, with eval forbidden", [NO_EVAL], "auto", "auto"],
])("on %s", (_title, flags, pluginBackend, backend) => {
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
      if (expectedText(name, file) === undefined) writeFileSync(fixturePath(name, file), text);
    }
    const expected = FILES.map((file) => [file, expectedText(name, file)]);
    expect(results[name]).toEqual(Object.fromEntries(expected));
  });
});
