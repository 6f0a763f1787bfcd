// The rules of docs/specialize.md, and the API.
import { $, bracket, hoist, jit, letIn, run, show } from "staged-js";
import { optimize } from "staged-js/flow";
import { early, explain, late, specialize } from "staged-js/specialize";
import { compare, load, specializeSource } from "./support.js";

const THRICE = () => [
  [1, "a"],
  [0, "b"],
  [1, "a"],
];

function power(x, n) {
  "use specialize";
  return n === 0 ? 1 : x * power(x, n - 1);
}

describe("code values", () => {
  const cube = () => specialize(bracket((x) => power(x, 3)));

  test("show, both back ends and jit take one", () => {
    expect(show(cube())).toBe("x => x * (x * (x * 1))");
    expect([run(cube(), { backend: "eval" })(2), run(cube(), { backend: "closures" })(2)]).toEqual([
      8, 8,
    ]);
    const compiled = jit({
      key: (_, n) => n,
      generate: (n) => specialize(bracket((x) => power(x, n))),
      threshold: 2,
    });
    expect([compiled(2, 4), compiled(3, 4), compiled(2, 5)]).toEqual([16, 81, 32]);
  });

  test("a hole takes one, and optimize leaves it specialized", () => {
    const code = bracket((y) => $(cube())(y) + 1);
    expect(run(code)(2)).toBe(9);
    for (const one of [code, optimize(code), optimize(cube())])
      expect(show(one)).not.toContain("power");
  });

  test("open code is specialized, and its variables stay apart from those outside", () => {
    const code = bracket((x, value) =>
      $(specialize(bracket([power(x, 2), (x = value), power(x + 1, 2)]))),
    );
    expect(show(code)).not.toContain("power");
    expect(run(code)(3, 4)).toEqual([9, 4, 25]);
  });

  test("open code reads an outer variable in its turn", () => {
    const code = bracket((x) => {
      const bump = () => ++x;
      return $(specialize(bracket(((bumped) => [x, bumped])(bump()))));
    });
    expect(run(code)(1)).toEqual([2, 2]);
  });

  test("a block, letIn and hoist", () => {
    const block = specialize(
      bracket.block(() => {
        const cube = power(2, 3);
        return cube;
      }),
    );
    expect([show(block), run(block)]).toEqual(["return 8;", 8]);
    const floating = specialize(
      bracket((x) =>
        $(letIn(bracket(x + 1), (y) => bracket(power($(y), 2) + $(hoist(bracket(power(2, 2))))))),
      ),
    );
    expect(show(floating)).not.toContain("power");
    expect(run(floating)(2)).toBe(13);
  });

  test("what is no code, and a wrong option, are refused", () => {
    expect(() => specialize(() => 1)).toThrow(expect.objectContaining({ code: "not-code" }));
    expect(() => specialize(cube(), { budget: 1 })).toThrow('no option "budget"');
    expect(() => specialize(cube(), { maxSteps: -1 })).toThrow("a positive number, not -1");
    expect(() => explain(bracket(1 + 1))).toThrow("code that specialize gave");
  });
});

