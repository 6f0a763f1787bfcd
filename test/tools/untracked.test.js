// Under a tool that caches Babel's output, a call that has dependencies is refused.
import { program } from "../support/project.js";

const IMPORTED = [
  'import { n } from "./n.js";\nexport const a = run.atBuild(lift(n));',
  { "n.js": "export const n = 7;" },
];
const BABEL_JEST = { caller: { name: "babel-jest" } };

test.each([
  ["babel-jest", "staged-js/jest"],
  ["babel-loader", "staged-js/webpack"],
  ["next-babel-turbo-loader", "staged-js/loader"],
  ["@rollup/plugin-babel", "staged-js/rollup"],
  ["@babel/register", "staged-js/register"],
  ["@babel/node", "staged-js/register"],
  ["metro", "staged-js compile"],
])("%s is told to use %s", (name, entry) => {
  const { code, loc, message } = program(...IMPORTED).fail({ caller: { name } });
  expect([code, loc.line]).toEqual(["untracked-dependency", 3]);
  expect(message).toMatch(new RegExp(`depends on n\\.js\\. ${name} caches.*Use .?${entry}`));
});

test.each([undefined, { name: "@babel/cli" }, { name: "babel-loader", tracksStagedJs: true }])(
  "the caller %j gets the dependencies",
  (caller) => {
    const { compile, path } = program(...IMPORTED);
    expect(compile({ caller }).metadata.stagedJs.dependencies).toContain(path("n.js"));
  },
);

test.each(["--watch", "-w"])("babel %s is told to use staged-js build", (flag) => {
  const argv = jest.replaceProperty(process, "argv", ["node", "babel", "src", flag]);
  const { message } = program(...IMPORTED).fail({ caller: { name: "@babel/cli" } });
  argv.restore();
  expect(message).toMatch(/babel --watch caches.*staged-js build --watch/);
});

test("a generator in the call's own file needs no telling", () => {
  const { load } = program("const n = 7; export const a = run.atBuild(lift(n));", {
    "package.json": "{}",
    "tsconfig.json": '{ "extends": "./base.json" }',
    "base.json": "{}",
  });
  expect(load(BABEL_JEST).a).toBe(7);
});

test.each([
  ["package.json", 'import data from "./package.json";'],
  [
    "absent",
    'import fs from "node:fs"; const data = fs.existsSync(import.meta.dirname + "/absent");',
  ],
])("%s is a dependency of `%s`", (name, source) => {
  const { fail } = program(`${source} export const a = run.atBuild(lift(data));`, {
    "package.json": "{}",
  });
  expect(fail(BABEL_JEST).message).toContain(`depends on ${name}`);
});

test("so is what buildMayUse lists", () => {
  const { fail } = program(
    'import os from "node:os"; export const a = run.atBuild(lift(os.hostname()));',
  );
  const { message } = fail({ ...BABEL_JEST, options: { buildMayUse: ["machine"] } });
  expect(message).toContain("depends on what buildMayUse lists.");
});
