import { $, bracket, hoist, lambda, letIn, recursive, switchOn } from "staged-js";
import { check } from "staged-js/flow";
import { check as checkFromSource } from "../../src/flow/check.ts";
import { describe as describeTemplate } from "../../src/flow/framework/describe.ts";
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
  ["let v; if (a && (v = f())) return; f(v);", "uninitialized", "v"],
  ["let v; f((a && (v = f()) === 63) || v === 35);", "uninitialized", "v"],
  ["let v; if (v) f(); f(v + 1);", "uninitialized", "v"],
  ["let v; if (a) v = f(); if (v === undefined) f(v.length);", "uninitialized", "v"],
  [
    "let v; if (a) v = f(); if ($(bracket(v)) !== null) f($(bracket(v)).length);",
    "uninitialized",
    "v",
  ],
  ["if (v) f(); const v = 1;", "uninitialized", "v"],
  ["let v; f(() => v);", "uninitialized", "v"],
  ["let v; f(() => $(bracket(v)));", "uninitialized", "v"],
  [`let v; ${plug("f(() => v);")}`, "uninitialized", "v"],
  ["f(function () { f(v); var v = 1; });", "uninitialized", "v"],
  ["let v; if (a) v = 1; else $(bracket(f())); f(v);", "uninitialized", "v"],
  ["if (a && $(bracket(false))) $(bracket(f()));", "unreachable"],
  ["const v = 1; if (v) v();", "must-throw", "v"],
  ["const v = 1; f(() => v());", "must-throw", "v"],
  ["let v = 1; if (a) v = 'text'; v();", "must-throw", "v"],
  [`let v = 1; ${plug("v = v * a;")} f(v + 1n);`, "must-throw", "v"],
  [`let v = 1, u = f; while (a) ${plug("u = v;")} u = v; $(bracket(u))();`, "must-throw", "u"],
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
  // Short circuits.
  'let v; f(a === "" || (v = a.charCodeAt(0)) === 63 || v === 35);',
  "let v; if (a && (v = f())) f(v.length);",
  "let v; if (!(a && (v = f()))) return; f(v.length);",
  "let v; while (a ? (v = f()) : false) f(v.length);",
  "let v; if ($(bracket($(bracket(a)) && $(bracket((v = f())))))) f(v.length);",
  // Tests for `undefined`.
  "let v; v ??= f(); f(v.length);",
  "let v; $.ref(bracket(v)).value ||= f(); f(v.length);",
  "let last; for (const v of a) { if (last) f(last.length); last = v; }",
  "let last; for (const v of a) { if (v !== last) f(v); last = v; }",
  `let last; ${plug("if (last !== undefined) f(last.length); last = a;").repeat(2)}`,
  "let v; if (a) v = f(); if ($(bracket(v)) != $(bracket(null))) f(v.length);",
  "let v; if (a) v = f(); if (typeof $(bracket(v)) === $(bracket('string'))) f(v.length);",
  "let v; if (a) v = f(); f(v?.length, v ?? 0, !v, typeof v); return v;",
  "let v; v = a ? f() : v; f(() => v);",
  "f(function () { if (a) { var v = f(); } return v; });",
  "const v = null; if (v) v(); if (v !== null) v();",
  "const v = 1; f(typeof v === 'function' ? v() : v);",
  // What plugs do to a template's own variables.
  `let v; if (a) v = 1; else ${plug("throw a;")} f(v);`,
  `let v; f(() => $(bracket((v = f)))); ${plug("v = 1; f(); v();")}`,
  `let v; ${plug("f(() => v);")} $.ref(bracket(v)).value = 1;`,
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

test("one template is judged anew for each type of persisted value", () => {
  const kindsFor = (callee) => check(bracket(callee())).map(({ kind }) => kind);
  expect([Date, 1, Date, null].map(kindsFor)).toEqual([[], ["must-throw"], [], ["must-throw"]]);
});

test("a template that has been seen costs the same however long it is", () => {
  function stepsRead(length) {
    const lines = "{ const term = x * 2; if (term > w) w += term; }".repeat(length);
    const code = quoteOpen(`while (a) { ${lines} $(bracket(f())); ${lines} }`);
    const description = describeTemplate(code);
    checkFromSource(code);
    let count = 0;
    const get = (steps, key) => (count++, steps[key]);
    description.steps = new Proxy(description.steps, { get });
    checkFromSource(code);
    return count;
  }
  expect(stepsRead(40)).toBe(stepsRead(1));
  expect(stepsRead(1)).toBeGreaterThan(0);
});
