// `staged-js check` warns of what is wrong with a bracket whatever its plugs are.
import { check, IMPORTS } from "../support/project.js";

const sourceOf = (statements) =>
  `${IMPORTS}export const make = (plug, flag) => bracket((a, f) => {\n${statements}\n});\n`;

function checkAll(sources, ...flags) {
  const files = Object.fromEntries(sources.map((text, at) => [`${at}.js`, text]));
  return check(files, ".", "--separability=off", ...flags);
}

/** For each case: the severity and code of each finding, and the source from its place on. */
function findingsFor(cases) {
  const findings = JSON.parse(checkAll(cases.map(sourceOf), "--json").stdout);
  function spell({ severity, code, line, column }, statements) {
    const lines = sourceOf(statements).split("\n");
    return `${severity} ${code}: ${lines[line - 1].slice(column - 1)}`;
  }
  return cases.map((statements, at) => [
    statements,
    findings.filter(({ file }) => file === `${at}.js`).map((each) => spell(each, statements)),
  ]);
}

const MISTAKES = [
  ["let v; $(plug); f(v);", "uninitialized: v);"],
  ["let v; if ($(plug)) return v.length; v = 1;", "uninitialized: v.length; v = 1;"],
  ["f(v); const v = $(plug);", "uninitialized: v); const v = $(plug);"],
  ["let v; v();", "uninitialized: v();"],
  ["let v; f(() => v + $(plug));", "uninitialized: v + $(plug));"],
  ["$(bracket.block(() => { let v; f(v); }));", "uninitialized: v); }));"],
  ["return a; $(plug);", "unreachable: $(plug);"],
  ["while (true) { $(plug); } f($(plug));", "unreachable: $(plug));"],
  ["if (false && a) $(plug);", "unreachable: $(plug);"],
  ["const v = 1; $(plug); v();", "must-throw: v();"],
  ["($(plug) * 2)();", "must-throw: ($(plug) * 2)();"],
  ["f(1n + ($(plug) | 0));", "must-throw: 1n + ($(plug) | 0));"],
  ["const v = $(plug); v = 1;", "constant-assigned: v = 1;"],
];

test("each mistake draws one warning, at its place", () => {
  expect(findingsFor(MISTAKES.map(([statements]) => statements))).toEqual(
    MISTAKES.map(([statements, warning]) => [statements, [`warning ${warning}`]]),
  );
});

const HARMLESS = [
  "let v; $(plug(bracket(v))); f(v.length);",
  "let v = 1; $(plug(bracket(v))); v();",
  "let v; $(bracket(f(v)));",
  "let v; if (a) v = 1; else $(plug); f(v.length);",
  "let v; f(v === $(plug));",
  "let v; v ??= $(plug); f(v.length);",
  "while (true) { $(plug(bracket.break())); } $(plug);",
  "if (flag) return; $(plug);",
  "return g(); function g() { $(plug); }",
  "$(plug)(); flag(); f(1n + $(plug));",
  "return; const v = 1; f(() => 1, v);",
];

test("what some plug would mend draws nothing", () => {
  expect(findingsFor(HARMLESS)).toEqual(HARMLESS.map((statements) => [statements, []]));
});

test("the command passes with warnings, unless it is told not to", () => {
  const sources = [sourceOf("let v; f(v);")];
  const { status, stdout } = checkAll(sources);
  expect(stdout).toMatch(/^0\.js:3:10: warning: \[staged-js\/uninitialized\] `v` is read/);
  expect(stdout).toMatch(/No problems found, and 1 warning\.\n$/);
  expect([status, checkAll(sources, "--fail-on-warnings").status]).toEqual([0, 1]);
  expect(checkAll([sourceOf("f(a);")], "--fail-on-warnings").status).toBe(0);
});