describe("no effect while specializing", () => {
  test("unmarked functions, getters, proxies and the clock stay in the code", () => {
    const effects = [];
    const data = {
      get a() {
        return effects.push("getter");
      },
    };
    const proxy = new Proxy(
      {},
      new Proxy(
        {},
        {
          get:
            (_, trap) =>
            (...args) => (effects.push(trap), Reflect[trap](...args)),
        },
      ),
    );
    const holder = {
      proxy,
      child: Object.create(proxy),
      text: { toString: () => (effects.push("text"), "t") },
    };
    const unmarked = () => effects.push("call");
    const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
    const code = specialize(
      bracket(() => [
        data.a,
        holder.proxy.b,
        holder.child.c,
        `${holder.text}`,
        unmarked(),
        Math.random() < 2,
        Date.now() > 0,
      ]),
    );
    warn.mockRestore();
    expect(effects).toEqual([]);
    expect(run(code)().slice(-2)).toEqual([true, true]);
    expect(effects).toEqual(["getter", "get", "get", "text", "call"]);
    expect(show(code)).toMatch(/Math\.random\(\).*Date\.now\(\)/);
  });

  test("an error on an early path is thrown on that path", async () => {
    const { trace } = await compare(
      `const rule = {}; const main = (x) => (x ? rule.missing.deep : "fine");`,
      THRICE,
    );
    expect(trace.slice(1, 3)).toEqual(["throws TypeError", "'fine'"]);
  });

  test("an object is made at each call, and an early one keeps its identity", () => {
    const { call } = specializeSource(
      `const shared = {}; const main = () => [shared, "a b".split(" "), {}];`,
    );
    const [first, second] = [call(), call()];
    expect(first.map((item, at) => item === second[at])).toEqual([true, false, false]);
  });
});

