// The calls that a function learns from run through the recorder, and must not be told from the others.
import { compareEveryWay } from "./compare-ticks.js";

const INPUTS = () => [1, 0, 2, "a", null].map((x) => [x, 7]);

/** `spy` logs each trap that runs. `unmarked` gives a function that cannot be unfolded. */
const HELPERS = `const traps = Object.fromEntries(Reflect.ownKeys(Reflect).map((name) => [name, (...args) => (log(name), Reflect[name](...args))]));
  const spy = (target) => new Proxy(target, traps), unmarked = (f) => new Proxy(f, {});`;

const PROGRAMS = {
  "a constructor that gives a proxy": `const Spied = unmarked(function () { return spy({ f: () => 1 }); }); const main = (x) => new Spied().f() + x;`,
  "a proxy as a prototype": `const parent = spy({ f: () => 1, get a() { return 2; } }); function main(x) { const o = Object.create(parent); o.b = x; return [o.f(), o.a, o.z]; }`,
  "a proxy far up the prototypes": `class A { get a() { return 1; } } Object.setPrototypeOf(A.prototype, spy({ f: () => 2 })); const main = (x) => [new A().a, new A().f(), x];`,
  "a proxy that is called": `const f = spy(function (x) { return [x]; }); const main = (x) => [f(x), new f(x), f.call(1, x), f.bind(1)(x), Reflect.construct(Object, [], f)];`,
  "a proxy as a list": `const list = spy([1, 2]); const main = (x) => [list.map((n) => n + x), Array.from(list), Math.max.apply(null, list), Reflect.apply(Math.max, null, list)];`,
  "proxies in a table": `const table = { 0: spy(() => 0), 1: spy({}), a: () => 1 }, map = new Map([[1, table[0]]]); const main = (x) => [map.get(x)?.(), table[x]?.name];`,
  "a proxy as a method": `class A { g() { return 1; } } A.prototype.f = spy(() => 1); function main(x) { const a = new A(); a.h = a.f; return [a.g(), a.f(), a.h()]; }`,
  "a revoked proxy": `const { proxy, revoke } = Proxy.revocable(() => {}, {}); revoke(); const box = { proxy }, same = (f) => f; const main = (x) => (x ? typeof same(box.proxy) : box.proxy());`,
  "array methods on other things": `class List extends Array {} const { map, filter, forEach } = []; const like = { get length() { return log(2); }, 1: "b" };
    const main = (x) => [List.of(1, x).map((n) => [n]), map.call(like, log), filter.call(new Uint8Array(2), log), forEach.call("ab", log), Array.from(like, log), Array.from.call(List, [x]), [].reduce(log)];`,
  "bad lists of arguments": `const f = (...args) => args; const main = (x) => (x === 2 ? Reflect.construct(f, []) : x ? f.apply(null, x) : Reflect.apply(f, null, x));`,
  "classes that are misused": `class A { constructor() { this.target = new.target.name; } } class B extends A { constructor(x) { if (x) super(); if (x === 2) return 1; } }
    const main = (x) => [Reflect.construct(A, [], B), new (A.bind())(), x === "a" ? A() : new B(x)];`,
  "collections that change while they are walked": `const map = new Map([[1, 1]]); function main(x) { const set = new Set([x]); set.forEach((n) => set.size < 3 && set.add([n])); map.forEach(function (...args) { log([this, args]); }, x); return set; }`,
  "a call of itself, from outside": `const again = unmarked((x) => main(x)); function main(x) { return x > 0 ? [x, again(x - 1)] : /(in)/.test("in"); }`,
  "recursion deeper than it follows": `const down = (n) => (n > 0 ? down(n - 1) + 1 : 0); const main = (x, y) => down(x === 2 ? 30 * y : 1);`,
};

test.each(Object.entries(PROGRAMS))("%s", async (_name, source) => {
  expect((await compareEveryWay(HELPERS + source, INPUTS)).unfolded).toBeGreaterThan(0);
});
