// Every reserved and contextual word, in every position where it is only a name. The engine says
// which uses are valid, and what they give.
import { run } from "staged-js";
import { optimize } from "staged-js/flow";
import { compileAndLoad } from "../support/compile.js";

const WORDS =
  `await break case catch class const continue debugger default delete do else enum export
  extends false finally for function if import in instanceof new null return super switch this throw
  true try typeof var void while with yield implements interface let package private protected public
  static arguments eval accessor as async defer from get meta of set source target using abstract
  asserts declare global infer is keyof module namespace out override readonly require satisfies type
  undefined NaN constructor prototype __proto__ toString hasOwnProperty`.split(/\s+/);

/** `W` is the word. `«e»` is `e` in a hole, `‹e›` a place in one, and `KEY` the word as a spliced key. */
const AS_PROPERTY = [
  "const o = { W: 1 }; return [o.W, o?.W, «o».W, «o.W», Object.keys(o)];",
  "const o = Object.create(null); o.W = 1; o.W++; ‹o.W› += 2; return [o.W, delete o.W, o.W];",
  "const o = { W() { return this.n; }, n: 2 }; return [o.W(), o?.W(), o.W?.(), o.W`t`];",
  "const o = { get W() { return 1; }, set W(n) { this.n = n; } }; o.W = 3; return [o.W, o.n];",
  "return [{ *W() {} }.W.name, { async W() {} }.W.name, { async *W() {} }.W.name];",
  "const { W: a = 4, ...rest } = { __proto__: null }; let b; ({ W: b } = { ['W']: 5 }); return [a, b];",
  "return [{ [KEY]: 1 }[KEY], Object.keys({ [KEY]() {} }), Object.keys({ [KEY]: «1» })];",
  "class A { W = 1; } class B { W; x; } return [new A().W, Object.keys(new B())];",
  "class A { static W = 1; } class B { static W() { return 2; } } return [A.W, B.W()];",
  "class A { W() { return 1; } } class B extends A { get W() { return super.W(); } } return new B().W;",
  "class A { #W = 1; static f(o) { return [o.#W, o?.#W, #W in o]; } } return A.f(new A());",
  "class A { #W() { return 1; } *f(o) { yield «{ W: 2 }».W + this.#W(); } } return [...new A().f()];",
];

const AS_VARIABLE = [
  "let W = 1; W++; return [W, { W }, typeof W, «W», «{ W }»];",
  "var W = 1; ‹W› = 2; { let W = 3; «W++»; } return W;",
  "const { W = 1 } = Object.create(null); return [W, (W => W + 1)(W), ((...W) => «W»)(2)];",
  "let W; const seen = []; for ((W) of [1]) seen.push(W); for (W in { k: 1 }) seen.push(W); return seen;",
  "let W; const seen = []; for ((W) of [1]) seen.push(«W»); for (‹(W)› of [2]) seen.push(W); return seen;",
  "let W; return «(() => { for ((W) of [1]); return W; })()»;",
  "const seen = []; for (const W of [1]) seen.push(«W»); for (let W = 2; W < 3; W++) seen.push(W); return seen;",
  "function W(n) { return n && «W»(n - 1) + 1; } W(0); return [W(2), W.name];",
  "class W { static self = W; } return [W.name, new W() instanceof «W».self];",
  "try { throw 1; } catch (W) { return «W»; }",
  "let n = 0; W: for (;;) { for (;;) { if («n++») break W; continue W; } } return n;",
  "function* f(W) { yield «W»; W: { break W; } } return [...f(1)];",
];

const spell = (body, word, [hole, place, key]) =>
  body
    .replace(/«(.*?)»/g, hole)
    .replace(/‹(.*?)›/g, place)
    .replaceAll("KEY", key)
    .replace(/\bW\b/g, word);

const PLAIN = ["($1)", "$1", '"W"'];
const STAGED = ["($$(bracket($1)))", "$$.ref(bracket($1)).value", '$(lift("W"))'];

function outcome(program) {
  try {
    return JSON.stringify(program());
  } catch (error) {
    return error.name;
  }
}

function native(body, word) {
  // Babel parses the brackets as a module, in which no variable is called `await`.
  if (word === "await" && AS_VARIABLE.includes(body)) return undefined;
  try {
    return Function(`"use strict"; ${spell(body, word, PLAIN)}`);
  } catch {
    return undefined;
  }
}

test.each([...AS_PROPERTY, ...AS_VARIABLE])("%s", (body) => {
  const words = WORDS.filter((word) => native(body, word));
  expect(words.length).toBeGreaterThan(AS_PROPERTY.includes(body) ? WORDS.length - 3 : 25);
  const codes = compileAndLoad(
    `const { $, bracket, lift } = require("staged-js");
    module.exports = [${words.map((word) => `bracket(() => { ${spell(body, word, STAGED)} })`)}];`,
  );
  const expected = words.map((word) => [word, outcome(native(body, word))]);
  for (const evaluate of [
    (code) => run(code, { backend: "eval" }),
    (code) => run(code, { backend: "closures" }),
    (code) => run(optimize(code), { backend: "eval" }),
  ]) {
    expect(words.map((word, at) => [word, outcome(evaluate(codes[at]))])).toEqual(expected);
  }
});

test("a global called `async` can be the target of `for…of`", () => {
  const code = compileAndLoad(`const { $, bracket } = require("staged-js");
    module.exports = bracket(() => {
      for ((async) of [1]);
      const first = async;
      for ($.ref(bracket(async)).value of [2]);
      return [first, async];
    });`);
  globalThis.async = 0;
  for (const backend of ["eval", "closures"]) expect(run(code, { backend })()).toEqual([1, 2]);
  delete globalThis.async;
});

test("TypeScript's `this` parameter goes, and a property of that name stays", () => {
  const code = compileAndLoad(
    `const { bracket } = require("staged-js");
    module.exports = bracket(function (this: { this: number }, n: number) { return this.this + n; });`,
    { parserOpts: { plugins: ["typescript"] } },
  );
  expect(run(code).call({ this: 1 }, 2)).toBe(3);
});

test("parentheses around a target count when the parser keeps them as nodes", () => {
  const code = compileAndLoad(
    `const { bracket } = require("staged-js");
    module.exports = bracket((f) => ((f) = () => {}).name);`,
    { parserOpts: { createParenthesizedExpressions: true } },
  );
  for (const backend of ["eval", "closures"]) expect(run(code, { backend })()).toBe("");
});
