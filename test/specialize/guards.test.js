// Early data may change at any time, by any code, and the specialized function still does what the original does.
import { readFileSync } from "node:fs";
import { bracket, jit, run, show } from "staged-js";
import { compileAndLoad } from "../support/compile.js";
import { compare, compareByForce, explain, load, specialize } from "./support.js";

/** `source` exports `f` and `change`. Gives the results of a call, of the change, and of two more calls. */
function aroundChange(source, argument) {
  const [expected, actual] = [
    (code) => code,
    (code) => specialize(code, { keepsInstancesVirtual: true }),
  ].map((prepare) => {
    const { f, change } = load(
      `"use specialize"; "use strict"; const log = []; exports.log = log; ${source}`,
    );
    const code = prepare(bracket((x) => f(x)));
    const call = run(code);
    const attempt = () => {
      try {
        return call(argument);
      } catch (error) {
        return `throws ${error.name ?? error}`;
      }
    };
    return { code, results: [attempt(), void change(), attempt(), attempt()] };
  });
  expect(explain(actual.code).unfolded).toBeGreaterThan(0);
  expect(actual.results).toEqual(expected.results);
  return actual.results;
}

const INSTANCES = `class A { constructor(x) { this.x = x; } get double() { return 2 * this.x; } m() { return this.x; } } class B extends A {}
  exports.f = (x) => { const b = new B(x); return [b.m(), b.double, b.missing, b instanceof A, Object.keys(b), [...log]]; };`;

