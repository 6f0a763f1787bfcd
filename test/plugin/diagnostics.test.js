// Every way to earn each build error. The fixtures show the messages and their code frames.
import { compile } from "../support/compile.js";

const MODULE = 'import { $, bracket, run } from "staged-js"; import * as staged from "staged-js";';
const SCRIPT = 'const { $, bracket } = require("staged-js");';

function diagnose(source, config = {}) {
  try {
    compile(`${config.sourceType ? SCRIPT : MODULE}\n${source}`, config);
  } catch (error) {
    return /\[staged-js\/([\w-]+)\]/.exec(error.message)?.[1] ?? error.message;
  }
}

const REFUSED = {
  "escape-outside-bracket": [
    "$(c)",
    "$.ref(c).value = 1",
    "bracket($(f($(c))))",
    "() => { $([]); }",
  ],
  "variable-before-stage": [
    "bracket((x) => $(x))",
    "bracket((x) => $(f({ x })))",
    "bracket((x) => $(f(() => x)))",
    "bracket((x) => $((x = c)))",
    "bracket(function () { return $(this.c); })",
    "bracket(function () { return $(arguments[0]); })",
    "bracket(class A { m() { return $(A.c); } })",
    "bracket.block(() => { $(later); var later; })",
    "bracket(bracket((x) => $(x)))",
    "bracket((x) => bracket($($(x))))",
    "bracket.open(({ x }) => $(x))",
  ],
  "macro-as-value": [
    "const quote = bracket",
    "f($)",
    "f(staged.bracket)",
    "f(bracket.block)",
    "f(run.atBuild)",
    "bracket.call(null, 1)",
    "bracket.blocks(() => {})",
    "new bracket(1)",
    "bracket`1`",
    "bracket([1].map($))",
    "export { bracket }",
    "export default { $ }",
    'export { escape } from "staged-js"',
  ],
  "escape-not-imported": [
    "bracket(escape(c))",
    "bracket(escape.ref(c).value)",
    "bracket($(bracket(escape(c))))",
  ],
  "persisted-assignment": [
    ...[
      "n = 1",
      "n += 1",
      "n ??= 1",
      "n++",
      "[n] = []",
      "[...n] = []",
      "({ n } = {})",
      "({ a: n = 1 } = {})",
    ].map((write) => `let n; bracket(${write})`),
    "let n; bracket(() => { for (n of []); })",
    "function f() { bracket(f = 1); }",
    "bracket((n) => bracket(n++))",
    "bracket(exports = {})",
  ],
  "bad-macro-call": [
    "bracket()",
    "bracket(1, 2)",
    "bracket(...list)",
    "bracket($())",
    "bracket.block(f)",
    "bracket.block(function named() {})",
    "bracket(() => { for (;;) $(bracket.break(label)); })",
    "bracket($.ref(c).other)",
    "bracket.open(() => 1)",
    "bracket.open(({ x }) => { return x; })",
    "bracket($(c, { x: f() }))",
    "bracket.declare(() => { let a; })",
    "bracket.declare(() => { let a; if (a) return {}; return { a }; })",
    "bracket(f($.declare(d)))",
    "bracket.members(class { constructor() {} })",
    "bracket.members(class { #a; })",
    "bracket(class extends $.members(m) {})",
    "bracket($.members(m))",
  ],
  "jump-without-target": [
    "bracket.break()",
    "bracket(() => { switch (a) { default: $(bracket.break()); } })",
    'bracket(() => { for (;;) $(bracket.break("other")); })',
    'bracket(() => { block: { $(bracket.continue("block")); } })',
    'outer: for (;;) bracket.break("outer")',
    "bracket(() => { for (;;) bracket.break(); })",
  ],
  "crosses-hole": [
    "bracket(class extends A { constructor() { $(bracket(super())); } })",
    "class B extends A { m() { return bracket(super.m()); } }",
    "class A { #a; m() { return bracket(this.#a); } }",
    "bracket(class { #a; m(o) { return $(bracket(#a in o)); } })",
  ],
  "misplaced-suspension": [
    "() => bracket(async () => $(await c))",
    "() => bracket(function* () { $(yield); })",
  ],
  "direct-eval": ["bracket(eval(a))", "bracket((eval)(a))", "bracket($(bracket(() => eval(a))))"],
};

describe.each(Object.entries(REFUSED))("%s", (code, sources) => {
  test.each(sources)("%s", (source) => expect(diagnose(source)).toBe(code));
});

describe("not-strict", () => {
  test.each([
    "bracket(() => { with (a) b; })",
    "bracket(010)",
    'bracket("\\01")',
    "bracket((a) => delete a)",
    "bracket(function (a, a) {})",
    "bracket(() => { var static; })",
    "bracket(() => { arguments = 1; })",
    "bracket(() => { if (a) function f() {} })",
  ])("%s", (source) => expect(diagnose(source, { sourceType: "script" })).toBe("not-strict"));
});

describe("unsupported-syntax", () => {
  test.each([
    ["bracket(<p />)", "jsx"],
    ["bracket(class { constructor(private a) {} })", "typescript"],
    ["bracket(class { @logged m() {} })", "decorators"],
    ["bracket(class { accessor a; })", "decoratorAutoAccessors"],
    ["bracket(do { 1; })", "doExpressions"],
    ["bracket(async () => { await using a = b; $(c); })", "explicitResourceManagement"],
  ])("%s", (source, syntax) => {
    expect(diagnose(source, { parserOpts: { plugins: [syntax] } })).toBe("unsupported-syntax");
  });

  test("a `var` named like the parameter of a `catch` with holes", () => {
    expect(diagnose("bracket(() => { try {} catch (e) { var e = $(c); } })")).toBe(
      "unsupported-syntax",
    );
  });
});

describe("near misses are accepted", () => {
  test.each([
    "bracket((x) => $(((x) => x)(c)))",
    "bracket((x) => bracket($(x)))",
    "let state; bracket(state.count++)",
    "let n; bracket((n) => n++)",
    "let n; bracket($((n = c)))",
    "bracket(globalThis.escape(a))",
    "escape(a)",
    "bracket([(0, eval)(a), eval?.(a), a.eval(b)])",
    "async () => bracket($(await c))",
    "function* generate() { bracket($(yield)); }",
    "class A { #c; m() { return bracket($(this.#c)); } }",
    "class B extends A { m() { return bracket($(super.m())); } }",
    "[c].map(run)",
  ])("%s", (source) => expect(diagnose(source)).toBeUndefined());
});

test.each([
  ["this", "const self = this"],
  ["arguments", "const args = arguments"],
])("the hint for `%s` in an escape offers both meanings", (name, advice) => {
  const attempt = () => compile(`${MODULE} bracket(function () { return $(f(${name})); })`);
  expect(attempt).toThrow(`bracket(${name})`);
  expect(attempt).toThrow(advice);
});
