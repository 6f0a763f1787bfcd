import fc from "fast-check";
import { bracket, run, show } from "staged-js";
import { AspectError, compile, typesOf } from "../../examples/aspects/index.ts";
import { traced } from "../../examples/aspects/tracing.ts";
import { samples, stage } from "../../examples/interpreter/index.ts";
import { interpret } from "./aspects/interpret.js";
import { programs } from "./aspects/programs.js";

const EXAMPLE_1 = `
  n3@advice around {h} (arg) = proceed arg; println "exiting from h" in
  n4@advice around {h} (arg:[a]) = println "entering with a list"; proceed arg in
  n5@advice around {h} (arg:[Char]) = print "entering with "; println arg; proceed arg in
  h x = x in
  f x = h x in (f "c", f [1], h [2])`;

const [LIST, EXIT] = ["entering with a list", "exiting from h"];

const FACTORIAL = `
  n@advice around {fac + cflowbelow(fac)} (arg) = println "fac"; proceed arg in
  fac x = if x==0 then 1 else x * fac (x-1) in fac 3`;

// The paper's text describes this one. Here the rates are in percent of the price.
const EXAMPLE_2 = `
  n3@advice around {n1, n2} (item) = let rate = proceed item in if rate < 50 then 50 else rate in
  n1@advice around {getRate} (item) = 90 * proceed item / 100 in
  n2@advice around {getRate} (item) = 80 * proceed item / 100 in
  getRate item = if item == 1 then 100 else 60 in
  total cart = if null cart then 0 else 2 * getRate (head cart) + total (tail cart) in
  (total [1], total [2], total [1, 2])`;

const EXAMPLE_3 = `
  n@advice around {k + cflowbelow(g)} (arg) = arg + 123 in
  k x = x + 1 in g x = k x in
  f x = if x == 0 then g x else k x in (f 0, f 1)`;

const TYPED_FLOW = "h x = x in d y = h 1 in (d 0, d True, h 1)";
const AROUND_K = (flow, rest) =>
  `n@advice around {k + ${flow}} (x) = 10 + proceed x in k x = x + 1 in ${rest}`;
const KEPT_GUARD = AROUND_K("cflowbelow(g)", "use x = k x in g x = use x in (g 0, use 0)");

const built = run.atBuild(compile(KEPT_GUARD));

const PROGRAMS = [
  [
    "example 1",
    EXAMPLE_1,
    ["c", [1], [2]],
    [LIST, "entering with c", EXIT, LIST, EXIT, LIST, EXIT],
  ],
  ["the factorial of section 2", FACTORIAL, 6, ["fac", "fac", "fac"]],
  ["example 2", EXAMPLE_2, [144, 100, 244]],
  ["example 3", EXAMPLE_3, [123, 2]],
  [
    "section 5's scope",
    `m@advice around {h+cflowbelow(d(_::Int))} (arg::Int) = 7 in ${TYPED_FLOW}`,
    [7, 1, 1],
  ],
  [
    "its translation",
    `m'@advice around {d} (arg :: Int) = proceed arg in
     m@advice around {h+cflowbelow(m')} (arg::Int) = 7 in ${TYPED_FLOW}`,
    [7, 1, 1],
  ],
  [
    "curried pointcuts",
    `first@advice around {add} (a) = println "a"; proceed a in
     both@advice around {add a} (b) = println "b"; a * proceed b in
     add a b = a + b in let p = add 2 in (p 3, p 4)`,
    [10, 12],
    ["a", "b", "b"],
  ],
  ["cflow, with the call itself", AROUND_K("cflow(k)", "k 0"), 11],
  ["cflowbelow, without it", AROUND_K("cflowbelow(k)", "k 0"), 1],
  ["a guard that stays", KEPT_GUARD, [11, 1]],
  ["an argument, in the flow of its own place", AROUND_K("cflowbelow(g)", "g x = x in g (k 0)"), 1],
  ["a closure, in that of its call", AROUND_K("cflowbelow(g)", "g x = \\y -> k y in g 0 0"), 1],
  ["an endless list", "from n = n : from (n + 1) in head (tail (from 5))", 6],
  [
    "functions that call each other",
    `n@advice around {even} (x::[Int]) = println "Int"; proceed x in
     even xs = if null xs then True else odd (tail xs) in
     odd xs = if null xs then False else even (tail xs) in (odd [1], odd "a")`,
    [true, true],
    ["Int"],
  ],
];

function outcomeOf(execute) {
  let printed = "";
  const result = execute((text) => (printed += text));
  return [result, printed.split("\n").slice(0, -1)];
}

test.each(PROGRAMS)("the interpreter gives the result of %s", (_, source, result, lines = []) => {
  expect(outcomeOf((write) => interpret(source, write))).toEqual([result, lines]);
});