describe("a change between calls", () => {
  test.each([
    ["a property", `const o = { k: 1 }; exports.f = (x) => o.k + x;`, `o.k = 2`],
    ["0 to -0", `const o = { k: 0 }; exports.f = () => 1 / o.k;`, `o.k = -0`],
    ["NaN", `const o = { k: NaN }; exports.f = () => o.k;`, `o.k = 1`],
    ["a missing property", `const o = {}; exports.f = () => o.k;`, `o.k = 2`],
    ["a variable", `let flag = false; exports.f = (x) => (flag ? x : 0);`, `flag = true`],
    ["a `var` that is set later", `exports.f = () => late; var late;`, `late = 1`],
    ["a function", `function g() { return 1; } exports.f = () => g();`, `g = () => 2`],
    [
      "one of two closures over a variable",
      `const make = () => { let n = 0; return { get: () => n, set() { n = 1; } }; }, [{ get: a }, { get: b, set }] = [make(), make()]; exports.f = () => [a(), b()];`,
      `set()`,
    ],
    [
      "an operation",
      `const ops = { add: (x) => x + 1 }; exports.f = (x) => ops.add(x);`,
      `ops.add = (x) => x + 2`,
    ],
    ["an element", `const l = [1, 2]; exports.f = (x) => l.map((v) => v * x);`, `l[1] = 5`],
    [
      "a length",
      `const l = [1]; exports.f = (x) => { for (const v of l) x += v; return x; };`,
      `l.push(9)`,
    ],
    ["a hole", `const l = [1, 2]; exports.f = () => l.reduce((n) => n + 1, 0);`, `delete l[0]`],
    [
      "an array's class",
      `const l = [1]; exports.f = () => l.map((v) => v) instanceof L; class L extends Array {}`,
      `l.constructor = L`,
    ],
    [
      "an array's iterator",
      `const l = [1]; exports.f = () => [...l];`,
      `l[Symbol.iterator] = function* () { yield 7; }`,
    ],
    ["the keys", `const o = { a: 1 }; exports.f = () => Object.keys(o);`, `o.b = 1`],
    [
      "the order of the keys",
      `const o = { a: 1, b: 2 }; exports.f = () => Object.entries(o);`,
      `delete o.a; o.a = 1`,
    ],
    [
      "a key that becomes inherited",
      `const o = { a: 1 }; exports.f = () => [Object.keys(o), Object.hasOwn(o, "a")];`,
      `delete o.a; Object.setPrototypeOf(o, { a: 1 })`,
    ],
    [
      "an inherited key",
      `const p = {}, o = Object.create(p); exports.f = () => { for (const k in o) return k; };`,
      `p.a = 1`,
    ],
    [
      "a key that is hidden",
      `const o = { a: 1 }; exports.f = () => ({ ...o });`,
      `Object.defineProperty(o, "a", { enumerable: false })`,
    ],
    ["what is spread", `const o = { a: 1 }; exports.f = (x) => ({ x, ...o }).a;`, `o.a = 2`],
    [
      "a symbol that is spread",
      `const o = {}, s = Symbol(); exports.f = () => ({ ...o })[s];`,
      `o[s] = 2`,
    ],
    [
      "the values",
      `const o = { a: 1 }; exports.f = () => [Object.values(o), [...log]];`,
      `Object.defineProperty(o, "a", { get: () => log.push(0) })`,
    ],
    [
      "a map's entry",
      `const m = new Map([["a", 1]]); exports.f = () => m.get("a");`,
      `m.set("a", 2)`,
    ],
    [
      "a map's entries",
      `const m = new Map([["a", 1]]); exports.f = () => [...m];`,
      `m.set("b", 2)`,
    ],
    ["a set's size", `const s = new Set([1]); exports.f = () => [s.size, s.has(2)];`, `s.add(2)`],
    [
      "a frozen map",
      `const m = Object.freeze(new Map()); exports.f = () => m.has(1);`,
      `m.set(1, 1)`,
    ],
    [
      "a pattern",
      `const re = /a/; exports.f = () => [re.test("a"), "ab".match(re)?.index];`,
      `re.compile("b")`,
    ],
    ["a date", `const d = new Date(0); exports.f = () => d.getTime();`, `d.setTime(5)`],
    [
      "a private field",
      `class C { #n = 1; n() { return this.#n; } set() { this.#n = 2; } } const c = new C(); exports.f = () => c.n();`,
      `c.set()`,
    ],
    [
      "what a getter reads",
      `let n = 1; const o = { get k() { return n; } }; exports.f = () => o.k;`,
      `n = 2`,
    ],
    [
      "the environment",
      `const { env } = process; delete env.STAGED_MODE; exports.f = () => env.STAGED_MODE;`,
      `env.STAGED_MODE = "on"`,
    ],
    [
      "a setting on a built-in",
      `Error.mode = 1; exports.f = () => Error.mode;`,
      `delete Error.mode`,
    ],
    [
      "a property that becomes a getter of the same value",
      `const o = { k: 1 }; exports.f = () => [o.k, o.k, [...log]];`,
      `Object.defineProperty(o, "k", { get() { log.push(this === o); return 1; } })`,
    ],
    [
      "a getter that changes the keys",
      `const o = { k: 1 }, p = { a: 1 }; exports.f = () => [Object.keys(p), o.k, Object.keys(p)];`,
      `Object.defineProperty(o, "k", { get() { p.b = 1; return 1; } })`,
    ],
    [
      "a getter that throws, inside `try`",
      `const o = { k: 1 }; exports.f = () => { try { return o.k; } catch (error) { return error; } };`,
      `Object.defineProperty(o, "k", { get() { throw "caught"; } })`,
    ],
    ["a method of the instances", INSTANCES, `A.prototype.m = () => "new"`],
    ["a method that is overridden", INSTANCES, `B.prototype.m = () => "new"`],
    [
      "a method that becomes a getter",
      INSTANCES,
      `const { m } = A.prototype; Object.defineProperty(A.prototype, "m", { get() { log.push(this.x); return m; } })`,
    ],
    [
      "a getter of the instances",
      INSTANCES,
      `Object.defineProperty(A.prototype, "double", { value: 0 })`,
    ],
    [
      "a setter for their field",
      INSTANCES,
      `Object.defineProperty(A.prototype, "x", { set(v) { log.push(v); } })`,
    ],
    ["what they lacked", INSTANCES, `A.prototype.missing = 1`],
    ["their base class", INSTANCES, `Object.setPrototypeOf(B, class { x = 9; })`],
    [
      "`instanceof`",
      INSTANCES,
      `Object.defineProperty(A, Symbol.hasInstance, { value: () => false })`,
    ],
  ])("%s", (_name, source, change) => {
    const [before, , after] = aroundChange(`${source} exports.change = () => { ${change}; };`, 3);
    expect(after).not.toEqual(before);
  });

  afterAll(() => delete process.env.STAGED_MODE);
});

