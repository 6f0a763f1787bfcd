// Each construct gives the original's results and effects, and leaves no call of a marked function.
import { compare, compareByForce } from "./support.js";

const VALUES = () =>
  [0, -0, 1, 2, 7, NaN, "", "a", "b", "3", true, null, undefined, 5n].map((x) => [x, 3]);
const LISTS = () =>
  [[], [1], [3, 1, 2], [0, "a", null], [[1], [2, 3]], "ab", null].map((x) => [x, 2]);
const RECORDS = () =>
  [{}, { a: 1 }, { a: 0, b: { c: 2 } }, { b: null, z: 9 }, [4], "s", undefined].map((x) => [
    x,
    "a",
  ]);

/** A name, the program, its inputs, and what the residual code must lack. */
const UNFOLDED = [
  [
    "operators",
    `const main = (x) => [x + 1, 2 - 1 - x, x == 0, x !== x, typeof x, !x, x ?? 4, -x, x < "b", \`<\${x}\\n\${1 + 1}>\`, void x];`,
    VALUES,
  ],
  [
    "updates",
    `function main(x) { let a = x, b = 1n, o = { n: "2" }; return [a++, a, --a, b++, b, o.n++, o.n, (o.m ??= x), (o.m &&= 2)]; }`,
    VALUES,
  ],
  [
    "the old and the new value of an update",
    `function main(x) { const old = x++; return [x, old]; }`,
    VALUES,
  ],
  [
    "var and hoisting",
    `function main(x) { var a = f(); if (x) { var b = a; } function f() { return a; } for (var i = 0; i < 3; i++); return [a, b, i]; }`,
    VALUES,
    /for|while/,
  ],
  ["a dead zone", `function main(x) { if (x) return early; let early = 1; return early; }`, VALUES],
  [
    "labels",
    `function main(x) { let n = 0; a: for (let i = 0; i < 3; i++) { for (const j of [0, 1]) { if (x == j) continue a; if (x == 7) break a; n += i + j; } } return n; }`,
    VALUES,
    /for|while/,
  ],
  [
    "switch",
    `function main(x) { let s = ""; switch (x) { case 0: s += "z"; case "a": case 1: s += "o"; break; default: s += "d"; case 2: s += "t"; } return s + (1 / x === Infinity); }`,
    () => VALUES().slice(0, -1),
  ],
  [
    "try with early errors",
    `function main(x) { try { JSON.parse("{"); } catch (e) { return [e.name, x]; } }`,
    VALUES,
  ],
  [
    "try with late errors",
    `function main(x) { const seen = []; let step = 0; try { step = 1; seen.push(x.a); step = 2; seen.push(x.b.c); step = 3; } catch { seen.push("c"); } finally { log(step); } return seen; }`,
    RECORDS,
  ],
  [
    "finally that overrides",
    `function main(x) { for (const i of [1, 2]) { try { if (x) return i; throw i; } finally { if (x !== 1) continue; } } return "end"; }`,
    VALUES,
    /try/,
  ],
  [
    "destructuring",
    `const spec = { list: [1, 2, 3], k: "v" }; function main(x) { const { list: [a, , b = 9, c = x], ...rest } = spec; const { a: d = 5, b: e } = x; return [a, b, c, rest, d, e]; }`,
    RECORDS,
  ],
  [
    "late patterns",
    `function main(x) { const [a, b = 4, ...rest] = x; const { 0: first, ...others } = x; return [a, b, rest, first, others]; }`,
    LISTS,
  ],
  [
    "defaults and rest",
    `const f = (a, b = a + 1, ...c) => [a, b, c]; const main = (x) => [f(1), f(1, undefined, 2), f(...x), f(0, 1, 2, ...x, 5)];`,
    LISTS,
  ],
  [
    "arguments",
    `function sum() { return Array.prototype.reduce.call(arguments, (a, b) => a + b) + arguments.length; } const main = (x) => sum(1, x, ...[2, 3]);`,
    VALUES,
    /arguments/,
  ],
  [
    "call, apply and bind",
    `function f(a, b) { return this.n + a + b; } const o = { n: 1 }; const main = (x) => [f.call(o, 2, 3), f.apply(o, [x[0], 1]), f.bind(o, 5)(6), f.apply(o, x), Reflect.apply(f, { n: 2 }, [1, 1])];`,
    LISTS,
    /f\$\d+\(/,
  ],
  [
    "spread",
    `const base = { a: 1, z: 2 }; const main = (x, y) => [{ ...base, [y]: 3, ...x, q: 1, __proto__2: 1 }, [0, ..."hé", ...new Set([1, 1])]];`,
    RECORDS,
  ],
  [
    "optional chains",
    `const o = { f: () => 1, n: null }; const main = (x) => [o.n?.a.b, o.f?.(), o.g?.(log(1)), x?.b?.c, x?.a?.toFixed(1)];`,
    RECORDS,
  ],
  [
    "tables of functions",
    `const ADD = "+"; const table = { [ADD]: (a, b) => a + b, neg(a) { return -a; } }; const code = [["+", 1], ["neg"], ["+", 2]]; const main = (x) => code.reduce((v, [op, k]) => table[op](v, k), x);`,
    VALUES,
    /table|code/,
  ],
  [
    "closures that were made earlier",
    `const compile = (t) => Array.isArray(t) ? ((l, r) => (x) => l(x) * r(x))(compile(t[0]), compile(t[1])) : t === "x" ? (x) => x : () => t; const f = compile([["x", 2], [3, 4]]); const main = (x) => f(x);`,
    VALUES,
    /\$/,
  ],
  [
    "prototypes",
    `function A(n) { this.n = n; } A.prototype = { get twice() { return this.n * 2; }, set twice(v) { this.n = v / 2; } }; function main(x) { const a = new A(x); a.twice += 2; const b = Object.create(a); return [b.n, b instanceof A, "n" in b, Object.hasOwn(b, "n")]; }`,
    VALUES,
    /new|twice/,
  ],
  [
    "classes with private members",
    `class A { #n; static #made = "s"; tag = "a"; constructor(n) { this.#n = n; } get #next() { return this.#n + 1; } #scale(k) { return this.#next * k; } run(k) { this.#n++; return this.#scale(k) + A.#made; } peek() { return this.#scale(1); } static has(o) { return #n in o; } }
     class B extends A { constructor(...args) { super(...args); this.kind = new.target.name; } run(k) { return super.run(k) + this.tag + this.kind; } }
     const made = new B(10); const main = (x) => [new B(x).run(2), made.peek(), A.has(made), A.has({})];`,
    VALUES,
    /peek|run/,
  ],
  [
    "an instance that gets out",
    `class P { x = 0; constructor(y) { this.y = y; } } const main = (x) => new P(x);`,
    VALUES,
  ],
  [
    "array methods",
    `const l = [3, 1, 2]; const main = (x) => [l.map((v) => v + x).join("|"), l.some((v) => v == x), l.every((v) => v > x), l.find((v) => v > x), l.findLastIndex((v) => v == x), [x, 1].includes(1), l.indexOf(x), l.flatMap((v) => [v, v]).slice(1, 3).concat([1], 2).length, [...l].sort((a, b) => b - a).at(0), Array.from({ length: 2 }, (_, i) => i + x).pop()];`,
    () => VALUES().slice(0, -1),
    /\.(map|some|every|find|slice|from)/,
  ],
  [
    "filter with late tests",
    `const main = (x) => [1, 2, , 7].filter((v) => v != x).map((v) => v * 2);`,
    VALUES,
  ],
  [
    "a stack",
    `function main(x) { const s = []; for (const t of [1, "x", "+", 2, "+"]) { if (t === "+") s.push(s.pop() + s.pop()); else s.push(t === "x" ? x : t); } return s.pop(); }`,
    VALUES,
    /\[/,
  ],
  [
    "maps and sets",
    `const known = new Map([["a", 1]]); function main(x) { const env = new Map(known); env.set("x", x).delete("a"); const s = new Set([...env.keys()]); let n = 0; for (const [k, v] of env) n = k + v; return [n, s.has("x"), env.size, known.get("a")]; }`,
    VALUES,
    /new (Map|Set)/,
  ],
  [
    "strings and patterns",
    `const main = (x) => "a{b}-{z}".replace(/\\{(\\w)\\}/g, (_, k) => x?.[k]) + "q,r".split(",")[1] + /(\\d)/.exec("a1")[1] + String(x).replace(/s/g, "$&$&");`,
    RECORDS,
    /split|\[1\]/,
  ],
  [
    "a pattern with state",
    `function main(x) { const re = /a/g; return [re.test("aa"), re.test("aa"), re.test("aa"), re.exec("ba").index, re.lastIndex, re.test(x + "aaa"), re.lastIndex]; }`,
    VALUES,
  ],
  [
    "a lexer's sticky pattern",
    `const word = /\\w+ ?/y; function main(x) { const out = [word.lastIndex]; for (let at = 0; at < 5; ) { word.lastIndex = at; const [text] = word.exec("ab cd"); at = word.lastIndex; out.push(text + x); } return out; }`,
    VALUES,
  ],
  [
    "the last match",
    `const main = () => (/(?<=(a))(b)(x)?/.test("abc"), [RegExp.$1, RegExp.$2, RegExp.$3, RegExp.lastMatch, RegExp.leftContext, RegExp.input]);`,
    VALUES,
  ],
  [
    "callbacks that stay",
    `const evaluate = (n, v) => n.op === "id" ? v : evaluate(n.of, v) + n.k; const tree = { k: 1, of: { k: 2, of: { op: "id" } } }; const main = (x) => x.map((v) => evaluate(tree, v));`,
    LISTS,
    /tree|\.op/,
  ],
  [
    "callbacks that change a variable",
    `function main(x) { let sum = 0; const out = []; x.forEach((v) => { sum += v; out.push(sum); }); return [sum, out]; }`,
    LISTS,
  ],
  [
    "closures of a loop's passes",
    `function main(x) { const fs = []; for (let i = 0; i < x.length; i++) fs.push(() => i++); for (var j = 0; j < 2; j++) fs.push(() => j); return [...fs, ...fs].map((f) => f()); }`,
    LISTS,
  ],
  [
    "a closure's name and length",
    `function main(x) { const named = (a, b = 1, ...c) => x; function plain(a) {} const o = { method(a, b) {} }; return [named, plain, o.method, () => {}].map((f) => [log(f).name, f.length, "prototype" in f]); }`,
    VALUES,
  ],
  [
    "a closure that calls itself under a late test",
    `function main(x) { let calls = 0; const down = (n) => (calls++, n > 0 ? down(n - 1) + x : 0); return [down(Number(x)), calls]; }`,
    VALUES,
  ],
  [
    "a recursive closure that meets itself",
    `function main(x) { const f = (g, n) => (n > 0 ? f(g, n - 1) : g === f); return f(log(f), Number(x)); }`,
    VALUES,
  ],
  [
    "cycles",
    `function main(x) { const a = { x }; const b = { a, f: () => b }; a.b = b; log(a); return a.b.f() === b; }`,
    VALUES,
  ],
  [
    "recursive early data",
    `const tree = { kids: null }; tree.kids = tree; const depth = (s, v) => Array.isArray(v) ? 1 + Math.max(0, ...v.map((k) => depth(s.kids, k))) : 0; const main = (x) => depth(tree, x);`,
    LISTS,
    /kids/,
  ],
  [
    "a late loop over an early list",
    `const steps = [(v) => v + 1, (v) => v * 2]; function main(x) { const out = []; for (let i = 0; i < Math.min(x.length, steps.length); i++) out.push(steps[i](x[i])); return out; }`,
    LISTS,
  ],
  [
    "for…in",
    `const o = Object.create({ p: 1 }, { hidden: { value: 1 } }); o.b = 2; o[0] = 3; function main(x) { let s = ""; for (const k in o) s += k; for (const k in x) s += k; return s; }`,
    RECORDS,
  ],
  [
    "an async closure",
    `const twice = (v) => v * 2; const main = (x) => log(async (v = 1) => twice(await x) + v)();`,
    VALUES,
    /twice/,
  ],
  [
    "an async closure that catches and finalizes, with its ticks",
    `function main(x) { const ticks = async () => { for (const tick of [1, 2, 3, 4]) log(await tick); };
      const go = async () => { try { log(await x); await Promise.reject(x); } catch (e) { return [e]; } finally { log(await "finally"); } };
      return Promise.all([ticks(), go().then(log)]); }`,
    VALUES,
  ],
  [
    "a class that the code defines",
    `function main(x) { let n = 1; class A { static own = A; #p = x; a = ++n; p() { return this.#p; } } return [new A().a, new A().p(), n, A.own === A, A.name]; }`,
    VALUES,
  ],
  [
    "accessors, a prototype and `super` in literals",
    `function main(x) { let n = 0; const o = { get a() { return [x, ++n]; }, __proto__: { m: () => 1 }, m() { return super.m() + n; }, [x + "k"]: () => 0 };
      return [o.a, o.m(), n, o[x + "k"].name]; }`,
    VALUES,
  ],
  [
    "a generator that the code makes",
    `function main(x) { let n = 0, f; function* count() { f = () => 0; while (n < 2) yield [n++, this, x]; } return [...count.call(7), n, f.name]; }`,
    VALUES,
  ],
  [
    "closures that use `this`, `arguments` and private names",
    `class A { #n = 2; #twice(v) { return 2 * v; } make() { return [() => [this.#n++, this.#twice(3), #n in this, arguments[0], new.target]]; } }
     const a = new A(), main = (x) => log(a.make(x))[0]();`,
    VALUES,
  ],
  [
    "an endless stream",
    `const from = (n) => ({ n, next: () => from(n + 1) }); const main = (x) => log(from(x)).next().next().next().next().n;`,
    VALUES,
  ],
  [
    "scopes that inherit from each other",
    `function main(x) { const outer = { a: x, b: 1 }, inner = Object.create(outer); inner.b = 2; const keys = []; for (const k in inner) keys.push(k);
      return [inner.a, inner.b, outer.b, "a" in inner, keys, Object.getPrototypeOf(inner) === outer]; }`,
    VALUES,
    /Object/,
  ],
  [
    "a set that changes while it is iterated",
    `function main(x) { const s = new Set([1, 2]), seen = []; for (const v of s) { seen.push(v); if (v === 1) s.add(3); if (v === x) log(s).delete(3); } return seen; }`,
    VALUES,
  ],
  [
    "the iterators of arrays",
    `const l = [5, , 6]; function main(x) { const out = [], own = [x, 1], keys = own.keys(); for (const [i, v] of l.entries()) out.push(i, v);
      for (const [i, v] of own.entries()) { if (!i) own.push(2); out.push(v); } return [out, keys.next(), x === 7 ? own.pop() : 0, [...keys]]; }`,
    VALUES,
    /for|while/,
  ],
  [
    "iterators that are closed",
    `const items = (name) => ({ [Symbol.iterator]: () => ({ next: () => ({ value: log(name) }), return: () => (log(name + " closed"), {}) }) });
     function main(x) { const [a, , b] = items("pattern"); try { for (const v of items("outer")) for (const w of items("inner")) { if (x) return [a, b, v, w]; throw x; } } catch { return "caught"; } }`,
    VALUES,
  ],
  [
    "the kinds of function",
    `const main = () => [async () => {}, function* () {}, async function* () {}, () => {}].map((f) => [f.constructor.name, Object.getPrototypeOf(f) === Function.prototype, f instanceof Function]);`,
    VALUES,
  ],
  [
    "characters and `arguments` in loops",
    `function all() { const out = []; for (const v of arguments) out.push(v); return out; } const main = (x) => all(x, ..."a😀");`,
    VALUES,
    /for|while|Symbol/,
  ],
];

test.each(UNFOLDED)("%s", async (_name, source, inputs, ...[lacks = /main\$/]) => {
  const { work, explanation } = await compare(source, inputs, { keepsInstancesVirtual: true });
  expect(work).not.toMatch(/main\$/);
  expect(work).not.toMatch(lacks);
  expect(explanation.filter(({ reason }) => /budget/.test(reason))).toEqual([]);
});

test.each(UNFOLDED)("%s, whichever exit is taken", async (_name, source, inputs) => {
  const some = () => inputs().filter((_, at) => at % 4 === 2);
  expect(await compareByForce(source, some)).toBeGreaterThan(5);
});

/** A name, the program, and the reason why `kept` stays a call. Its caller is still unfolded. */
const KEPT = [
  ["an async generator", `async function* kept(x) { yield x; }`, /async generator/],
  ["a `yield` in a pattern", `function* kept(x) { [x = yield] = x; }`, /yields inside/],
  ["a tagged template", "function kept(x) { return String.raw`a${x}`; }", /tagged/],
  ["an assigned constant", `function kept(x) { const c = 1; if (x === 0) c = 2; }`, /constant/],
];

test.each(KEPT)("%s stays a call", async (_name, source, reason) => {
  const { text, explanation } = await compare(
    `${source} const same = Object.isFrozen; const main = (x) => [1 + 1, same(kept(x)) && 3];`,
    VALUES,
  );
  expect(text).toMatch(/\[2, .*kept\$\d\(x\)/);
  expect(explanation.find(({ name }) => name === "kept").reason).toMatch(reason);
});

describe("sloppy mode", () => {
  const sloppy = (source, inputs = VALUES) => compare(source, inputs, { isSloppy: true });

  test("this is boxed, and refused stores are ignored", async () => {
    const inputs = () => [
      [Object.freeze({ a: 1 })],
      ["s"],
      [null],
      [
        {
          get a() {
            return 1;
          },
        },
      ],
      [
        {
          set a(v) {
            throw v;
          },
        },
      ],
      [{}],
    ];
    const { text } = await sloppy(
      `function self() { return this; } function main(x) { x.a = 2; return [x.a, delete x.a, self() === globalThis, typeof self.call(x)]; }`,
      inputs,
    );
    expect(text).not.toMatch(/main\$/);
  });

  test("an `arguments` that gets out has its callee", async () => {
    const source = `const calleeOf = log.constructor("all", "return all.callee"); function f() { return calleeOf(arguments); }
      function main(x) { const g = function () { return calleeOf(arguments); }; return [f(x) === f, g() === g]; }`;
    expect((await sloppy(source)).trace[1]).toBe("[ true, true ]");
  });

  test.each([
    ["arguments and parameters are one", `function main(x) { arguments[0] = 5; return x; }`],
    ["parameters and arguments are one", `function main(x) { x = 5; return arguments[0]; }`],
    ["arguments is shifted", `function main(x) { [].shift.call(arguments); return x; }`],
    [
      "a pattern stores into arguments",
      `function main(x) { [, arguments[0]] = [4, 5]; return x; }`,
    ],
    ["with", `function main(x) { with ({ x: 1 }) return x; }`],
    ["a direct eval", `function main(x) { eval("var x = 3"); return x; }`],
    [
      "a function in a block",
      `function main(x) { if (x) { function f() { return 1; } } return typeof f; }`,
    ],
  ])("%s", async (_name, source) => {
    expect((await sloppy(source)).text).toMatch(/main\$/);
  });
});
