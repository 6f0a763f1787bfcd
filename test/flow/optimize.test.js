import { $, bracket, hoist, letIn, run, show } from "staged-js";
import { optimize } from "staged-js/flow";
import { loadStaged } from "../support/load-staged.js";

const compile = (body, options) =>
  loadStaged(
    `const { $, bracket } = require("staged-js"); module.exports = ${body};`,
    options,
    require,
  );

const oneLine = (code) => show(code).replace(/\s+/g, " ");

/** The body of a function of `f`, `a` and `b`, once it is optimized. */
const optimized = (body) =>
  oneLine(optimize(compile(`bracket(function (f, a, b) { ${body} })`))).replace(
    /^.*?\{ ?| ?\}$/g,
    "",
  );

describe("rewrites", () => {
  test.each([
    ["constants", "const n = 2; let m = n * 3; m += 1; return f(m);", "return f(7);"],
    ["constants in closures", "const n = 2; return () => n + a;", "return () => 2 + a;"],
    ["copies", "const c = a; const d = c; return f(d, c);", "return f(a, a);"],
    [
      "identities",
      "const n = +a; return f(n * 1, n - 0, `${b}` + '');",
      "const n = +a; return f(n, n, `${b}`);",
    ],
    [
      "known types",
      "const n = a | 0; return typeof n === 'string' ? f() : n;",
      "const n = a | 0; return n;",
    ],
    ["dead branches", "let on = false; if (on) on = f(); if (!on) return 1; f();", "return 1;"],
    ["a dead loop", "while (1 > 2) { var v = f(); } return v;", "var v; return v;"],
    [
      "a switch",
      "switch (2) { case 1: f(1); case 2: f(2); case 3: f(3); break; default: f(4); }",
      "f(2); f(3);",
    ],
    ["neutral tests", "if (true && a && true) f();", "if (a) f();"],
    [
      "dead stores",
      "let x = f(1); x = f(2); x = f(3); return x;",
      "let x = f(1); f(2); x = f(3); return x;",
    ],
    [
      "unused chains",
      "const c = [a]; const d = { c }; function g() { return d; } const e = f();",
      "f();",
    ],
    ["nested tests", "if (a) { if (b) { f(); } }", "if (a && b) f();"],
    ["an unused `this`", "const self = this; f();", "f();"],
    ["unused labels", "outer: for (;;) f();", "for (;;) f();"],
    [
      "common subexpressions",
      "const w = +a, h = +b; f(w * h); if (a) f(w * h);",
      "let common; const w = +a, h = +b; f(common = w * h); if (a) f(common);",
    ],
    [
      "an expression that a variable holds",
      "const n = +a, u = n * 7; return u + n * 7;",
      "const n = +a, u = n * 7; return u + u;",
    ],
    [
      "the same, until an operand changes",
      "let n = +a; const u = -n; f(u, -n); n = +b; f(-n);",
      "let n = +a; const u = -n; f(u, u); n = +b; f(-n);",
    ],
    [
      "loop invariants, each as far out as it can go",
      "const w = +a; for (let i = 0; f(); i++) while (f()) f(w * 2 + i);",
      "const w = +a; { const invariant = w * 2; for (let i = 0; f(); i++) { const invariant2 = invariant + i; while (f()) f(invariant2); } }",
    ],
  ])("%s", (_title, before, after) => expect(optimized(before)).toBe(after));

  test("across fragments", () => {
    const power = (x, n) => (n ? bracket($(x) * $(power(x, n - 1))) : bracket(1));
    const guarded = (isOn, body) =>
      bracket.block(() => {
        if ($(isOn)) $(body);
      });
    const code = bracket((input) => {
      const x = +input;
      const verbose = false;
      $(guarded(bracket(verbose), bracket(console.log(x))));
      return $(power(bracket(x), 2));
    });
    expect(oneLine(optimize(code))).toBe("input => { const x = +input; return x * x; }");
  });
});