describe("a change during the call", () => {
  const unmarked = (parameters, body) =>
    `log.constructor(${JSON.stringify(parameters)}, ${JSON.stringify(body)})`;
  test.each([
    [
      "by a hook",
      `const state = { n: 0 }, hook = ${unmarked("s", "s.n++")}; const main = () => (hook(state), state.n);`,
    ],
    [
      "by an unmarked helper",
      `const seen = [], add = ${unmarked("l, x", "l.push(x)")}; const main = (x) => (seen.includes(x) ? "duplicate" : (add(seen, x), "new"));`,
    ],
    [
      "by a buffer's method",
      `const b = Buffer.alloc(4); const main = (x) => (b.writeUInt32BE(x, 0), b[3]);`,
    ],
    [
      "by `encodeInto`",
      `const b = new Uint8Array(1), e = new TextEncoder(); const main = (x) => (e.encodeInto("" + x, b), b[0]);`,
    ],
    [
      "by `Atomics.store`",
      `const b = new Int32Array(1); const main = (x) => (Atomics.store(b, 0, x), b[0]);`,
    ],
    [
      "by a built-in that is applied",
      `const o = { a: 0 }; const main = (x) => (Object.assign.apply(null, [o].concat({ a: x })), o.a);`,
    ],
    [
      "by an event listener",
      `let n = 0; const t = new EventTarget(); t.addEventListener("e", () => n++); const main = () => (t.dispatchEvent(new Event("e")), n);`,
    ],
    [
      "by a proxy's trap",
      `let n = 0; const p = new Proxy({}, { get: () => n++ }); const main = () => (p.k, n);`,
    ],
    [
      "through a `WeakRef`",
      `let n = 0; const bump = () => n++, r = new WeakRef(bump); const main = () => (r.deref()(), n);`,
    ],
    [
      "by a callback of `map`, to the array itself",
      `const l = [1, 2, 3], hook = ${unmarked("l, x", "l[2] = x")}; const main = (x) => l.map((v) => (hook(l, x), v));`,
    ],
    [
      "by a conversion",
      `const o = { k: 0 }, v = { valueOf: () => o.k++ }; const main = () => [+late(v), o.k];`,
    ],
  ])("%s", async (_name, source) => {
    const inputs = () => [[1], [1], [2]];
    const { trace, explanation } = await compare(source, inputs);
    expect(explanation.unfolded).toBeGreaterThan(0);
    expect(new Set(trace.slice(1)).size).toBeGreaterThan(1);
    await compareByForce(source, inputs);
  });

  test("an id made from a module's buffer is new at each call", () => {
    const { id } = load(`"use specialize"; const bytes = new Uint8Array(8);
      exports.id = () => { crypto.getRandomValues(bytes); let text = ""; for (let i = 0; i < 8; i++) text += bytes[i].toString(16); return text; };`);
    const call = run(specialize(bracket(() => id())));
    expect(new Set(Array.from({ length: 1000 }, call)).size).toBe(1000);
  });
});

test.each([
  [
    "`flat` goes all the way down",
    `let l = [1]; for (let i = 0; i < 120; i++) l = [l]; const main = () => l.flat(Infinity);`,
    "[ 1 ]",
  ],
  [
    "a frozen global pattern cannot replace",
    `const re = Object.freeze(/a/g); const main = () => "a".replace(re, "b");`,
    "throws TypeError",
  ],
  [
    "raw JSON stays raw",
    `const raw = JSON.rawJSON?.("1") ?? 1; const main = () => JSON.stringify([raw]);`,
    "'[1]'",
  ],
])("the engine's own built-ins: %s", async (_name, source, expected) => {
  expect((await compare(source, () => [[]])).trace[1]).toBe(expected);
});

describe("json-logic-js", () => {
  const loadLibrary = () =>
    compileAndLoad(readFileSync(require.resolve("json-logic-js"), "utf8"), {
      filename: "node_modules/json-logic-js/logic.js",
      options: { specialize: ["json-logic-js"] },
    });
  const ruleFor = (age) => ({ ">=": [{ var: "age" }, age] });

  test("an edited rule, and an operation that is replaced", () => {
    const [jsonLogic, rule] = [loadLibrary(), ruleFor(18)];
    const isAdult = run(specialize(bracket((data) => jsonLogic.apply(rule, data))));
    expect(isAdult({ age: 20 })).toBe(true);
    rule[">="][1] = 21;
    expect(isAdult({ age: 20 })).toBe(false);
    rule[">="][1] = 18;
    jsonLogic.add_operation(">=", () => "replaced");
    expect(isAdult({ age: 20 })).toBe("replaced");
  });

  test("an edited rule under `jit`", () => {
    const [jsonLogic, rule] = [loadLibrary(), ruleFor(18)];
    const apply = jit({
      key: (one) => one,
      generic: jsonLogic.apply,
      generate: (one) => specialize(bracket((_, data) => jsonLogic.apply(one, data))),
    });
    const results = () => new Set(Array.from({ length: 1500 }, () => apply(rule, { age: 20 })));
    expect([results(), apply.stats().generations]).toEqual([new Set([true]), 1]);
    rule[">="][1] = 21;
    expect(results()).toEqual(new Set([false]));
  });

  test("a rule that doubles a string, nests it and compares it in loops, where no call goes", () => {
    const jsonLogic = loadLibrary();
    const [total, times] = [{ var: "accumulator" }, (count) => Array(count).fill(0)];
    const text = { reduce: [times(27), { cat: [total, total] }, "ab"] };
    const nested = { reduce: [times(12), [total, total], text] };
    const compared = { reduce: [times(9), { reduce: [times(9), { "==": [nested, text] }, 0] }, 0] };
    const rule = { if: [{ var: "never" }, compared, "fine"] };
    const code = specialize(
      bracket((data) => jsonLogic.apply(rule, data)),
      { maxSteps: 3e5, maxSize: 5000 },
    );
    expect(run(code)({})).toBe("fine");
    expect(show(code).length).toBeLessThan(2e6);
  });
});

