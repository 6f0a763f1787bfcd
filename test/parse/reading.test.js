// Which texts `unsafeParse` takes, as what, and how it refuses the rest.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { $, bracket, lift, run, show } from "staged-js";
import { unsafeParse } from "staged-js/parse";

const staging = (code) => expect.objectContaining({ name: "StagingError", code });

/** Only an expression can be an array's element. */
const asElement = (text, variables) => bracket([$(unsafeParse(text, variables))]);

describe("one expression", () => {
  test.each([
    ["1 + 2", 3],
    ["1, 2", 2],
    ["  (1)\n", 1],
    ["1 // a comment;", 1],
    ["1 /* ; */", 1],
    ["1 <!-- 2", 1],
    ['"use strict"', "use strict"],
    ["{a: 1}", { a: 1 }],
    ["{}", {}],
    ["{a: 1, b: 2}.b", 2],
    ["({a: 1}['a'])", 1],
    ["{ 12345678901234567890123n: 1, 0x10: 2 }", { "12345678901234567890123": 1, 16: 2 }],
    ["function () { return 1 }()", 1],
    ["function f() {}", expect.any(Function)],
    ["class A {}", expect.any(Function)],
    ["`a ~\n b` + / ~/.source + '~ '", "a ~\n b ~~ "],
  ])("%j", (text, value) => {
    expect(run(asElement(text))).toEqual([value]);
  });

  test("stays one operand", () => {
    expect(run(bracket($(unsafeParse("1 + 2 // three")) * 3))).toBe(9);
  });
});

describe("statements", () => {
  test.each([
    ["", undefined],
    ["// nothing", undefined],
    ["1;", undefined],
    ["1\n2", undefined],
    ["{a: 1};", undefined],
    ["{ return 1 }", 1],
    ["return 1 // a comment", 1],
    ["function f() { return 1 } return f()", 1],
    ["function f() { throw 1 } [1].length;", undefined],
  ])("%j", (text, value) => {
    expect(() => asElement(text)).toThrow(staging("misplaced-fragment"));
    expect(run(unsafeParse(text))).toBe(value);
  });

  test("do not take the container's `else`, or its next line", () => {
    const seen = [];
    const note = bracket((value) => seen.push(value));
    const code = bracket((test) => {
      if (test) $(unsafeParse("if (false) note(1) // a comment", { note }));
      else seen.push(2);
    });
    run(code)(true);
    run(code)(false);
    expect(seen).toEqual([2]);
  });
});

describe("a syntax error", () => {
  test.each([
    ["a) + (b", 1, /Unexpected token/],
    ["}{", 0, /Unmatched `}`/],
    ["} f(); function g() {", 0, /Unmatched `}`/],
    ["a][b", 1, /Unmatched `]`/],
    ["a]; _[b", 1, /Unmatched `]`/],
    ["a]?.[b", 1, /Unmatched `]`/],
    ["if (a) {", 8, /end of the text/],
    ["a +", 3, /end of the text/],
    ["a /* b", 2, /Unterminated comment/],
    ["{a: 1, b: }", 10, /Unexpected token/],
    ["let a; let a", 11, /already been declared/],
    ["function f() {}\n[1].map(f)", 16, /as one expression and as statements/],
    ["{a: 1}[key]", 6, /as one expression and as statements/],
    ["break", 0, /break/],
    ["for (;;) continue outer", 9, /continue/],
    ["with (a) b", 0, /'with' in strict mode/],
    ["010", 0, /Invalid number/],
    ["1 + this.a", 4, /`this`/],
    ["() => this", 6, /`this`/],
    ["class { [this.a] = 1 }", 9, /`this`/],
    ["arguments[0]", 0, /`arguments`/],
    ["new.target", 0, /`new.target`/],
    ["super.a", 0, /super/],
    ["a.#b", 2, /#b/],
    ["1 + (eval)('a')", 4, /Direct `eval`/],
    ["import('a')", 0, /`import`/],
    ["import.meta", 0, /import.meta/],
    ["await using a = b;", 0, /`await using`/],
    ["function () { var await }", 18, /`await` is reserved/],
    ["var __staged_0", 4, /`__staged_0` is reserved/],
    ["1 + $0", 4, /globalThis.\$0/],
    ["`\udc00`", 1, /lone surrogate/],
  ])("in %j is at %i", (text, offset, reason) => {
    expect(() => unsafeParse(text)).toThrow(
      expect.objectContaining({
        name: "SyntaxError",
        offset,
        reason: expect.stringMatching(reason),
      }),
    );
  });

  test("has a line and a column, which count from 1", () => {
    expect(() => unsafeParse("a;\r\nb;\n  c d")).toThrow(
      expect.objectContaining({
        message: "Unexpected token (line 3, column 5)",
        line: 3,
        column: 5,
        offset: 11,
      }),
    );
  });
});

describe("the arguments", () => {
  test.each([[undefined], [null], [1], [["a"]], [new String("a")], [lift("a")]])(
    "%p is no text",
    (text) => expect(() => unsafeParse(text)).toThrow(/takes a string/),
  );

  test.each([
    ["data", { a: 1 }],
    ["a text", { a: "b" }],
    ["a block", { a: unsafeParse("1;") }],
    ["a Map", new Map([["a", lift(1)]])],
    ["an array", [lift(1)]],
    ["code", lift({ a: 1 })],
    ["null", null],
  ])("the variables cannot be %s", (_title, variables) => {
    expect(() => unsafeParse("a", variables)).toThrow(staging("not-code"));
  });

  test("an inherited property is no variable", () => {
    expect(show(unsafeParse("toString + constructor", {}))).toBe("toString + constructor");
  });
});

test.each([
  ["brackets", "[".repeat(1e5) + "]".repeat(1e5)],
  ["members", "a" + ".b".repeat(1e5)],
])("%s that nest too deeply are refused", (_title, text) => {
  expect(() => unsafeParse(text)).toThrow(staging("too-deep"));
});

test("a long list of statements is not deep", () => {
  expect(run(unsafeParse(`let n = 0; ${"n++;".repeat(20_000)} return n`))).toBe(20_000);
});

test("the ES module imports nothing from outside but acorn", () => {
  const files = new Set(["dist/parse.js"]);
  const outside = new Set();
  for (const file of files) {
    for (const [, path] of readFileSync(file, "utf8").matchAll(/^(?:im|ex)port .*'(.+)';$/gm)) {
      if (path.startsWith(".")) files.add(join(dirname(file), path));
      else outside.add(path);
    }
  }
  expect([...outside]).toEqual(["acorn"]);
});