test.each([
  ["an operand of unknown type", "return f(a * 1, a + 0, a * 0, a * b, a * b);"],
  ["-0 and NaN", "const n = +a; return f(n + 0, n * 0);"],
  ["valueOf in a loop", "while (f()) f(a * b);"],
  ["an unused result that runs code or throws", "a + 1; a.b; missing; 1n / 0n; 1n + 1;"],
  ["a read before the declaration", "f(x); const x = 1; f(x);"],
  ["an assignment to a constant", "const x = 1; x = 2;"],
  ["what a closure writes", "let x = 1; f(() => x = 2); return x;"],
  ["a store that a handler reads", "let x = a; try { x = b; f(); } catch { return x; }"],
  ["a store that a finalizer reads", "let x = a; try { x = b; return f(); } finally { f(x); }"],
  ["a value that changes between uses", "let n = +a; f(n * n + 1); n = +b; f(n * n + 1);"],
  ["a copy that would rename a function", "const c = a; { const a = () => {}; return [a, c]; }"],
  [
    "a held value in a loop that changes it",
    "let n = +a; const u = -n; while (f(u, -n)) n = +f();",
  ],
  ["a held value from a loop's head", "let n = +a; for (const u = -n; f(u, -n);) n = +f();"],
  ["a held value outside its block", "const n = +a; if (b) { const u = -n; f(u); } f(-n);"],
  [
    "a held value in a function that runs first",
    "const n = +a; g(); const u = -n; function g() { f(-n); } f(u);",
  ],
  [
    "a held value that a later case changes",
    "let n = +a; const u = -n; switch (u) { default: f(-n); case n = +b: f(n); }",
  ],
  [
    "a string that may be too long",
    "const s = `${a}`; s + s; `${s}${s}`; while (f()) if (b) f(s + s);",
  ],
  [
    "a BigInt that may be too large",
    "let n = 2n; while (f()) n = n * n; while (f()) if (b) f(n * n);",
  ],
  ["`this` before `super()`", "return class extends a { constructor() { this; } };"],
  ["one name for two variables", "try { f(); } catch (e) { var e = 1; } return e;"],
])("leaves alone %s", (_title, body) => {
  expect(optimized(body)).toBe(body);
});

test.each([
  ["a receiver", "(true && a.m)();", "(0, a.m)();"],
  ["a missing global", "return typeof (true ? missing : 0);", "return typeof (0, missing);"],
  [
    "a function's name",
    "const g = true ? () => {} : 0; return g;",
    "const g = (0, () => {}); return g;",
  ],
  ["a prototype", "const k = '__proto__'; return { [k]: a };", 'return { ["__proto__"]: a };'],
  ["a captured copy", "const c = a; return (a) => [a, c];", "return a2 => [a2, a];"],
])("folding does not reveal %s", (_title, before, after) => expect(optimized(before)).toBe(after));

test("a loop that never joins a huge string finishes", () => {
  const code = bracket((input, log) => {
    const s = `${input}`;
    for (let round = 0; round < 2; round++) if (s.length < 100) log(s + s);
    return "finished";
  });
  expect(run(optimize(code))("x".repeat(2 ** 28))).toBe("finished");
});

test("a function keeps its name beside the variables that are added", () => {
  const code = bracket((f, a, b) => {
    const [w, h] = [a, b];
    const x = +w,
      y = +h;
    function common() {}
    function invariant() {}
    function v() {}
    const hoisted = () => {};
    f(x * y, x * y, $(letIn(bracket(f()), (n) => bracket($(n) + $(n)))), $(hoist(bracket([a]))));
    while (f()) f(x / y, invariant);
    return [common, invariant, v, hoisted].map(({ name }) => name);
  });
  expect(oneLine(optimize(code))).toMatch(/common2 = x \* y.*invariant2 = x \/ y/);
  expect(run(optimize(code))(() => 0)).toEqual(["common", "invariant", "v", "hoisted"]);
});

describe.each(["eval", "closures"])("on %s", (backend) => {
  test("persisted objects stay the same objects", () => {
    const table = {};
    expect(run(optimize(bracket($(bracket(true)) ? [table] : 0)), { backend })[0]).toBe(table);
  });

  test("the result is a plug that captures nothing", () => {
    const seen = [];
    const plug = optimize(
      bracket.block(() => {
        const x = seen.length;
        seen.push(x, x);
      }),
    );
    const code = bracket((x) => {
      seen.push(x * $(optimize(bracket(1 + seen.length + 1))));
      $(plug);
    });
    run(code, { backend })(5);
    run(optimize(code), { backend })(1);
    expect(seen).toEqual([10, 1, 1, 5, 4, 4]);
  });

  test("a hoisted value is made once, in the program and in a plug", () => {
    const plug = optimize(bracket([$(hoist(bracket({}))), $(letIn(bracket(1), (v) => v))]));
    const make = run(
      bracket(() => $(plug)),
      { backend },
    );
    expect(make()[0]).toBe(make()[0]);
    expect(run(plug, { backend })).toEqual([{}, 1]);
    expect(oneLine(plug)).toBe("(() => { const hoisted = {}; return [hoisted, 1]; })()");
  });
});

test("open code comes back as it is, so its errors stay", () => {
  let leaked;
  bracket((x) => $((leaked = bracket($(bracket(false)) && x))));
  expect(optimize(leaked)).toBe(leaked);
});

test("code without summaries is refused, with its place", () => {
  expect(() => optimize(compile("bracket(1 + 1)", { summaries: false }))).toThrow(
    expect.objectContaining({ code: "no-summaries", places: [expect.stringMatching(/:1:\d+$/)] }),
  );
  expect(() => optimize("1 + 1")).toThrow(expect.objectContaining({ code: "not-code" }));
});
