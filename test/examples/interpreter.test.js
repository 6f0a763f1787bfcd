import fc from "fast-check";
import { run, show } from "staged-js";
import { interpret, parse, samples, stage } from "../../examples/interpreter/index.ts";

// A call comes before the tests, which the build would otherwise have to run.
const even = run.atBuild(stage(samples, "even"));

const runners = {
  plain: interpret,
  eval: (program, name) => run(stage(program, name), { backend: "eval" }),
  closures: (program, name) => run(stage(program, name), { backend: "closures" }),
};

describe.each(Object.entries(runners))("%s", (_, load) => {
  test.each([
    ["fact", [10], 3628800],
    ["fib", [15], 610],
    ["even", [101], 0],
    ["odd", [101], 1],
    ["gcd", [1071, 462], 21],
    ["ackermann", [2, 3], 9],
    ["power", [2, 17], 131072],
  ])("%s of %j", (name, args, expected) => {
    expect(load(samples, name)(...args)).toBe(expected);
  });

  test("each call has its own variables", () => {
    const program = parse("(define (sum n) (let m n (if (= n 0) 0 (+ (sum (- n 1)) m))))");
    expect(load(program, "sum")(4)).toBe(10);
  });

  test("names need not be JavaScript's", () => {
    const program = parse(`
      (define (__proto__ this a-b) (let this (- this a-b) (* this (class))))
      (define (class) -2)`);
    expect(load(program, "__proto__")(5, 2)).toBe(-6);
  });

  test("names a missing function", () => {
    expect(() => load(samples, "absent")()).toThrow("No function is named absent");
  });
});

test("a program compiles at build time", () => {
  expect([even(10), even(7)]).toEqual([1, 0]);
});

test("no interpretation is left in the residual code", () => {
  expect(show(stage(samples, "fib"))).toMatchInlineSnapshot(`
   "(() => {
     const f$1 = (p0) => p0 < 2 ? p0 : f$1(p0 - 1) + f$1(p0 - 2);
     return f$1;
   })()"
  `);
});

test("the three agree on random programs", () => {
  const variable = fc.constantFrom("x", "y");
  const form = (...parts) => fc.tuple(...parts).map((items) => `(${items.join(" ")})`);
  const word = fc.constantFrom;
  const body = (callees) =>
    fc.letrec((tie) => ({
      any: fc.oneof(
        { maxDepth: 4 },
        fc.oneof(variable, fc.integer({ min: -3, max: 3 })),
        form(word("+", "-", "*", "/", "%"), tie("any"), tie("any")),
        form(word("if"), form(word("<", "="), tie("any"), tie("any")), tie("any"), tie("any")),
        form(word("let"), variable, tie("any"), tie("any")),
        ...callees.map((callee) => form(word(callee), tie("any"), tie("any"))),
      ),
    })).any;
  fc.assert(
    fc.property(body(["g"]), body([]), fc.integer(), fc.double(), (f, g, x, y) => {
      const program = parse(`(define (f x y) ${f}) (define (g y x) ${g})`);
      const expected = interpret(program, "f")(x, y);
      expect(runners.eval(program, "f")(x, y)).toBe(expected);
      expect(runners.closures(program, "f")(x, y)).toBe(expected);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each([
  ["(define (f) 1", "Expected ), but found the end"],
  ["(define (f) 1))", "Expected a definition, but found )"],
  ["(f 1)", "Expected a definition, but found (f 1)"],
  ["(define f 1)", "Expected a name and its parameters, but found f"],
  ["(define (f if) 1)", "Expected a name, but found if"],
  ["(define (f x x) 1)", "Expected distinct parameters, but found (f x x)"],
  ["(define (f) 1) (define (f) 2)", "Expected a new name, but found f"],
  ["(define (f) (let x x 1))", "Expected a variable, but found x"],
  ["(define (f) (g))", "Expected a defined function, but found g"],
  ["(define (f x) (f))", "Expected 1 operand, but found (f)"],
  ["(define (f) (if 1 2 3))", "Expected a comparison, but found 1"],
  ["(define (f) ())", "Expected a name, but found ()"],
])("refuses %s", (source, message) => {
  expect(() => parse(source)).toThrow(new SyntaxError(message));
});
