// A guess at a late value unfolds its calls, and a wrong one changes nothing.
import { compareEveryWay } from "./compare-ticks.js";

/** The second argument asks for a change of the early data, once the guesses have been used. */
const inputsOf =
  (...keys) =>
  () =>
    [0, 0, 1, 0, 2, 0].flatMap((change) => keys.map((key, at) => [key, at ? 0 : change]));

const KEYS = inputsOf("a", "b", "c", "toString");
const NUMBERS = inputsOf(0, 1, -0, 2);

const BOX = `class Box { constructor(n) { this.n = n; } get() { return this.n; } twice() { return this.get() + this.get(); } }`;

const UNFOLDED = [
  [
    "a table whose entries are replaced",
    `const table = { a: (n) => n + 1, b: (n) => n * 2 };
    const change = (y) => { if (y === 1) table.a = table.b; if (y === 2) table.c = () => "new"; };
    function main(x, y) { if (y) late(change)(y); return table[x]?.(3); }`,
    KEYS,
  ],
  [
    "an entry that becomes a getter",
    `const table = { a: () => 1, b: () => 2 }, { a } = table;
    const change = (y) => Object.defineProperty(table, "a", { get: () => log(y === 1 ? a : () => 3) });
    function main(x, y) { if (y) late(change)(y); return table[x]?.(); }`,
    KEYS,
  ],
  [
    "a map whose entries come and go",
    `const map = new Map([["a", { f: () => 1 }], ["b", { f: () => 2 }]]);
    const change = (y) => (y === 1 ? map.delete("a") : (map.set("c", map.get("b")).get("b").f = () => 3));
    function main(x, y) { if (y) late(change)(y); return map.get(x)?.f(); }`,
    KEYS,
  ],
  [
    "a list of records",
    `const list = [{ f: (x) => x }, { f: (x) => 1 / x }];
    const change = (y) => (y === 1 ? list.reverse() : list.push({ f: () => "new" }));
    function main(x, y) { if (y) late(change)(y); return list[x].f(x); }`,
    NUMBERS,
  ],
  [
    "a method that becomes a getter",
    `${BOX} const { get } = Box.prototype;
    const change = (y) => Object.defineProperty(Box.prototype, "get", { get() { log(this); return y === 1 ? get : () => 5; } });
    function main(x, y) { if (y) late(change)(y); return new Box(x).twice(); }`,
    NUMBERS,
  ],
  [
    "a field that gets a setter",
    `${BOX} const change = (y) => Object.defineProperty(Box.prototype, "n", y === 1 ? { set(n) { log([this, n]); }, get: () => log(4), configurable: true } : { value: 6 });
    function main(x, y) { if (y) late(change)(y); return new Box(x).twice(); }`,
    NUMBERS,
  ],
];

const OTHERS = [
  [
    "entries that only Object.is tells apart",
    `const list = [0, -0, NaN], names = { 0: () => "zero", NaN: () => "none" };
    function main(x, y) { if (y) late(list).reverse(); const n = list[x]; return [names[n](), 1 / n, new Map([[0, 1]]).get(n), n]; }`,
    NUMBERS,
  ],
  [
    "a key that is converted once",
    `const table = { a: () => 1, b: () => 2 }; const main = (x) => table[late({ toString: () => log(x) })]();`,
    KEYS,
  ],
  [
    "an entry that is written through its guess",
    `const a = { n: 0 }, table = { a, b: { n: 5 }, c: a }; function main(x) { const before = a.n; table[x].n++; return [before, a.n, table[x] === a]; }`,
    KEYS,
  ],
  [
    "a table that the call changes",
    `const table = { a: () => 1, b: () => 2 }; function main(x, y) { const old = table[x]; if (y) table[x] = () => y; return [old(), table[x]()]; }`,
    KEYS,
  ],
  [
    "an instance that other code changes",
    `${BOX} const first = { f: () => 1 }, touch = late((box, y) => { if (y === 1) box.n = { f: () => 2 }; if (y === 2) box.get = () => ({ f: () => 3 }); });
    function main(x, y) { const box = new Box(first); touch(box, y); return [box.get().f(), box]; }`,
    NUMBERS,
  ],
  [
    "a field that holds either zero",
    `${BOX} const touch = late((box, x) => { box.n = x; }); function main(x) { const box = new Box(0); touch(box, x); return 1 / box.get(); }`,
    NUMBERS,
  ],
  [
    "instances in a cycle, and their identity",
    `${BOX} function main(x) { const a = new Box(x), b = new Box(a); a.n = x ? b : a; return [b.get().get() === b, a === b, a instanceof Box, a.constructor === Box, Object.create(Box.prototype), a]; }`,
    NUMBERS,
  ],
  [
    "a constructor whose prototype is replaced",
    `function Point(x) { this.x = x; } Point.prototype.f = function () { return this.x; };
    const change = late((y) => { Point.prototype = y === 1 ? { f: () => "new" } : 5; });
    function main(x, y) { const old = new Point(x); if (y) change(y); return [old.f(), new Point(x).f?.()]; }`,
    NUMBERS,
  ],
  [
    "a type that examples have shown",
    `const main = (x) => (typeof x === "number" ? x + 1 : typeof x === "object" ? x?.a : typeof x);`,
    inputsOf(1, 2, null, { a: 1 }, "s", undefined),
  ],
];

describe.each([
  ["allocated", false],
  ["virtual", true],
])("with instances %s", (_name, keepsInstancesVirtual) => {
  const having = (rows) =>
    rows.filter(([, source]) => !keepsInstancesVirtual || /new [BP]/.test(source));

  test.each(having(UNFOLDED))("unfolds %s", async (_name, source, inputs) => {
    const explanation = await compareEveryWay(source, inputs, { keepsInstancesVirtual });
    expect(explanation.unfolded).toBeGreaterThan(2);
  });

  test.each(having(OTHERS))("is right for %s", async (_name, source, inputs) => {
    const explanation = await compareEveryWay(source, inputs, { keepsInstancesVirtual });
    expect(explanation.unfolded).toBeGreaterThan(0);
  });
});
