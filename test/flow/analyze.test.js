import { $, bracket } from "staged-js";
import * as flow from "staged-js/flow";
import { quoteOpen } from "./quote-open.js";

const { analyze, constants, primitiveTypes } = flow;

const root = (analysis, statements) => analyze(quoteOpen(statements), analysis).root;

/** An assignment as `variable@line`, counting from the first statement. */
const spell = ({ variable, statement }) =>
  `${variable}@${statement ? statement.place.split(":")[1] - 1 : "closure"}`;

describe("constants", () => {
  test.each([
    ["x = 1; y = x + 2; z = `${y}`;", { x: 1, y: 3 }],
    ["x = 1; y = 1; if (a) y = 2; else x = 1;", { x: 1 }],
    ["x = y = z = w = 1; while (a) { x = y; y = z; z = f(); }", { w: 1 }],
    ["x = 1; y = 2; do { x = x * 1; y++; } while (a);", { x: 1 }],
    ["x = 1; y = 1; a && (x = 2); a?.[y = 2];", {}],
    ["x = 1; y = 1; [x = 1, { z = (y = 2) }] = a;", {}],
    ["x = 1; y = 1; switch (a) { case 1: x = 2; case 2: y = 2; default: x = 3; }", { x: 3 }],
    ["x = 1; try { x = 2; f(); y = 1; } catch { y = 1; z = x; }", { y: 1 }],
    ["for (;;) { try { x = 1; break; } finally { y = x = 2; } }", { x: 2, y: 2 }],
    ["x = 1; y = x + (x = 2);", { x: 2 }],
    ["x = $(bracket(2)) * $(bracket(1 + 2)); $.ref(bracket(y)).value = x;", { x: 6, y: 6 }],
  ])("%s", (statements, expected) => expect(root(constants, statements)).toEqual(expected));

  test.each(["f();", "await a;", "a.b;", "$(bracket(f()));"])(
    "a closure may write across %s",
    (call) => {
      const start = "$(bracket(a = () => x++)); x = 1; y = 1;";
      expect(root(constants, start)).toEqual({ x: 1, y: 1 });
      expect(root(constants, start + call)).toEqual({ y: 1 });
    },
  );

  test("a persisted primitive is a constant", () => {
    const scaled = (factor) =>
      bracket.block(() => {
        // eslint-disable-next-line @typescript-eslint/no-unused-vars
        const size = 2 * factor;
      });
    expect([3, 4].map((factor) => analyze(scaled(factor), constants).root)).toEqual([
      { size: 6 },
      { size: 8 },
    ]);
  });
});

test("primitive types", () => {
  const statements =
    "x = a - 1; y = x + ''; z = !a; w = 1n; while (z) { w *= w; b = c; c = 1; } a = a * a;";
  expect(root(primitiveTypes, statements)).toEqual({
    x: "number",
    y: "string",
    z: "boolean",
    w: "bigint",
    a: "unknown",
    b: "unknown",
    c: "unknown",
  });
});

test("reaching definitions, in both representations", () => {
  const statements = "x = 1;\nx = 2;\nwhile (a) {\ny = x;\nx = 3;\n}";
  const { killed, definitions } = root(flow.reachingDefinitions, statements);
  expect([killed, definitions.map(spell)]).toEqual([["x"], ["x@2", "x@5", "y@4"]]);
  const { x, y } = root(flow.definitionsByVariable, statements);
  expect([x.annotation, x.definitions.map(spell)]).toEqual(["must", ["x@2", "x@5"]]);
  expect([y.annotation, y.definitions.map(spell)]).toEqual(["survives", ["y@4"]]);
});

test.each([
  ["x = a; f(x, y);", "afy"],
  ["while (true) { f(x); x = y; y = z; }", "fxyz"],
  ["try { x = a; f(); y = 1; } finally { f(x, y); }", "afxy"],
  ["x = 1; return a; f(b);", "a"],
  ["a = () => x; f(); x = 1;", "fx"],
])("live variables: %s", (statements, expected) => {
  expect(root(flow.liveVariables, statements).sort().join("")).toBe(expected);
});

test("very busy expressions", () => {
  const statements = "if (c) { x = a + b; y = a * b; } else { y = a + b; a = 1; x = a * b; }";
  expect(root(flow.veryBusyExpressions, statements)).toEqual(["a + b"]);
});

test("expressions span holes", () => {
  const statements = "x = $(bracket(a + b)) * $(bracket(2)); y = $(bracket(f())) + 1;";
  expect(root(flow.availableExpressions, statements).expressions).toEqual(["(a + b) * 2", "a + b"]);
});

test("loop invariants", () => {
  const lines = [
    "while (f()) {",
    "x = a + 1;",
    "y = x * 2;",
    "z = z + 1;",
    "if (c) w = 1;",
    "b = w;",
    "}",
    "a = 1;",
  ];
  expect(root(flow.loopInvariants, lines.join("\n")).map(spell)).toEqual(["x@2", "y@3", "w@5"]);
});

test("a plug that is used twice has distinct statements and variables", () => {
  const twice = (plug) => [plug, plug];
  const code = bracket(() => {
    let total = 0;
    $(
      twice(
        bracket.block(() => {
          const before = total;
          total = before + 1;
        }),
      ),
    );
  });
  const results = analyze(code, constants);
  expect(results.statements.map((each) => results.after(each).total)).toEqual([0, 0, 1, 1, 2]);
  expect(results.root).toEqual({ total: 2, before: 0, "before#2": 1 });
});

test("statements in loops and in functions have results", () => {
  const results = analyze(
    quoteOpen("x = 1;\nwhile (a) {\nf(() => {\nconst k = 2;\n});\n}"),
    constants,
  );
  const byLine = results.statements.map((each) => [each.place, results.after(each)]);
  expect(byLine).toEqual([
    ["unknown:2:1", { x: 1 }],
    ["unknown:3:1", { x: 1 }],
    ["unknown:4:1", { x: 1 }],
    ["unknown:5:1", { k: 2 }],
  ]);
});

test("code may be 30,000 fragments deep", () => {
  const code = bracket(() => {
    let sum = 0;
    $(
      Array.from({ length: 30_000 }).reduce(
        (before) =>
          bracket.block(() => {
            $(before);
            sum += 2;
          }),
        [],
      ),
    );
    return sum;
  });
  const results = analyze(code, constants);
  expect([results.root, results.before(results.statements[101])]).toEqual([
    { sum: 60_000 },
    { sum: 200 },
  ]);
  expect(analyze(code, flow.liveVariables).root).toEqual([]);
});

test("bad arguments are refused", () => {
  expect(() => analyze({}, constants)).toThrow(expect.objectContaining({ code: "not-code" }));
  expect(() => analyze(bracket(1), "constants")).toThrow(/Expected an analysis/);
  expect(() => analyze(bracket(1), constants).after({})).toThrow(/one of the `statements`/);
});

test("a test's operands jump by themselves, also across holes", () => {
  const inArm = (test) => {
    const results = analyze(quoteOpen(`x = 1; if (${test}) f();`), constants);
    return results.before(results.statements.at(-1));
  };
  const tests = ["a && (x = 2)", "!(a || !(x = 2))", "$(bracket(a && $(bracket((x = 2)))))"];
  expect(tests.map(inArm)).toEqual(tests.map(() => ({ x: 2 })));
});

test.each(["true || a", "!false", "$(bracket(true || a))"])(
  "a variable is live before the endless loop `while (%s)`",
  (test) => {
    const { root } = analyze(quoteOpen(`while (${test}) f(x);`), flow.liveVariables);
    expect(root.toSorted()).toEqual(["f", "x"]);
  },
);
