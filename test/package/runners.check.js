import assert from "node:assert/strict";
import { test } from "node:test";
import { project, SOURCES, tool } from "./support.js";

const TESTED = {
  ...SOURCES,
  "src/read.mjs": 'export const read = () => "hello";',
  "src/greet.ts": `import { run } from "staged-js";
import { greeter } from "./generate.ts";
export const built = run.atBuild(greeter());
export const later = (backend: any) => run(greeter(), { backend });`,
  "greet.test.js": `import { built, later } from "./src/greet.ts";
test("greets", () => {
  for (const greet of [built, later("eval"), later("closures")]) expect(greet({ text: "you" })).toBe("hello you");
});`,
};

test("babel-jest, with coverage", () => {
  const presets = [
    ["@babel/preset-env", { targets: { node: "current" } }],
    "@babel/preset-typescript",
  ];
  const { execute, read } = project({
    ...TESTED,
    "package.json": { jest: { transform: { "\\.m?[jt]s$": "babel-jest" } } },
    "babel.config.json": { plugins: ["staged-js/babel"], presets },
  });
  execute(tool("jest"), ["--coverage", "--coverageReporters=json-summary", "--no-cache"]);
  const { total } = JSON.parse(read("coverage/coverage-summary.json"));
  assert.deepEqual([total.statements.pct, total.functions.pct], [100, 100]);
});

test("Vitest", () => {
  const config =
    'import staged from "staged-js/vite"; export default { plugins: [staged()], test: { globals: true } };';
  const { execute } = project({ ...TESTED, "vitest.config.js": config });
  assert.match(execute(tool("vitest"), ["run"]), /1 passed/);
});