describe.each(["eval", "closures"])("on %s", (backend) => {
  const outcome = (source) => outcomeOf(run(compile(source), { backend }));

  test.each(PROGRAMS)("%s", (_, source, result, lines = []) => {
    expect(outcome(source)).toEqual([result, lines]);
  });

  test("the other primitives", () => {
    const source = `(show (0 - 7 / 2), snd (1, 'λ'), 1 /= 2 && (2 <= 1 || 2 >= 2 && 3 > 2), λx.x, "a\\n")`;
    expect(outcome(source)[0]).toEqual(["-3", "λ", true, "<function>", "a\n"]);
    expect(() => outcome("head []")).toThrow("The list is empty");
    expect(() => outcome("1 / 0")).toThrow("Division by zero");
  });

  test("woven code does what an interpreter does that weaves at run time", () => {
    const seen = { advised: 0, guarded: 0 };
    function agrees(source) {
      let code;
      try {
        code = compile(source);
      } catch (error) {
        // Advice on advice may have a scope that the other's excludes.
        fc.pre(!/so it is never/.test(error.message));
        throw error;
      }
      const woven = outcomeOf(run(code, { backend }));
      expect(woven).toEqual(outcomeOf((write) => interpret(source, write)));
      seen.advised += woven[1].includes("out");
      seen.guarded += show(code).includes("scopes");
    }
    fc.assert(fc.property(programs, agrees), { seed: 30, numRuns: 400 });
    expect(seen.advised).toBeGreaterThan(150);
    expect(seen.guarded).toBeGreaterThan(20);
  });

  test("tracing is woven into the staged interpreter", () => {
    const lines = [];
    const code = traced(
      samples,
      "even",
      ["even", "odd"],
      bracket((line) => lines.push(line)),
    );
    expect(run(code, { backend })(1)).toBe(0);
    expect(lines).toEqual(["even(1)", "  odd(0)", "  = 0", "= 0"]);
    expect(show(traced(samples, "even", [], bracket(0)))).toBe(show(stage(samples, "even")));
  });
});

test("at build time", () => {
  expect(outcomeOf(built)).toEqual([[11, 1], []]);
});

test("a function has a predicate only where its type does not decide the advice", () => {
  const source = EXAMPLE_1.replace("f x = h x in", "f x = h x in g x = (f [x], h (x, x), h 1) in");
  expect(typesOf(source)).toMatchObject({
    h: "a -> a",
    f: "(h : a -> a). a -> a",
    g: "(h : [a] -> [a]). a -> ([a], (a, a), Int)",
  });
});

test("no type is tested at run time, and a function with no predicate is written once", () => {
  const code = show(compile(EXAMPLE_1));
  expect(code).not.toMatch(/typeof|instanceof|===|\?/);
  expect(["h", "f"].map((name) => code.split(`const ${name}$`).length - 1)).toEqual([1, 2]);
});

test.each([
  [EXAMPLE_3, false],
  [FACTORIAL, false],
  [AROUND_K("cflowbelow(g)", "apply f x = f x in g x = apply k x in (g 0, k 0)"), false],
  [AROUND_K("cflowbelow(g)", "g fs = head fs 0 in (g [\\x -> k x], k 0)"), false],
  [KEPT_GUARD, true],
])("a guard stays only where the analysis cannot decide it: %#", (source, stays) => {
  expect(show(compile(source)).includes("scopes")).toBe(stays);
});

test.each([
  ["f x = x + 1 in\nf True", "2:3: Expected Int, but this is Bool"],
  ["f x = x x in 1", "1:9: Expected a, but this is a -> b"],
  ["if 1 then 2 else 3", "1:4: Expected Bool, but this is Int"],
  ["f g = (g 1, g True) in 1", "1:15: Expected Int, but this is Bool"],
  ["1 2", "1:1: Expected a -> b, but this is Int"],
  ["f x = proceed x in 1", "1:7: `proceed` is not defined here"],
  ["f x = x in f y = y in 1", "1:12: `f` is defined twice"],
  ["(".repeat(101), "1:101: This nests more than 100 deep"],
  ["f x = (x in 1", "1:10: Expected `)`, but found `in`"],
  [
    "n@advice around {h} (x) = x + 1 in h x = x in 1",
    "1:18: `n` is Int -> Int, which does not fit `h` at a -> a",
  ],
  [
    'n@advice around {h} (x) = "s" in h x = 1 in 1',
    "1:18: `n` is a -> [Char], which does not fit `h` at a -> Int",
  ],
  [
    "n@advice around {h} (x::[a]) = x in h x = x + 1 in 1",
    "1:18: `h` is Int -> Int, so it is never [a] -> b",
  ],
  [
    "n@advice around {h x} (y) = y in h x = x + 1 in 1",
    "1:18: `h` is Int -> Int, so it is never a -> b -> c",
  ],
  [
    "n@advice around {h + cflow(g)} (x) = x in h x = x in 1",
    "1:28: `g` is no function or advice of the program",
  ],
  [
    "n@advice around {m} (x) = x in m@advice around {n} (x) = x in 1",
    "1:49: `n` would advise itself",
  ],
  [
    "n@advice around {h} (x) = h [x]; h (x, 1); x in h x = x in h 1",
    /^1:\d+: The type of `\w` is too large/,
  ],
  [
    `n@advice around {h${" + cflow(h)".repeat(32)}} (x) = x in h x = x in 1`,
    "may have 31 cflow pointcuts",
  ],
])("%j is refused", (source, message) => {
  expect(() => compile(source)).toThrow(AspectError);
  expect(() => compile(source)).toThrow(message);
});
