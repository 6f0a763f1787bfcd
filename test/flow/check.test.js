import { $, bracket, hoist, lambda, letIn, recursive, switchOn } from "staged-js";
import { check } from "staged-js/flow";
import { quoteOpen } from "./quote-open.js";

const plug = (statements) => `$(bracket.block(() => { ${statements} }));`;

test("a finding has its variable, and the places of the use and the declaration", () => {
  const code = quoteOpen(`let v;\nif (a) ${plug("v = 1;")}\n${plug("f(v);")}`);
  expect(check(code)).toEqual([
    {
      kind: "uninitialized",
      message: "`v` may be read before it is assigned",
      variable: "v",
      places: ["unknown:4:25", "unknown:2:1"],
    },
  ]);
});

test.each([
  ["f($(bracket(v))); const v = 1;", "uninitialized", "v"],
  ["var v; while (a) v = 1; f(v);", "uninitialized", "v"],
  ["let v; try { v = f(); } catch {} f(v);", "uninitialized", "v"],
  ["f(() => { let v; v++; });", "uninitialized", "v"],
  [`${plug("return;")} ${plug("f();")}`, "unreachable"],
  [`while (true) {} ${plug(plug("f();") + plug("f();"))}`, "unreachable"],
  ["if ($(bracket(false))) f($(bracket(a)));", "unreachable"],
  ["$([bracket.block(() => { throw a; }), bracket(f())]);", "unreachable"],
  [`const v = 1; ${plug("v = 2;")}`, "constant-assigned", "v"],
  ["for (const v of a) $.ref(bracket(v)).value++;", "constant-assigned", "v"],
  ["const v = a | 0; $(bracket(v))();", "must-throw", "v"],
  ["new ($(bracket('text')))();", "must-throw"],
  [`let v = 1n; while (a) v++; ${plug("f(v * 2);")}`, "must-throw", "v"],
  ["f(+1n);", "must-throw"],
  ["f(a in 1);", "must-throw", "a"],
])("%s", (statements, kind, ...[variable]) => {
  expect(check(quoteOpen(statements))).toEqual([expect.objectContaining({ kind, variable })]);
});

test.each([
  `let v; if (a) ${plug("v = 1;")} else ${plug("return;")} f(v);`,
  "let v; $.ref(bracket(v)).value = 1; f(v);",
  "let v; try { v = f(); } finally { f(); } f(v);",
  "let v; while (true) { v = f(); if (v) break; } f(v);",
  "let v; f(() => { v = 1; }); f(v);",
  "const g = () => v; const v = 1; g();",
  `return g(); function g() { ${plug("f();")} }`,
  "return; $([]);",
  "class K { static k = new K(); } f(function g() { return g; }, K);",
  "let v = 1; if (a) v = f; v();",
  "const v = null; v?.(); f(1n < 2, 1n + 'n', 1n * a);",
  "try { f(); } catch ({ message }) { f(message); }",
])("%s is clean", (statements) => expect(check(quoteOpen(statements))).toEqual([]));

test("the combinators' code is clean", () => {
  const countdown = recursive((_, self) => bracket((n) => n && $(self(0))(n - 1)));
  const code = lambda(1, ([p]) =>
    letIn(
      letIn(hoist(bracket([$(p)])), (v) => bracket($(v)[0])),
      (v) => switchOn(v, [[1, bracket($(countdown(0))($(v)))]], []),
    ),
  );
  expect(check(code)).toEqual([]);
});
