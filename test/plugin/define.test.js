// A bundler replaces a defined global in code, but not in a template's text, so the plugin does that.
import { buildSync } from "esbuild";
import { run } from "staged-js";
import { compile, compileAndLoad, load, toCommonJs } from "../support/compile.js";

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

describe("a branch that a definition makes dead", () => {
  const define = {
    SERVER: "false",
    MODE: '"client"',
    CONFIG: '{ "server": false }',
    "typeof window": '"object"',
    "process.env.KEY": '"hunter2"',
  };
  const globals = { SERVER: false, MODE: "client", CONFIG: { server: false }, window: {} };
  const KEY = "process.env.KEY";

  test.each([
    `return SERVER ? x + ${KEY} : x;`,
    `return [SERVER && ${KEY}, !SERVER || ${KEY}, MODE ?? ${KEY}];`,
    `if (typeof window === "undefined") return ${KEY}; else return x;`,
    `if (CONFIG.server || MODE === "server") log(${KEY});`,
    `if (log(1) && SERVER) log(${KEY}); else log(2);`,
    `return log(1) && SERVER && ${KEY};`,
    `return (log(1) || !SERVER) ? x : ${KEY};`,
    `if (!SERVER) return typeof later; const key = ${KEY}; function later() {} return key;`,
    `{ if (SERVER) {} else return x; } return ${KEY};`,
    `if (SERVER) { var key = ${KEY}; } return key;`,
    `const isServer = MODE === "server"; return isServer ? ${KEY} : x;`,
    `return outside ? ${KEY} : x;`,
    `switch (MODE) { case "server": log(${KEY}); case "client": log(1); case "edge": log(2); break; default: log(${KEY}); }`,
    `switch (MODE) { case "server": return ${KEY}; } return x;`,
    `while (SERVER) log(${KEY}); for (log(1); SERVER; log(${KEY})) log(${KEY});`,
    `const o = { m() { return this === o; } }; return (SERVER ? ${KEY} : o.m)();`,
    `const f = SERVER ? ${KEY} : () => {}; return f.name;`,
    `return SERVER ? $(bracket(${KEY})) : $(bracket(x));`,
    `return $(SERVER ? bracket(${KEY}) : bracket(x));`,
    `for (;;) { if (SERVER) $(bracket.block(() => { log(${KEY}); })); break; }`,
    `return SERVER ? "hunter2" : x;`,
  ])("is gone from `%s`", (body) => {
    const source = `import { $, bracket } from "staged-js"; const outside = SERVER;
      export const code = bracket((x, log) => { ${body} });`;
    const outcome = (f) => {
      const logged = [];
      return [f(5, (value) => logged.push(value)), logged];
    };
    const erased = body.replaceAll(/\$\(|bracket(\.block)?\(/g, "(");
    const plain = Function(
      ...Object.keys(globals),
      "outside",
      `"use strict"; return (x, log) => { ${erased} };`,
    );
    const expected = outcome(plain(...Object.values(globals), false));

    expect(compile(source, { options: { define } })).not.toMatch(/hunter2|KEY/);
    const compiled = toCommonJs(compile(source, { options: { define } }));
    const { code } = load(`const SERVER = false; ${compiled}`);
    for (const backend of ["eval", "closures"])
      expect(outcome(run(code, { backend }))).toEqual(expected);
  });

  test("is gone from the residual code of a build, optimized or not", () => {
    const source = `import { bracket, run } from "staged-js";
      export const f = run.atBuild(bracket((x) => (SERVER ? x + ${KEY} : x)));`;
    for (const optimize of [true, false])
      expect(compile(source, { options: { define, optimize } })).not.toContain("hunter2");
  });

  test("still has its mistakes reported", () => {
    expect(() => compile(quoting("(x) => SERVER && $(x)"), { options: { define } })).toThrow(
      "variable-before-stage",
    );
  });

  test("a bundler drops a bracket that only dead code uses, beside one that stays", () => {
    const source = `import { bracket } from "staged-js";
      const secret = () => bracket(send(${KEY}));
      export const choose = () => (SERVER ? secret() : bracket(send("open")));`;
    const [{ text }] = buildSync({
      stdin: { contents: compile(source, { options: { define } }) },
      external: ["staged-js"],
      define: { SERVER: "false" },
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    }).outputFiles;
    expect([text.includes("open"), text.includes("hunter2")]).toEqual([true, false]);
  });
});
