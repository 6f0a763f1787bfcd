import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { describe, test } from "node:test";
import { project, tool } from "./support.js";

const PRESETS = [
  ["@babel/preset-env", { targets: { node: "current" } }],
  "@babel/preset-typescript",
];

const FILES = {
  "data/word.txt": "one",
  "data/pages/a": "",
  "src/generate.ts": `import fs from "node:fs";
import { bracket } from "staged-js";
export function generate() {
  console.log("generating");
  const text = [fs.readFileSync("data/word.txt", "utf8"), fs.existsSync("data/flag"), ...fs.readdirSync("data/pages")].join();
  return bracket((hasMark: boolean) => (hasMark ? text + "!" : text));
}`,
  "src/built.ts": `import { bracket, run } from "staged-js";
import { generate } from "./generate";
export const built = run.atBuild(generate());
export const later = () => run(bracket(1 as number));
export const unused = () => 0;`,
  "built.test.ts": `import { built, later } from "./src/built";
test("is fresh", () => expect([built(false), later()]).toEqual([process.env.EXPECTED, 1]));`,
};

function jestProject({ type, options = {}, files }) {
  const jest = {
    cacheDirectory: "<rootDir>/cache",
    transform: { "\\.[jt]sx?$": ["staged-js/jest", options] },
    extensionsToTreatAsEsm: type === "module" ? [".ts"] : [],
  };
  const made = project({ ...FILES, ...files, "package.json": { type, jest } });
  const NODE_OPTIONS = type === "module" ? "--experimental-vm-modules" : "";
  let runs = 0;
  return {
    ...made,
    passes(EXPECTED, ...args) {
      const { status, stderr } = made.attempt(tool("jest"), args, { EXPECTED, NODE_OPTIONS });
      assert.equal(status, 0, stderr);
      runs += stderr.split("generating").length - 1;
    },
    runs: () => runs,
    errors: () => made.attempt(tool("jest"), [], { NODE_OPTIONS }).stderr,
  };
}

for (const [setUp, type, config] of [
  ["CommonJS, with no Babel config", "commonjs"],
  ["ES modules, with no Babel config", "module"],
  ["CommonJS, with a Babel config", "commonjs", { presets: PRESETS }],
  [
    "ES modules, with the plugin in the Babel config",
    "module",
    { presets: PRESETS, plugins: ["staged-js/babel"] },
  ],
]) {
  const files = config && { "babel.config.json": config };

  describe(`staged-js/jest: ${setUp}`, () => {
    test("runs a generator again when, and only when, something that it read has changed", () => {
      const { passes, read, runs, write } = jestProject({ type, files });
      passes("one,false,a");
      passes("one,false,a");
      assert.equal(runs(), 1);
      write("data/word.txt", "two");
      passes("two,false,a");
      write("data/flag", "");
      passes("two,true,a");
      write("data/pages/b", "");
      passes("two,true,a,b");
      write("src/generate.ts", read("src/generate.ts").replace("join()", 'join("-")'));
      passes("two-true-a-b");
      assert.equal(runs(), 5);
    });

    test("counts coverage by the source", () => {
      const { passes, read } = jestProject({ type, files });
      passes("one,false,a", "--coverage", "--coverageReporters=json-summary");
      const { lines, branches } = JSON.parse(read("coverage/coverage-summary.json")).total;
      assert.deepEqual([lines.total, lines.covered, branches.total], [3, 3, 0]);
    });
  });
}

test("with no Babel config, it hoists mocks, follows the tsconfig and maps errors", () => {
  const { passes, write, errors } = jestProject({
    files: {
      "tsconfig.json": { extends: "./base.json" },
      "base.json": { compilerOptions: { jsx: "react", jsxFactory: "h" } },
      "src/name.ts": 'export const name = "real";',
      "built.test.ts": "test.todo('nothing');",
      "view.test.tsx": `import { jest } from "@jest/globals";
        import { name } from "./src/name";
        jest.mock("./src/name", () => ({ name: "mock" }));
        const h = (tag: string) => "h" + tag, g = (tag: string) => "g" + tag;
        test("renders", () => expect(name + <p />).toBe(process.env.EXPECTED));`,
    },
  });
  passes("mockhp");
  write("base.json", { compilerOptions: { jsx: "react", jsxFactory: "g" } });
  passes("mockgp");
  assert.match(errors(), /view\.test\.tsx:5:/);
});

test("a file that comes to hide a generator is seen", () => {
  const { passes, write } = jestProject({});
  passes("one,false,a");
  write(
    "src/generate.js",
    'import { bracket } from "staged-js"; export const generate = () => bracket(() => "js");',
  );
  passes("js");
});

test("--no-cache runs the generators", () => {
  const { passes, runs, path } = jestProject({});
  passes("one,false,a", "--no-cache");
  assert.equal(existsSync(path("cache/staged-js")), false);
  passes("one,false,a", "--no-cache");
  assert.equal(runs(), 2);
});

test("options are used, checked, and refused if the Babel config has the plugin", () => {
  const options = { backend: "eval" };
  const closures = {
    "built.test.ts":
      'import { bracket, run } from "staged-js"; run(bracket(1), { backend: "closures" });',
  };
  const configured = (plugins) => ({
    ...closures,
    "babel.config.json": { presets: PRESETS, plugins },
  });
  for (const files of [closures, configured([])])
    assert.match(jestProject({ options, files }).errors(), /cannot run on the "closures" back end/);
  assert.match(jestProject({ options: { backEnd: 1 } }).errors(), /has no option "backEnd"/);
  assert.match(
    jestProject({ options, files: configured(["staged-js/babel"]) }).errors(),
    /Give the options there/,
  );
});
