// Getters, defined properties, weak maps, `bind`, `sort` and searches, on what the call makes.
import { shareUnfolded } from "./compare-random.js";
import { compareEveryWay } from "./compare-ticks.js";
import { programWithDefinitions } from "./random-definitions.js";

const INPUTS = () => [1, 0, -0, 2, "a", null].map((x) => [x, 7]);

const ALL = `const all = late((o) => [Reflect.ownKeys(o), Object.getOwnPropertyDescriptors(o)]);`;

const UNFOLDED = {
  "a getter, each time that it is read": `function main(x) { let n = 0; const o = { x, get a() { return log([n++, this.x]); } }; const { a } = o; o.x = 5; return [a, o.a, "a" in o]; }`,
  "defined values": `function main(x) { const o = Object.defineProperty({ a: 1 }, "b", { value: x, writable: true }); o.b += 1; return [o.b, Object.keys(o), o.propertyIsEnumerable("b"), Object.hasOwn(o, "b")]; }`,
  "several definitions": `function main(x) { const o = Object.defineProperties({}, { b: { value: x, enumerable: 1 }, 1: { get: () => x, enumerable: true }, c: {} }); return [o.b, o[1], o.c, Object.keys(o)]; }`,
  "an early weak map": `const seen = new WeakMap(); function main(x) { const [a, b] = [{}, {}]; seen.set(a, x); return [seen.get(a), seen.has(a), seen.get(b), seen.has(b), Object.keys(a)]; }`,
  "a weak map that the call makes": `const key = {}; function main(x) { const map = new WeakMap(), a = []; map.set(a, x).set(key, 1).set(a, [x]); return [map.get(a), map.get(key), map.get({}), map.has(map)]; }`,
  bind: `function main(x) { const f = function (a, b) { return [this, a, b]; }; return f.bind(x, 1)(2); }`,
  sort: `const main = (x) => [["b", "a", "B", "10", "9", ""].sort(), [x].sort()];`,
  "replace with a callback": `const main = (x) => "a1b22".replace(/(\\d)(x)?/g, (...args) => log([x, ...args]).length);`,
  "back references": `const main = (x) => ["aabccc".match(/(\\w)\\1*/g), "'a' ''".replace(/(')\\1/, () => x)];`,
};

