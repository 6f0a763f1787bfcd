// The fixtures as one library, which runs with nothing installed.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { expectedText, fixtureNames, sourcePath } from "../../support/fixture-files.js";
import { CLI, library, NO_EVAL } from "../../support/library.js";

const sourceOf = (name) => readFileSync(sourcePath(name), "utf8");
const running = fixtureNames.filter((name) => expectedText(name, "result.txt"));

const main = (names) => `
import { run } from "staged-js";
import { outcome } from "./outcome.js";
const results = {};
for (const name of ${JSON.stringify(names)}) {
  const { generate, use = (value) => value } = await import(\`./\${name}/source.js\`);
  results[name] = await outcome(() => use(run(generate())));
}
console.log(JSON.stringify(results));`;

test.each([
  ["all of them", running, false],
  [
    "those that never suspend",
    running.filter((n) => !/import \*|async|await|yield|\* ?[\w(]+\(|function\*/.test(sourceOf(n))),
    true,
  ],
])("%s", (_title, names, isLean) => {
  const it = library({
    "package.json": '{ "name": "staged-js", "type": "module" }',
    "fixtures/main.js": main(names),
    "fixtures/outcome.js": readFileSync("test/support/outcome.js"),
    ...Object.fromEntries(
      names.map((name) => [`fixtures/${name}/${basename(sourcePath(name))}`, sourceOf(name)]),
    ),
  });
  expect(it.attempt(CLI, "build", "fixtures", "-o", "dist").status).toBe(0);
  expect(it.read("dist/_staged/runtime.mjs").includes("--keep-all")).toBe(isLean);
  const expected = Object.fromEntries(
    names.map((name) => [name, expectedText(name, "result.txt")]),
  );
  for (const flags of [[], [NO_EVAL]])
    expect(JSON.parse(it.attempt(...flags, "dist/main.js").stdout)).toEqual(expected);
});
