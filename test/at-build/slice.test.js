import { existsSync } from "node:fs";
import { IMPORTS, program, project } from "../support/project.js";

const POWER = `${IMPORTS}
export const power = (x, n) => (n ? bracket($(x) * $(power(x, n - 1))) : bracket(1));`;

const valueOf = (source, others) => program(source, others).load().value;

describe("what is evaluated", () => {
  test("only what the argument depends on", () => {
    const { compile, path } = program(
      `
      import { writeFileSync } from "node:fs";
      import "./effect.js";
      import { unused } from "./missing.js";
      const mark = () => writeFileSync(__dirname + "/ran", "");
      const a = mark(), size = 2 + 1;
      mark();
      export const f = run.atBuild(bracket(() => [a, unused, $(lift(size))]));`,
      { "effect.js": "throw 1" },
    );
    expect(compile().code).toContain("[a, unused, 3]");
    expect(existsSync(path("ran"))).toBe(false);
  });

  test.each([
    [
      "a later function",
      "export const value = run.atBuild(f()); function f() { return lift(4) }",
      4,
    ],
    [
      "a constant after the function",
      "const f = () => run.atBuild(lift(n)); const n = 2 * 2; export const value = f()",
      4,
    ],
    [
      "local constants",
      "const n = 1; function f() { const m = n + 1; { const n = m * 2; return run.atBuild(lift(n)) } } export const value = f()",
      4,
    ],
    [
      "a pattern",
      "const { a, b: [c] } = { a: 1, b: [3] }; export const value = run.atBuild(lift(a + c))",
      4,
    ],
    [
      "a class and an enum",
      "enum E { A = 4 } class C { n = E.A } export const value = run.atBuild(lift(new C().n))",
      4,
    ],
    ["a branch", "if (Math.PI) { var n = 4 } export const value = run.atBuild(lift(n))", 4],
    ["an assignment", "let n = 1; n += 3; export const value = run.atBuild(lift(n)); n = 9", 4],
    [
      "a loop that fills",
      "const t = []; for (const i of [1, 2]) t.push(i); export const value = run.atBuild(lift(t))",
      [1, 2],
    ],
    [
      "a callback that fills",
      "const t = {}; ['a'].forEach((k) => { t[k] = 1 }); export const value = run.atBuild(lift(t))",
      { a: 1 },
    ],
    [
      "a function that fills",
      "const t = []; function add(x) { t.push(x) } add(1); add(2); export const value = run.atBuild(lift(t))",
      [1, 2],
    ],
    [
      "a changed parameter",
      "const t = []; const fill = (list) => list.push(1); fill(t); export const value = run.atBuild(lift(t))",
      [1],
    ],
    [
      "an alias",
      "const t = { list: [] }; const { list } = t; list.push(1); export const value = run.atBuild(lift(t))",
      { list: [1] },
    ],
    [
      "a builder",
      "class B { n = 0; bump() { this.n++ } } const b = new B(); b.bump(); export const value = run.atBuild(lift(b.n))",
      1,
    ],
    [
      "changes between calls",
      "const t = [1]; const a = run.atBuild(lift(t.length)); t.push(2); export const value = [a, run.atBuild(lift(t.length))]",
      [1, 2],
    ],
    [
      "calls of a function between calls",
      "const t = []; const add = (x) => { t.push(x) }; add(1); const a = run.atBuild(lift(t.length)); add(2); export const value = [a, run.atBuild(lift(t.length))]",
      [1, 2],
    ],
    [
      "a function that the generator calls too",
      "const t = []; const add = (x) => { t.push(x) }; add(1); export const value = run.atBuild((add(2), lift(t)))",
      [1, 2],
    ],
    [
      "the generator's own counter",
      "let id = 0; const next = () => lift(++id); export const value = run.atBuild(bracket([$(next()), $(next())]))",
      [1, 2],
    ],
    [
      "an earlier call's value",
      "const f = run.atBuild(bracket((x) => x * 2)); export const value = run.atBuild(lift(f(2)))",
      4,
    ],
    ["a call in a call", "export const value = run.atBuild(lift(run.atBuild(bracket(2 + 2))))", 4],
    ["a call in a bracket", "export const value = run(bracket(1 + run.atBuild(lift(3))))", 4],
    [
      "a bracket that the generator runs",
      "const n = 1 + 1, m = {n}; export const value = run.atBuild(lift(run(bracket(typeof m + n))))",
      "object2",
    ],
    [
      "a function that is only passed on",
      "const now = () => window.now; const pass = (f) => bracket(typeof f); export const value = run.atBuild(pass(now))",
      "function",
    ],
  ])("follows %s", (_title, source, expected) => {
    expect(valueOf(source)).toEqual(expected);
  });

  test("the argument may await", () => {
    const { compile } = program("export const n = run.atBuild(await Promise.resolve(lift(4)))");
    expect(compile().code).toBe("export const n = 4;");
  });

  test.each([
    'import { run as go, lift } from "staged-js"; export const value = go.atBuild(lift(4))',
    'import * as S from "staged-js"; export const value = S.run.atBuild(S.bracket(S.$(S.lift(4))))',
    'const { run, bracket } = require("staged-js"); exports.value = run.atBuild(bracket(4))',
    'const S = require("staged-js"); exports.value = S.run.atBuild(S.bracket(4))',
  ])("finds the macro in %s", (source) => {
    const { load, compile } = project({ "main.js": source });
    expect(load().value).toBe(4);
    expect(compile().code).not.toContain("staged-js");
  });
});