describe("what needs no guard", () => {
  test("frozen data, constants, and variables that nothing assigns", () => {
    const { f } =
      load(`exports.f = (function () { "use specialize"; "use strict"; let scale = 2; var offset = 1;
      const rule = Object.freeze({ steps: Object.freeze([3, 4]) }); function step(x, by) { return x * by; }
      return (x) => rule.steps.reduce(step, x) * scale + offset; })();`);
    expect(show(specialize(bracket((x) => f(x))))).toBe("x => x * 3 * 4 * 2 + 1");
  });

  test("a variable that was checked since other code last ran", () => {
    const { f } = load(
      `"use specialize"; let n = 1; exports.set = () => n++; exports.f = (g) => [n + n + n, g(), n + n];`,
    );
    expect(show(specialize(bracket((g) => f(g)))).match(/access_n/g)).toHaveLength(2);
  });
});

describe("it does no harm", () => {
  test("while exits are common the original runs, and afterwards the residual code does again", () => {
    const { f } = load(
      `"use specialize"; exports.f = (probe, x) => { try { x.k; } catch {} return probe(); };`,
    );
    const call = run(specialize(bracket((probe, x) => f(probe, x))));
    // Unfolded, the function has no frame on the stack.
    const isOriginal = () => /exports\.f/.test(new Error().stack);
    const share = (count, x) =>
      Array.from({ length: count }, () => call(isOriginal, x)).filter(Boolean).length / count;
    expect(share(100, {})).toBe(0);
    expect(share(2000, null)).toBeGreaterThan(0.9);
    share(5000, {});
    expect(share(100, {})).toBe(0);
  });

  test("an instance is allocated where checking its methods would cost more than that", async () => {
    const source = (seal) =>
      `class A { m(x) { return x; } } ${seal} const main = (x) => new A().m(x);`;
    const open = await compare(source(""), () => [[1]]);
    expect(open.work).toMatch(/new Instance.*return x;/s);
    expect(open.text).not.toContain("getOwnPropertyDescriptor");
    const sealed = await compare(source("Object.seal(A.prototype);"), () => [[1]]);
    expect(sealed.text).not.toContain("new ");
  });

  test("without eval, nothing is specialized", () => {
    const { quoted } = compileAndLoad(
      `"use specialize"; const { bracket } = require("staged-js"); const f = (x) => x + 1; exports.quoted = bracket((x) => f(x));`,
      { options: { backend: "closures" } },
    );
    const code = specialize(quoted);
    expect([code === quoted, explain(code)[0].reason, run(code)(1)]).toEqual([
      true,
      "it will run without eval",
      2,
    ]);
  });
});

describe("code that a marked file makes with `Function`", () => {
  const results = (source) => {
    const [plain, marked] = ["", '"use specialize";'].map(
      (directive) => load(directive + source).f,
    );
    const code = specialize(bracket((x) => marked(x)));
    expect([1, 2].map(run(code))).toEqual([1, 2].map((x) => plain(x)));
    return explain(code);
  };

  test.each([
    [
      "directly",
      `const g = new Function("o", "x", "return o.add(x)"), o = { add: (x) => x + 1 }; exports.f = (x) => g(o, x);`,
    ],
    [
      "through a factory",
      `function make(o) { const F = Function; const factory = new F("o", "return function (x) { return o.add(x); };"); return factory(o); }
       const g = make({ add: (x) => x + 1 }); exports.f = (x) => g(x);`,
    ],
  ])("unfolds %s", (_name, source) => {
    expect(results(source).unfolded).toBe(3);
  });

  test("is sloppy unless it says otherwise", () => {
    const source = (head) =>
      `const g = Function('${head} return typeof this'); exports.f = () => g();`;
    expect(["", '"use strict";'].map((head) => results(source(head)).unfolded)).toEqual([2, 2]);
  });

  test.each([
    ["keeps a variable of its own", `let n = 0; return function (x) { return x + n++; };`],
    ["assigns its parameter", `return function (x) { return x + k++; };`],
    ["has a direct eval", `return function (x) { return eval('x + k'); };`],
  ])("stays a call if its factory %s", (_name, body) => {
    const source = `const make = () => Function("k", ${JSON.stringify(body)})(1), g = make(); exports.f = (x) => g(x);`;
    expect(String(results(source))).toContain("call `g`");
  });
});