const OTHERS = {
  "the order and attributes of one that gets out": `${ALL} const s = Symbol("s");
    function main(x) { const o = { b: 1, get a() { return x; }, 2: x, [s]: 1 }; Object.defineProperty(o, "c", { value: x }); o.d = 1; o[0] = 2; delete o.b; o.b = 3; return all(o); }`,
  "a key that a literal gives twice": `${ALL} const main = (x) => [{ a: 1, b: 2, get a() { return x; } }, { get a() { return 1; }, b: 2, a: x }, { get a() { return 1; }, set a(v) {} }, { get a() { return 1; }, ...{ a: x } }].map(all);`,
  "a getter called __proto__": `${ALL} const main = (x) => [{ get __proto__() { return x; } }, { get a() { return 1; }, __proto__: null }, Object.defineProperty({}, "__proto__", { value: x, enumerable: true, writable: true, configurable: true })].map(all);`,
  "the names of getters": `${ALL} const s = Symbol("s"), k = "k"; const main = (x) => all({ get [s]() { return 1; }, get [k]() { return 1; }, get [x]() { return 1; }, get 1e3() { return 1; }, get ["a"]() { return 1; } });`,
  "stores and deletions that are refused": `function main(x) { const o = Object.defineProperty({ get a() { return 1; } }, "b", { value: 1 }); if (x === 1) o.a = 2; if (x === 2) o.b = 2; if (x === 0) delete o.b; if (x === "a") Object.create(o).b = 3; delete o.a; return o; }`,
  "a definition that is refused": `function main(x) { const o = Object.defineProperty({}, "a", { value: 0 }); Object.defineProperty(o, "a", { value: x }); return Object.defineProperty(o, "b", { get: x, value: 1 }); }`,
  "definitions of which the last is bad": `${ALL} function main(x) { const o = {}; try { Object.defineProperties(o, { a: { value: 1 }, b: { get: x } }); } catch (e) { log(e.name); } return all(o); }`,
  "a descriptor that is a target too": `${ALL} function main(x) { const d = { value: x }; Object.defineProperty(d, "enumerable", d); const e = { a: { value: x } }; Object.defineProperties(e, e); return [all(d), all(e)]; }`,
  "copies, which read each getter once": `function main(x) { const o = Object.defineProperty({ get a() { delete this.b; return log(x); }, b: 1, c: 2 }, "d", { value: 1 }); const { c, ...rest } = o; for (const key in o) log(key); return [{ ...o }, rest, Object.assign({}, o), Object.entries(o), Object.values(o), JSON.stringify(o)]; }`,
  "an inherited getter, and a hidden key that shadows": `function main(x) { const heir = Object.create({ get a() { return this.b; }, c: 1 }); heir.b = x; Object.defineProperty(heir, "c", { value: 2 }); for (const key in heir) log(key); return [heir.a, Reflect.get({ get a() { return this; } }, "a", x)]; }`,
  "getters that conversions meet": `function main(x) { const o = { get valueOf() { log("read"); return () => x; }, get [Symbol.toStringTag]() { return "T"; }, get length() { return log(1); }, get 0() { return x; } }; return [o + 1, Object.prototype.toString.call(o), Array.from(o), Math.max.apply(null, o)]; }`,
  "paths that define differently": `${ALL} function main(x) { const o = {}; if (x) Object.defineProperty(o, "a", { value: 1 }); else o.a = 1; const p = x ? { get a() { return 1; } } : { a: () => 1 }; return [all(o), Object.keys(o), p.a]; }`,
  "a loop and a recursion that carry one": `${ALL} const down = (n, o) => (n > 0 ? down(n - 1, o) : [o.a, Object.keys(o)]);
    function main(x) { let o = { a: 0 }; for (let i = 0; i < x; i++) o = Object.defineProperty({}, "a", { value: o.a + 1 }); return [all(o), down(x, { get a() { return log(x); } }), down(x, { a: () => 1 })]; }`,
  cycles: `const seen = new WeakMap(); function main(x) { const o = { get self() { return o; } }, map = new WeakMap(), f = (() => o).bind(o); Object.defineProperty(o, "again", { value: o }); o.f = f; o.map = map; map.set(o, map); seen.set(o, o); const real = late(o); log(o); return [real.self === o, real.again === o, real.f() === o, real.map.get(real) === map, seen.get(real) === o]; }`,
  "a key that gets out after its entry is made": `const seen = new WeakMap(); let last = {}; function main(x) { const old = last, key = {}, value = { x }; seen.set(key, value); value.y = 1; if (x) last = key; return [seen.get(old), { ...key }, seen.get({ ...key }), seen.has(Object.create(key)), seen.delete(key), seen.has(key)]; }`,
  "a weak map that gets out before its key": `function main(x) { const map = new WeakMap(), key = {}; map.set(key, x); log(map); const other = x ? key : {}; return [map.get(key), map.get(other), map.has(x), map.set(x, 1)]; }`,
  "a weak map whose key gets out": `function main(x) { const map = new WeakMap(), key = {}, other = {}; map.set(key, x); log(key); return [map.get(key), map.get(other), map.get(late(key))]; }`,
  "a bound function whose target is renamed": `function main(x) { function f(a, b) {} const g = f.bind(null, x); Object.defineProperty(f, "name", { value: "other" }); Object.setPrototypeOf(f, null); return [g.name, g.length, g, g.bind().name]; }`,
  "a bound constructor": `function main(x) { function F(a) { this.a = a; } const G = F.bind(null, x), H = (async () => {}).bind(); return [new G(), new G() instanceof G, typeof G, G === G, Object.getPrototypeOf(H) === Function.prototype]; }`,
  "sorts that are not of strings": `const main = (x) => [[10, 9, 1].sort(), ["b", undefined, , "a"].sort(), [,].sort(), ["b", x, "a"].sort(), ["a", "b"].sort(() => -1), ["a"].sort(x)];`,
  "the last match, in a callback and after it": `function main(x) { /(z)/.test("z"); const text = "a1b2".replace(/(\\d)/g, () => { log([RegExp.$1, RegExp.leftContext]); if (x) /(q)/.test("q"); return "$&"; }); log(RegExp.$1); "xy".match(/(.)/g); return [text, RegExp.$1, RegExp.input]; }`,
  "empty, sticky and named matches": `const main = (x) => [/(?:)/g, /(?:)/gu, /a/y, /a/gy, /b/y, /(?<n>a)/g, /z/g, /$/gm].map((pattern) => ["aa😀a".replace(pattern, (...args) => log(args).length), pattern.lastIndex, "aa😀a".match(pattern), pattern.lastIndex, RegExp.rightContext]);`,
  "a pattern with a position": `function main(x) { const [a, b] = [/a/g, /a/y]; a.lastIndex = b.lastIndex = 1; return ["aba".replace(a, () => a.lastIndex), a.lastIndex, "baa".replace(b, () => b.lastIndex), b.lastIndex]; }`,
  "an early pattern that changes": `const pattern = /\\d/g; const change = late((x) => { if (x === 2) pattern.compile("[a-z]", "g"); if (x === "a") pattern.exec = () => log(null); if (x === null) delete pattern.exec; pattern.lastIndex = x ? 3 : { valueOf: () => log(0) }; });
    function main(x) { const result = ["a1b2c3".replace(pattern, (m) => m + pattern.lastIndex), "a1b2c3".match(pattern)]; change(x); return result; }`,
  "an early pattern that is frozen later": `const pattern = /\\d/g; function main(x) { if (x === 2) Object.freeze(late(pattern)); /(z)/.test("z"); try { return "123".replace(pattern, log); } catch (e) { return [e.name, RegExp.$1]; } }`,
  "a callback whose result is converted": `const main = (x) => "ab".replace(/./g, (m) => (x === 2 ? Symbol() : { toString: () => log(m), valueOf: () => 1 }));`,
};

test.each(Object.entries(UNFOLDED))("unfolds %s", async (_name, source) => {
  const { left, unfolded } = await compareEveryWay(source, INPUTS);
  expect(left).toEqual([]);
  expect(unfolded).toBeGreaterThan(0);
});

test.each(Object.entries(OTHERS))("is right for %s", async (_name, source) => {
  expect((await compareEveryWay(source, INPUTS)).unfolded).toBeGreaterThan(0);
});

test.each([
  ["while their early data is changed", "1-4", { meddling: 0.2 }],
  ["while they learn", "5-6", { pace: 1000, calls: 20, keepsInstancesVirtual: false }],
])("random programs, %s", async (_name, range, options) => {
  const program = programWithDefinitions;
  expect(await shareUnfolded(range, { program, ...options })).toBeGreaterThan(0.7);
});
