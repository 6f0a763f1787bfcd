import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { project, SOURCES, tool } from "./support.js";

const REGISTER = ["--import", "staged-js/register"];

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

describe("staged-js/register", () => {
  test("runs ES modules and CommonJS, in TypeScript or not", () => {
    const value = (name) => `run(bracket("${name}")) + run.atBuild(bracket("!"))`;
    const esm = (name) =>
      `import { bracket, run } from "staged-js"; export const ${name} = ${value(name)};`;
    const cjs = (name) =>
      `const { bracket, run } = require("staged-js"); exports.${name} = ${value(name)};`;
    const { node } = project({
      "app.ts": `import { a } from "./a.js"; import { b } from "./b"; import { c } from "./c.cjs"; import { d } from "./old/d.js";
        enum E { e = "e" } console.log(a, b, c, d, E.e as string);`,
      "a.ts": esm("a"),
      "b/index.js": esm("b"),
      "c.cjs": cjs("c"),
      "old/package.json": {},
      "old/d.js": 'exports.d = require("./d2.ts").d;',
      "old/d2.ts": esm("d"),
      "app.cts": `${cjs("f")} console.log(exports.f as string);`,
    });
    assert.equal(node(...REGISTER, "app.ts"), "a! b! c! d! e");
    assert.equal(node(...REGISTER, "app.cts"), "f!");
    assert.equal(node("--require", "staged-js/register", "app.cts"), "f!");
  });

  for (const [backend, call] of [
    ["eval", 'run(greeter(), { backend: "eval" })'],
    ["closures", 'run(greeter(), { backend: "closures" })'],
    ["build time", "run.atBuild(greeter())"],
  ]) {
    test(`an error in a spliced fragment shows its bracket's file and line, on ${backend}`, () => {
      const main = SOURCES["src/main.ts"].replace("run.atBuild(greeter())", call);
      const { attempt } = project({ ...SOURCES, "src/main.ts": main });
      const { stderr } = attempt(process.execPath, [
        "--enable-source-maps",
        ...REGISTER,
        "src/main.ts",
        "fail",
      ]);
      assert.match(stderr, /TypeError.*\n\s+at .*src\/generate\.ts:7:/);
    });
  }

  test("takes options from the environment", () => {
    const { attempt } = project({
      "a.js": 'import { bracket, run } from "staged-js"; run(bracket(1), { backend: "closures" });',
    });
    const { stderr } = attempt(process.execPath, [...REGISTER, "a.js"], {
      STAGED_JS_OPTIONS: '{"backend":"eval"}',
    });
    assert.match(stderr, /eval-blocked/);
  });
});
