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

test("babel-jest takes a generator in the call's own file, with coverage, and refuses another", () => {
  const presets = [
    ["@babel/preset-env", { targets: { node: "current" } }],
    "@babel/preset-typescript",
  ];
  const { attempt, execute, read, write } = project({
    ...TESTED,
    "package.json": { jest: { transform: { "\\.m?[jt]s$": "babel-jest" } } },
    "babel.config.json": { plugins: ["staged-js/babel"], presets },
  });
  assert.match(
    attempt(tool("jest"), ["--no-cache"]).stderr,
    /untracked-dependency.*Use staged-js\/jest/,
  );
  write(
    "src/greet.ts",
    `import { bracket, run } from "staged-js";
    const greeter = (word = "hello ") => bracket((name: any) => word + name.text);
    export const built = run.atBuild(greeter());
    export const later = (backend: any) => run(greeter(), { backend });`,
  );
  execute(tool("jest"), ["--coverage", "--coverageReporters=json-summary", "--no-cache"]);
  const { total } = JSON.parse(read("coverage/coverage-summary.json"));
  assert.deepEqual([total.statements.pct, total.functions.pct], [100, 100]);
});

test("Vitest, with its `define`, and a NODE_ENV that a test can set", () => {
  const { execute } = project({
    ...TESTED,
    "vitest.config.js": `import staged from "staged-js/vite";
      export default { plugins: [staged()], define: { VERSION: "1", "process.env.WORD": '"a"' }, test: { globals: true } };`,
    "define.test.js": `import { bracket, lift, run } from "staged-js";
      test("defines", () => {
        vi.stubEnv("NODE_ENV", "stubbed");
        expect([run.atBuild(lift(VERSION + process.env.WORD)), run(bracket(process.env.NODE_ENV))]).toEqual(["1a", "stubbed"]);
      });`,
  });
  assert.match(execute(tool("vitest"), ["run"]), /2 passed/);
});