describe("a run-time value", () => {
  test("is refused with the chain to it", () => {
    const { code, message } = program(`export function make(width) {
  const area = width * width;
  const size = area + 1;
  return run.atBuild(lift(size));
}`).fail();
    expect(code).toBe("run-time-dependency");
    expect(message).toContain(
      "It needs `size` (main.ts:5:27),\n  which needs `area` (main.ts:4:16),\n" +
        "  which needs `width` (main.ts:3:16),\n  which is a parameter.",
    );
    expect(message).toContain("> 5 |   return run.atBuild(lift(size));");
  });

  test.each([
    ["for (const i of [1]) run.atBuild(lift(i))", "is a loop's variable"],
    ["class A { f() { return run.atBuild(lift(this.n)) } }", "`this`"],
    ["run.atBuild(lift(process.argv[2]))", "`process.argv`"],
    ["const n = Math.random(); run.atBuild(lift({ n }))", "`Math.random`"],
    ["run.atBuild(lift(new Date()))", "reads the clock"],
    ["run.atBuild(lift(window.innerWidth))", "`window`"],
    ["declare const N: number; run.atBuild(lift(N))", "`N`"],
    [
      "let n = 1; export const set = (x) => (n = x); export const f = () => run.atBuild(lift(n))",
      "may run at any time",
    ],
    ["let n = 1; for (;;) { run.atBuild(lift(n)); n++ }", "runs again each time"],
    [
      "function f(p) { const g = () => { try { return p } catch { return 0 } }; run.atBuild(lift(g())) }",
      "is a parameter",
    ],
    ["bracket((x) => run.atBuild(lift(x)))", "`x`"],
  ])("is refused in %s", (source, text) => {
    const { code, message } = program(source).fail();
    expect([code, message]).toEqual(["run-time-dependency", expect.stringContaining(text)]);
  });
});

describe("what remains", () => {
  test("nothing that only the generator used", () => {
    const { compile } = program(
      `
      import { readFileSync } from "node:fs";
      import { power, type Unused } from "./power.ts";
      const exponents = [];
      for (const line of readFileSync(__dirname + "/n.txt", "utf8").split(",")) exponents.push(+line);
      function generate() { return bracket((x) => $(exponents.map((n) => power(bracket(x), n)))); }
      export default [run.atBuild(generate())];`,
      { "power.ts": POWER, "n.txt": "1,2" },
    );
    const { code } = compile({ options: { optimize: false } });
    expect(code).toBe("export default [x => [x * 1, x * (x * 1)]];");
  });

  test("what the module uses, exports or does besides", () => {
    const { load } = program(`
      export const log = [];
      export const n = 1 + 1;
      const m = n + 1, t = [];
      for (const i of [1]) { t.push(i); log.push("loop"); }
      const opened = log.push("opened");
      const pick = (flag) => (flag ? bracket(opened) : lift(m + t.length));
      export const value = [run.atBuild(pick(false)), m];`);
    expect({ ...load() }).toEqual({ log: ["loop", "opened"], n: 2, value: [4, 3] });
  });

  test("brackets that run at run time", () => {
    const source = `import { power } from "./power.ts";
      const cube = () => bracket((x) => $(power(bracket(x), 3)));
      export const value = [run.atBuild(cube())(2), run(cube())(2)];`;
    expect(valueOf(source, { "power.ts": POWER })).toEqual([8, 8]);
  });

  test("the residual code, which the project's presets then lower", () => {
    const { compile } = program("export const f = run.atBuild(bracket((o) => o?.a ** 2))");
    const presets = [["@babel/preset-env", { targets: "ie 11" }]];
    expect(compile({ presets }).code).toMatch(/function \(o\) \{\s+return Math\.pow\(o === null/);
  });
});
