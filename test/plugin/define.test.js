// A bundler replaces a defined global in code, but not in a template's text, so the plugin does that.
import { run } from "staged-js";
import { compile, compileAndLoad } from "../support/compile.js";

const define = {
  VERSION: '"1.2"',
  "env.mode": '"test"',
  env: '{ "other": 1 }',
  "typeof window": '"object"',
  largest: "Math.max",
};

const quoting = (expression) =>
  `import { $, bracket } from "staged-js"; export const code = bracket(${expression});`;

describe.each(["eval", "closures"])("on %s", (backend) => {
  test.each([
    ["VERSION", "1.2"],
    ["[VERSION.length, { VERSION }, typeof VERSION]", [3, { VERSION: "1.2" }, "string"]],
    ['[env.mode, env?.["mode"], (env).mode, env.other]', ["test", "test", "test", 1]],
    ["typeof window", "object"],
    ["((VERSION) => VERSION)(1)", 1],
    ["((Math) => largest(Math, 2))(3)", 3],
    ["(() => { VERSION; return $(bracket(VERSION)); })()", "1.2"],
  ])("%s", (expression, expected) => {
    const { code } = compileAndLoad(quoting(expression), { options: { define } });
    expect(run(code, { backend })).toEqual(expected);
  });
});

test("the rest of the file is left to the bundler", () => {
  expect(compile(`${quoting("1")} log(VERSION);`, { options: { define } })).toContain(
    "log(VERSION)",
  );
});

test("the build knows a constant, but not code that runs with the program", () => {
  const source =
    'import { lift, run } from "staged-js"; export const n = run.atBuild(lift(N + 1));';
  expect(compile(source, { options: { define: { N: "1" } } })).toBe("export const n = 2;");
  expect(() => compile(source, { options: { define: { N: "Date.now()" } } })).toThrow(
    "is defined as code that runs with the program",
  );
});
