// Ways in which published libraries are written. Each must unfold with no examples and no calls.
import { compare } from "./support.js";

const RECORDS = () => [
  [{ a: 1, b: 2, kind: "one" }],
  [{ a: "s", b: 0, kind: "two" }],
  [{ kind: "toString" }],
  [null],
];

/** The pattern matches what would be left of the interpreter. */
test.each([
  [
    "a context with a getter",
    `const check = (v, context) => context.size || context.add(v);
     function main(x) { const found = []; check(x.a, { add: (v) => found.push(v), get size() { return found.length; } }); return found; }`,
    /size|add/,
  ],
  [
    "an async interpreter",
    `const tree = { left: { key: "a" }, right: { key: "b" } };
     const walk = async (node, x) => (node.key ? x[node.key] : (await walk(node.left, x)) + (await walk(node.right, x)));
     const main = (x) => walk(tree, x);`,
    /\.key|\.left|walk\$/,
  ],
  [
    "a chain of promises",
    `const keys = ["a", "b"];
     const main = (x) => keys.reduce((sum, key) => sum.then((total) => total + x[key]), Promise.resolve(0));`,
    /keys|reduce|\[key/,
  ],
  [
    "a walk by generators",
    `const page = ["<", [{ key: "a" }, "|"], { key: "b" }];
     function* parts(node, x) { if (Array.isArray(node)) for (const child of node) yield* parts(child, x); else yield node.key ? x[node.key] : node; }
     const main = (x) => [...parts(page, x)].join("");`,
    /next|Generator|for /,
  ],
  [
    "a bound private method",
    `class Engine { #factor = 3; #run(key, x) { return x[key] * this.#factor; } compile(key) { return this.#run.bind(this, key); } }
     const compiled = new Engine().compile("a"); const main = (x) => compiled(x);`,
    /compiled|apply/,
  ],
  [
    "hidden state that is defined on the result",
    `const names = ["a", "b"];
     function main(x) { const out = Object.defineProperties({}, { at: { value: 0, writable: true } }); for (const name of names) out[name] = x[name] + out.at++; return out.a + out.b; }`,
    /define|\.at/,
  ],
  [
    "a fluent chain",
    `class Choice { constructor(x, result) { this.x = x; this.result = result; } on(kind, pick) { return this.result === undefined && this.x.kind === kind ? new Choice(this.x, pick(this.x)) : this; } }
     const main = (x) => new Choice(x).on("one", (v) => v.a).on("two", (v) => v.b).result;`,
    /\.on\(|apply|pick/,
  ],
  [
    "a late key into a small object",
    `const handlers = { one: (x) => x.a, two: (x) => x.b }; const main = (x) => (handlers[x.kind] ?? String)(x);`,
    /\)\(x\)|value\d*\(x\)/,
  ],
  [
    "a late key into a small map",
    `const rules = new Map([["one", [(x) => x.a > 0]], ["two", [(x) => x.b > 0]]]); const main = (x) => (rules.get(x.kind) ?? []).some((rule) => rule(x));`,
    /some|for |while/,
  ],
  [
    "a receiver that is new or given",
    `class Pair { constructor(x) { this.x = x; } format(text) { return text.replace(/a|b/g, (key) => this.x[key]); } }
     const main = (x) => (x instanceof Pair ? x.x : new Pair(x)).format("a-b");`,
    /replace|format\(/,
  ],
  [
    "a memo by the call's own context",
    `const memo = new WeakMap(), keys = ["a", "b"];
     function keysFor(context) { let known = memo.get(context); if (!known) memo.set(context, (known = new WeakMap())); if (!known.has(keys)) known.set(keys, keys.slice()); return known.get(keys); }
     function main(x) { const context = { x }; return keysFor(context).concat(keysFor(context)).map((key) => context.x[key]); }`,
    /memo|WeakMap|map/,
  ],
  [
    "scratch state in the nodes",
    `const nodes = ["a", "b"].map((key) => ({ key, holds: false, feed(x) { this.holds = x[this.key] > 0; } }));
     const main = (x) => nodes.every((node) => (node.feed(x), node.holds));`,
    /feed|every|\.key/,
  ],
  [
    "a walk along a path that may meet arrays",
    `const walk = (value, keys) => (!keys.length ? value : Array.isArray(value) ? value.map((item) => walk(item, keys.slice(0))) : walk(value?.[keys[0]], keys.slice(1)));
     const main = (x) => walk(x, "kind.length".split("."));`,
    /walk\$|split/,
  ],
])("%s", async (_name, source, leftover) => {
  const { work, explanation } = await compare(source, RECORDS);
  expect(work).not.toMatch(leftover);
  expect(explanation.unfolded).toBeGreaterThan(0);
  expect(explanation.filter(({ kind }) => kind === "call")).toEqual([]);
});
