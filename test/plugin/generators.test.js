// A bracket that names a function which returns code has a forgotten escape, and its source shows that.
import { compile } from "../support/compile.js";

const IMPORTS = `import { $, bracket, lift, letIn, recursive, run, type Code } from "staged-js";
import * as staged from "staged-js"; import { unsafeParse } from "staged-js/parse";`;

const compileTypeScript = (source) =>
  compile(`${IMPORTS}\n${source}`, { filename: "a.ts", parserOpts: { plugins: ["typescript"] } });

test.each([
  ["const f = () => bracket(false); bracket(f() ? 1 : 0)", "f"],
  ["function f(n) { if (n) return g(n); return lift(1); } bracket(!f(2))", "f"],
  [
    "function f(n) { return n ? g(n) : g(0); } function g(n) { return n ? f(n) : bracket(1); } bracket(g(1))",
    "g",
  ],
  [
    "bracket(g(1)); function g(n) { return f(n); } function f(n) { return n ? g(n) : bracket(1); }",
    "g",
  ],
  [
    "function f(xs) { let sum; for (const x of xs) sum = bracket(x); return sum; } bracket(f([]))",
    "f",
  ],
  ["const f = (xs) => xs.map((x) => bracket(x)); bracket(f([]))", "f"],
  ["const f = (xs) => xs.reduce((a, b) => bracket($(a) + $(b))); bracket(f([]))", "f"],
  ["const f = (a) => (b) => bracket(a + b); bracket(f(1)(2))", "f"],
  ["const f = (a) => (b) => bracket(a + b), g = f(1); bracket(g(2))", "g"],
  ["const f = async () => bracket(1); bracket(async () => await f())", "f"],
  ["const f = (x) => bracket(x); bracket([1].map(f))", "f"],
  ["const f = (c): Code<number> => c; bracket(f(1) + 1)", "f"],
  ["(f: () => Code<boolean>) => bracket(!f())", "f"],
  ["const f = () => bracket.block(() => {}); bracket(() => { f(); })", "f"],
  ["const f = recursive(() => bracket(() => 1)); bracket(f(1)())", "f"],
  ["const f = () => unsafeParse('1'); bracket(f())", "f"],
  ["function f(n) { return bracket(n ? f(n - 1) : 0); }", "f"],
  ["const o = { f() { return bracket(1); } }; bracket(o.f())", "o.f"],
  ["class A { f() { return bracket(1); } g() { return bracket(!this.f()); } }", "this.f"],
  ["class A { static f = () => bracket(1); } bracket(A.f())", "A.f"],
  ["class A { f() { return bracket(1); } } const a = new A(); bracket(a.f())", "a.f"],
  ["bracket(lift(1) + 1)", "lift"],
  ["bracket(staged.letIn(1, (x) => x))", "staged.letIn"],
  ["const { hoist } = require('staged-js'); bracket(hoist(1))", "hoist"],
  ["const f = () => bracket(1); bracket($(bracket(f())))", "f"],
])("%s is refused", (source, name) => {
  expect(() => compileTypeScript(source)).toThrow(`[staged-js/generator-not-spliced] \`${name}\``);
});

test.each([
  "const f = () => bracket(false); bracket($(f()) ? 1 : 0)",
  "const f = () => run(bracket(1)); bracket(f())",
  "const f = () => run.toString(bracket(1)); bracket(f())",
  "function f() { const c = bracket(1); [1].map(() => { return c; }); return 1; } bracket(f())",
  "function f(n) { return n ? f(n - 1) : 0; } bracket(f(1))",
  "const f = () => ({ code: bracket(1), n: 1 }); bracket(f().n)",
  "const o = { f: () => bracket(1), g: () => 1 }; bracket(o.g())",
  "const f = () => bracket(1); bracket((f) => f())",
  "const f = (n) => bracket(n); bracket((n) => bracket($(f(n))))",
  "bracket(() => { const f = () => bracket(1); return run(f()); })",
  "const f = () => bracket(1); bracket(run($(staged.persist(f))()))",
])("%s is accepted", (source) => {
  expect(compileTypeScript(source)).toContain("_quote(");
});