describe("what the code writes is read late", () => {
  test.each([
    ["a property", `const o = { n: 0 }; const main = (x) => [o.n, (o.n += x), o.n];`],
    ["a new key", `const o = {}; const main = (x, y) => [Object.keys(o), (o[y] = x), "a" in o];`],
    ["a deleted key", `const o = { a: 1 }; const main = () => [Object.keys(o), delete o.a];`],
    ["a variable", `let n = 0; const next = () => n++; const main = () => [n, next(), n];`],
    ["under a late test", `let n = 0; function main(x) { if (x) n += 5; return n; }`],
    [
      "through an alias that is late",
      `const a = { n: 0 }, b = { n: 0 }; function main(x, y) { (x ? a : b)["n"]++; return [a.n, b.n]; }`,
    ],
    [
      "through a late key",
      `const t = { a: [0], b: [0] }; function main(x, y) { t[y][0]++; t[y].push(1); return [t.a[0], t.b.length]; }`,
    ],
    [
      "by a built-in",
      `const l = [], m = new Map(), o = {}; const main = (x, y) => [l.length, m.get(y), o.z, l.push(x), m.set(y, x).size, Object.assign(o, { z: x }).z];`,
    ],
    [
      "by a borrowed built-in",
      `const l = [1]; const { push } = l; const main = (x, y) => [l.length, (x ? push : Number).call(l, 2)];`,
    ],
    [
      "by a pattern's own state",
      `const re = /a/g; const main = () => [re.lastIndex, re.test("aaa")];`,
    ],
    [
      "through another view",
      `const a = new Uint8Array(4), b = new Uint32Array(a.buffer); const main = () => [b[0], a[1]++];`,
    ],
    [
      "by a function that is not unfolded",
      `let n = 0; const o = { k: 0 }; function* bump(t) { n++; t.k++; } const main = () => [n, o.k, [...bump(o)], n, o.k];`,
    ],
    [
      "by a function that gets out",
      `const o = { k: 0 }; const bump = () => o.k++; const main = () => [o.k, log(bump)(), o.k];`,
    ],
    [
      "by a function that another calls",
      `const lib = { k: 0, bump() { this.k++; } }; async function go() { lib.bump(); } const main = () => [lib.k, void go(), lib.k];`,
    ],
    [
      "by a bound function that gets out",
      `const o = { k: 0 }; const bump = function () { this.k++; }.bind(o); const main = () => [o.k, log(bump)(), o.k];`,
    ],
    [
      "by a setter",
      `let n = 0; const o = { set a(v) { n += v; } }; const main = (x, y) => [n, (o[y] = 2), n];`,
    ],
    [
      "a private field",
      `class C { #n = 0; #l = []; *bump() { this.#n++; this.#l.push(1); } read() { return [this.#n, this.#l.length]; } } const c = new C(); const main = () => [[...c.bump()], c.read()];`,
    ],
    [
      "a prototype that an instance leads to",
      `function A() {} A.prototype.k = 0; const main = (x, y) => [new A().k, log(new A()).constructor.prototype[y.replace(/./, "k")]++];`,
    ],
    [
      "a static field that a method reaches",
      `class A { static n = 0; *bump(k) { this.constructor[k]++; } } const main = () => [A.n, [...new A().bump("n")]];`,
    ],
    [
      "a prototype",
      `const o = { __proto__: { k: 1 } }; const main = (x) => [o.k, void Object.setPrototypeOf(o, { k: x + 5 })];`,
    ],
  ])("%s", async (_name, source) => {
    const { text, trace } = await compare(source, THRICE, { keepsInstancesVirtual: true });
    expect(text).not.toMatch(/main\$/);
    // The same arguments give another result the second time, so reading early would show.
    const results = trace.filter((entry) => !/^(\[Function|A )/.test(entry));
    expect(results[1]).not.toBe(results[3]);
  });

  test("through an argument that is early data", () => {
    const data = { n: 0 };
    const call = run(specialize(bracket((x) => ((x.n += 1), data.n))));
    expect([call(data), call({ n: 5 }), call(data)]).toEqual([1, 1, 2]);
  });

  test.each([
    ["a computed key", `{ n: 1 }`, `(x, key) => ((x[key] += 1), data.n)`],
    ["an index", `[1]`, `(x) => [data[0], x[0]++, data[0]]`],
    ["a method", `[1]`, `(x) => (x.push(0), data.length)`],
    ["a built-in", `{ n: 1 }`, `(x) => (Object.assign(x, { n: x.n * 2 }), data.n)`],
    ["`delete`", `{ n: 1 }`, `(x, key) => [data.n, delete x[key], data.n]`],
    ["a map", `new Map([["n", 1]])`, `(x, key) => (x.set(key, x.get(key) + 1), data.get("n"))`],
    ["a view", `new Uint8Array(1)`, `(x) => (x[0]++, data[0])`, `new Uint8Array(data.buffer)`],
    ["a function's property", `Object.assign(() => {}, { n: 1 })`, `(x) => (x.n++, data.n)`],
    ["a part of it", `{ list: [1] }`, `(x) => (x.list[0]++, data.list[0])`],
    ["a call that stays", `{ n: 1 }`, `(x, key) => ([...bump(x, key)], data.n)`],
    ["a rest parameter", `[1]`, `(...all) => (all[0][0]++, data[0])`],
    [
      "a function",
      `[1]`,
      `function (x = []) { return [this, arguments.length, x[0]++, data[0]]; }`,
    ],
    ["an async function", `[1]`, `async (x) => (await 0, x[0]++, data[0])`],
  ])("through such an argument and %s", async (_name, value, code, alias = "data") => {
    async function results(transform) {
      const { make, quoted, given } =
        load(`"use specialize"; "use strict"; const { bracket } = require("staged-js");
        function* bump(object, key) { object[key]++; }
        const make = () => (${value}), data = make();
        Object.assign(exports, { make, given: ${alias}, quoted: bracket(${code}) });`);
      const call = run(transform(quoted));
      const seen = [];
      for (const x of [make(), given, make(), given]) seen.push(await call.call(7, x, "n"));
      return seen;
    }
    const expected = await results((original) => original);
    expect(expected[2]).not.toEqual(expected[0]);
    expect(await results(specialize)).toEqual(expected);
  });

  test("a class that a late value is tested against stays early", async () => {
    const { text } = await compare(
      `class A { static step = 4; static *bump(key) { A[key]++; } } const main = (x) => (x instanceof A ? 0 : A.step);`,
      THRICE,
    );
    expect(text).toContain("return 4");
  });

  test("an instance that gets out leaves its class early", () => {
    const { work } =
      specializeSource(`class Point { constructor(x) { this.x = x; } set(key, value) { this[key] = value; } moved() { return new Point(this.x + 1); } }
      Object.seal(Point.prototype); const main = (x) => new Point(x).moved();`);
    expect(work).toMatch(/instantiate\$\d+\(x \+ 1\)/);
    expect(work).not.toContain("new");
  });

  test("the rest of the object stays early", () => {
    const { text } = specializeSource(
      `const o = { n: 0, step: 4 }; const main = () => (o.n += o.step);`,
    );
    expect(text).toMatch(/n \+ 4/);
  });
});

test.each([
  "A.has(new B())",
  "B.has(new B())",
  "[A.has(new A()), A.has(new B()), B.has(new A())]",
  "A.prototype.read.call(new B(x))",
  "[A.peek(new A(x)), A.peek(new B(x))]",
])("two evaluations of a class have private names of their own: %s", async (expression) => {
  const source = `const make = () => class { #n; constructor(n) { this.#n = n; } read() { return this.#n; } static has(o) { return #n in o; } static peek = (o) => #n in o; };
    const A = make(), B = make(), main = (x) => ${expression};`;
  expect((await compare(source, THRICE, { keepsInstancesVirtual: true })).work).not.toMatch(
    /main\$/,
  );
});

describe.each([
  "new (class extends Map { get(key) { return log(key); } })([[0, 1]])",
  "new (class extends Set { has(key) { return !super.has(key); } })([0])",
  "new (class extends RegExp { exec(text) { return log([text]); } })('a')",
  "new (class extends Array { static get [Symbol.species]() { return Set; } })(1, 2)",
  "new (class extends Uint8Array { get length() { return log(1); } })(2)",
  "Object.create(Map.prototype)",
  "Object.create(Set.prototype)",
  "Object.create(RegExp.prototype)",
  "Object.create(Uint8Array.prototype)",
  "Object.create([1, 2])",
  "Object.setPrototypeOf([1, 2], null)",
  "Object('ab')",
  "(function () { return arguments; })(1, 2)",
  "new Date(0)",
  "new DataView(new ArrayBuffer(2))",
])("the early object %s", (value) => {
  test("is taken for what it is", async () => {
    const uses = `o.size, o.length, o[0], o.get(0), o.has(0), o.test("a"), "a".replace(o, "b"), [...o], { ...o }, Object.keys(o),
      Array.from(o), [].concat(o).length, o.map((item) => item), o.slice(1), o.forEach(log), JSON.stringify(o), o + "", o.lastIndex`;
    const tries = uses.split(/,\s+(?![^(]*\))/).map((use) => `attempt(() => (${use}))`);
    for (const before of ["", "(x ? o : {})[y] = x;"]) {
      const source = `const o = ${value}; const attempt = (f) => { try { return f(); } catch (error) { return error.name; } };
        function main(x, y) { ${before} return [${tries}]; }`;
      expect((await compare(source, THRICE, { keepsInstancesVirtual: true })).work).not.toMatch(
        /main\$/,
      );
    }
  });
});

describe("late and early", () => {
  test("are the identity", () => {
    expect([late(power), early(2)]).toEqual([power, 2]);
  });

  test("late keeps a computation in the code", () => {
    expect(specializeSource(`const main = () => late(2) * 3;`).text).toContain("2 * 3");
  });

  test.each([
    ["a variable", `const k = x ? "a" : "b"; early(k); return table[k](5);`],
    ["a value", `return table[early(x ? "a" : "b")](5);`],
    ["a test", `return table[early(x > 0) ? "a" : "b"](5);`],
    ["a parameter", `return ((k) => table[early(k)](5))(x ? "a" : "b");`],
  ])("early keeps the paths of %s apart", async (_name, body) => {
    const { work: text } = await compare(
      `const table = { a: (v) => v + 1, b: (v) => v * 2 }; function main(x) { ${body} }`,
      THRICE,
    );
    expect(text).not.toContain("table");
    expect(text).toMatch(/6[^]*10|10[^]*6/);
  });

  const PROGRAM = `const code = [["dec"], ["jumpIfOdd", 3], ["add", 10], ["add", 1], ["jumpIfPositive", 0], ["end"]];`;
  const COUNTS = () => [0, 1, 2, 9].map((x) => [x]);
  const step = (
    jump,
  ) => `if (op === "end") return sum; if (op === "dec") x--; if (op === "add") sum += k;
    const isTaken = (op === "jumpIfOdd" && x % 2 === 1) || (op === "jumpIfPositive" && x > 0); ${jump}`;

  test.each([
    [
      "at a loop's head",
      `function main(x) { for (let pc = 0, sum = 0; ; ) { const [op, k] = code[early(pc)]; ${step("pc = isTaken ? k : pc + 1;")} } }`,
    ],
    [
      "at each jump",
      `function main(x) { let pc = 0, sum = 0; while (pc < code.length) { const [op, k] = code[pc]; ${step("pc = early(isTaken ? k : pc + 1);")} } }`,
    ],
    [
      "on a field",
      `function main(x) { const vm = { pc: 0 }; let sum = 0; while (true) { const [op, k] = code[early(vm.pc++)]; ${step("if (isTaken) vm.pc = k;")} } }`,
    ],
    [
      "in a recursion",
      `function go(pc, x, sum) { const [op, k] = code[early(pc)]; ${step("return go(isTaken ? k : pc + 1, x, sum);")} } const main = (x) => go(0, x, 0);`,
    ],
  ])("early %s gives one copy for each program counter", async (_name, source) => {
    const { work } = await compare(PROGRAM + source, COUNTS);
    expect(work).not.toMatch(/code\$|"dec"|"add"/);
  });

  test("jumps into the middle of a loop need a state variable, and nothing more", async () => {
    const source = `const next = [[1, 2], [2, 3], [1, 3]]; function main(x) { let at = 0, path = "";
      while (early(at) < 3) { path += at; at = x & 1 ? next[at][1] : next[at][0]; x >>= 1; if (path.length > 9) break; } return path; }`;
    const { work } = await compare(source, () => [0, 1, 4, 9, 16].map((x) => [x]));
    expect(work).toMatch(/state < 1/);
    expect(work).not.toContain("next");
  });

  test("a value that cannot be early is an error with the chain of causes", () => {
    const attempt = () =>
      specializeSource(`function main(x) {
      const size = x.length;
      let pc = 0;
      while (pc < 9) pc = early(pc) + size; }`);
    expect(attempt).toThrow(expect.objectContaining({ code: "not-early" }));
    expect(attempt).toThrow(
      /is late\.\n {2}`pc` is computed from a late value, at unknown:5:22\n(.*\n)*.*`size` is computed.*\n {2}`x` is late: it is a parameter/,
    );
  });

  test("so is one with endlessly many values", () => {
    expect(() =>
      specializeSource(`function main(x) { for (let i = 0; i < x; i++) log(early(i)); }`),
    ).toThrow("too many values");
  });
});

test("explain has each kept call, loop and late value, with its place and reason", () => {
  const { explanation } = specializeSource(`const stats = { calls: 0 };
    function main(x) {
      stats.calls++;
      for (const item of x) log(item);
    }`);
  expect(explanation.map(({ place, name }) => `${place} ${name}`)).toEqual([
    "unknown:4:7 stats.calls",
    "unknown:5:7 for…of",
    "unknown:5:29 log",
  ]);
  expect(explanation[2]).toEqual({
    kind: "call",
    name: "log",
    place: "unknown:5:29",
    reason: "it is not marked",
  });
  expect(explanation.unfolded).toBe(1);
});

test("explain places a merged value at the statement that branched", () => {
  const { explanation } = specializeSource(`function main(x, y) {
      let a = 0, b = 0;
      if (x) a = 1;
      else log(x);
      switch (y) {
        case 1: b = 1; break;
        default: log(y);
      }
      log(a, b);
    }`);
  const merged = explanation.filter(({ kind }) => kind === "value");
  expect(merged.map(({ name, place }) => [name, place])).toEqual([
    ["a", "unknown:4:7"],
    ["b", "unknown:6:7"],
  ]);
});
