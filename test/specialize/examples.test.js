// The option `examples`: only the paths that they take are compiled, and every other input is still right.
import { bracket, run } from "staged-js";
import { compare, compareByForce, specialize } from "./support.js";

const SCHEMA = `const text = { check: (v, issues) => void (typeof v === "string" || issues.push("no text")) };
  const count = { check: (v, issues) => void (v >= 0 || issues.push("no count")) };
  const list = (item) => ({ check(v, issues) { for (const one of v) item.check(one, issues); } });
  const union = (table) => ({ check: (v, issues) => table.get(v.kind).check(v, issues) });
  const record = (fields, optional) => ({ check(v, issues) {
    for (const key in fields) { if (key in v) fields[key].check(v[key], issues); else if (key !== optional) issues.push("no " + key); } } });
  const payment = union(new Map([["card", record({ last: text })], ["bank", record({ iban: text })], ["cash", record({ coins: count })]]));
  const order = record({ id: text, items: list(count), payment, note: text }, "note");
  function main(x) { const issues = []; order.check(x, issues); return issues.length ? issues : "valid"; }`;

const order = (more) => ({ id: "a", items: [1, 2], payment: { kind: "card", last: "1" }, ...more });
const USUAL = () => [
  [order()],
  [order({ note: "n", items: [], payment: { kind: "bank", iban: "2" } })],
  [order({ items: [3] })],
];
const ALL = () => [
  ...USUAL(),
  ...[
    { id: 1 },
    { items: [1, -1] },
    { items: new Set([1]) },
    { payment: { kind: "cash", coins: -1 } },
    { payment: {} },
    { note: 5 },
  ].map((more) => [order(more)]),
  [{}],
  [null],
];

test("the paths of no example are exits, and the others unfold", async () => {
  const { text, work, trace, explanation } = await compare(SCHEMA, ALL, { examples: USUAL() });
  expect(trace).toEqual(
    expect.arrayContaining(["'valid'", "[ 'no text' ]", "[ 'no count' ]", "throws TypeError"]),
  );
  expect(work).not.toMatch(/no |issues|coins|check/);
  expect(text).toMatch(/\.last\b[^]*\.iban|\.iban[^]*\.last\b/);
  expect(explanation.map(({ kind }) => kind)).toEqual(["loop"]);
});

test("whichever exit is taken", async () => {
  expect(await compareByForce(SCHEMA, USUAL, { examples: USUAL() })).toBeGreaterThan(500);
});

test("one test of the source is told apart by where it runs", async () => {
  const { text } = await compare(SCHEMA, ALL, { examples: USUAL() });
  expect(text).toMatch(/if \(!\("id" in x\)\) return exits/);
  expect(text).not.toMatch(/"note" in x\)+ return exits/);
});

test("the callees that they meet unfold", async () => {
  const source = `const table = { add: (x) => x + 1, double: (x) => x * 2, negate: (x) => -x }; const main = (x, y) => table[y](x);`;
  const inputs = () => ["add", "double", "negate", "none"].map((key) => [5, key]);
  const { work } = await compare(source, inputs, { examples: inputs().slice(0, 2) });
  expect(work).toMatch(/x \+ 1[^]*x \* 2|x \* 2[^]*x \+ 1/);
  expect(work).not.toContain("-x");
});

test("an iterable that is no array unfolds if an example has one", async () => {
  const source = `function main(x) { let sum = 0; for (const v of x) sum += v * (1 + 1); return sum; }`;
  const inputs = () => [[new Set([1, 2])], [[3]], ["45"]];
  expect((await compare(source, inputs, { examples: inputs().slice(0, 1) })).work).toMatch(
    /\.done[^]*\* 2/,
  );
});

test("a recursion over the input is compiled for what they meet at any depth", async () => {
  const source = `const size = (t) => (t === null ? 0 : typeof t === "string" ? log(t) : 1 + size(t.next)); const main = (x) => size(x);`;
  const inputs = () => [[{ next: { next: null } }], [{ next: "end" }], [null]];
  const { work } = await compare(source, inputs, { examples: inputs().slice(0, 1) });
  expect(work).toContain("const size");
  expect(work).not.toContain("log");
});

test("running them has no effect, on them or on anything else", () => {
  const effects = [];
  const state = { calls: 0 };
  const unmarked = () => effects.push("call");
  const watched = {
    get k() {
      return effects.push("getter");
    },
  };
  const proxy = new Proxy({}, new Proxy({}, { get: (_, trap) => void effects.push(trap) }));
  const examples = [[{ list: [] }], [watched], [proxy], []];
  const code = specialize(
    bracket((x) => (state.calls++, x.list?.push(1), (x.seen = true), unmarked(), x.k ? 1 : 2)),
    { examples },
  );
  expect([effects, state, examples[0]]).toEqual([[], { calls: 0 }, [{ list: [] }]]);
  expect(run(code)({ k: true })).toBe(1);
});

test("an example that throws, or never ends, does no harm", async () => {
  const source = `function main(x) { while (x === "endless"); return x.length + (1 + 1); }`;
  const { work } = await compare(source, () => [["a"], [null]], {
    examples: [["endless"], [null], ["b"]],
  });
  expect(work).toContain("+ 2");
});

test.each([[5], [[1, 2]], [[{ age: 1 }]]])("%j is refused", (examples) => {
  expect(() =>
    specialize(
      bracket((x) => x + 1),
      { examples },
    ),
  ).toThrow("an array of argument lists");
});

test("code that is no function is refused", () => {
  expect(() => specialize(bracket([1 + 1]), { examples: [[]] })).toThrow(
    "needs code for a function",
  );
});

test("the option `checked` is gone, and says so", () => {
  expect(() => specialize(bracket(1 + 1), { checked: true })).toThrow('no option "checked"');
});
