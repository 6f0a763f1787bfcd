// Random modules that share objects in many ways, change some of them, and read one with `run.atBuild`.
import { seededRandom } from "../support/random.js";

/** Every object is a node, `{ n, kids }`, so that any of these fits anywhere. */
export const OTHERS = {
  "tools.js": `export const bump = (node) => node.n++, same = (node) => node, size = (node) => node.kids.length;
    export const each = (nodes, visit) => { for (const node of nodes) visit(node); };`,
  "store.js": `let kept = { n: 0, kids: [] };
    export const keep = (node) => { kept = node; }, fetchKept = () => kept;`,
  "settings.js": `const { env } = process;
    export const level = Number(env.LEVEL ?? 0), now = () => Date.now() % 1000;`,
};

/** What the running program has in place of the build's globals. */
export const AT_RUN_TIME = {
  process: { env: { LEVEL: "7" }, argv: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0] },
  Date: { now: () => -3 },
  Math: { __proto__: Math, random: () => 2 },
  window: { width: 5 },
};

const LATE = [
  "level",
  "now()",
  "late()",
  "Number(process.env.LEVEL ?? 0)",
  "Math.random()",
  '(typeof window === "undefined" ? 0 : 1)',
  "(() => { try { return now() } catch { return 0 } })()",
];

/** Each gets a node, a fresh name and a call that reads some node. It gives what the module exports. */
const CALLS = [
  (a, v, read) => [`const ${v} = () => ${read};`, `${v}()`],
  (a, v, read) => [`const ${v} = []; for (const i of [1, 2]) ${v}.push(${read});`, v],
  (a, v, read) => [`let ${v}; if (${a}.n) { ${a}.n++; ${v} = ${read}; }`, v],
  (a, v, read) => [`const ${v} = [${a}.n++, ${read}, ${a}.n++];`, v],
  (a, v) => [`const ${v} = run.atBuild(bumper(${a})); ${v}();`, `${v}()`],
  (a, v) => [`const ${v} = run.atBuild(reader(${a}));`, `${v}()`],
  (a, v) => [`const ${v} = run.atBuild(bracket(${a}.n++));`, v],
  (a, v) => [`const ${v} = run.atBuild(((x) => bracket(x.kids.length + x.n))(${a}));`, v],
];

const PRELUDE = `import { bump, each, same, size } from "./tools.js";
import { fetchKept, keep } from "./store.js";
import { level, now } from "./settings.js";
const make = (n) => ({ n, kids: [] }), late = () => process.argv.length;
const bumper = (x) => bracket(() => ++x.n), reader = (x) => bracket(() => x.n);`;

/** Expressions that give a node, from others. */
const ROUTES = [
  (a) => `[${a}].at(-1)`,
  (a) => `[${a}].find((x) => x)`,
  (a) => `(${a}.kids[0] ?? ${a})`,
  (a) => `({ k: ${a} }).k`,
  (a) => `({ ...{ k: ${a} } }).k`,
  (a) => `Object.values({ k: ${a} })[0]`,
  (a) => `Object.entries({ k: ${a} })[0][1]`,
  (a) => `Object.fromEntries([["k", ${a}]]).k`,
  (a) => `Object.assign({}, { k: ${a} }).k`,
  (a) => `new Map([[1, ${a}]]).get(1)`,
  (a) => `[...new Map().set(1, ${a})][0][1]`,
  (a) => `new Map([[1, ${a}]]).entries().next().value[1]`,
  (a) => `[...new Set([${a}])][0]`,
  (a) => `Array.from([${a}], (x) => x)[0]`,
  (a) => `[[${a}]].flat()[0]`,
  (a) => `[${a}].flatMap((x) => [x]).pop()`,
  (a) => `[].concat(${a})[0]`,
  (a) => `((x = ${a}) => x)()`,
  (a) => `(({ k: [x] }) => x)({ k: [${a}] })`,
  (a) => `((...xs) => xs[0])(...[${a}])`,
  (a) => `(function () { return this.k }).call({ k: ${a} })`,
  (a) => `({ get k() { return ${a} } }).k`,
  (a) =>
    `new (class { #k; constructor(k) { this.#k = k } open() { return this.#k } })(${a}).open()`,
  (a) => `(function* () { yield ${a} })().next().value`,
  (a) => `((_, x) => x)\`\${${a}}\``,
  (a) => `Reflect.get({ k: ${a} }, "k")`,
  (a) => `same(${a})`,
  (a) => `({ ...${a} })`,
  (a) => `structuredClone(${a})`,
  (a, b) => `(${a}.n % 2 ? ${a} : ${b})`,
  (a, b) => `[${a}, ${b}].reduce((x, y) => (x.n > y.n ? x : y))`,
  (a, b) => `[${a}, ${b}].sort((x, y) => x.n - y.n)[0]`,
];

/** Each gets two nodes, a fresh name and a number. Those that start with `const` or `let` add a node. */
const STATEMENTS = [
  (a, b, v, n) => `const ${v} = make(${n});`,
  (a, b, v, n) => `const ${v} = { n: ${n}, kids: [] };`,
  (a, b, v, n) => `const ${v} = { n: ${n}, kids: [${a}] };`,
  (a, b, v) => `const ${v} = ${a};`,
  (a, b, v) => `let ${v} = ${a}; ${v} = ${b};`,
  (a, b, v) => `const { kids: [${v} = ${b}] } = ${a};`,
  (a, b, v, n) => `${a}.n += ${n};`,
  (a, b) => `${a}.n += ${b}.n;`,
  (a, b, v, n) => `${a}.kids.push(make(${n}));`,
  (a, b) => `${a}.kids.unshift(${b});`,
  (a, b) => `${a}.kids = ${b}.kids;`,
  (a, b, v) => `var ${v} = ${a}.kids.pop();`,
  (a, b, v, n) => `[${a}.n] = [${n}];`,
  (a, b, v, n) => `Object.assign(${a}, { n: ${n} });`,
  (a, b) => `for (const x of [${a}, ${b}]) x.n++;`,
  (a) => `${a}.kids.forEach((x) => x.n++);`,
  (a, b) => `if (${a}.n > 3) ${b}.n *= 2;`,
  (a, b, v) => `function ${v}(x) { return x.n++ } var ${v}r = ${v}(${a});`,
  (a, b, v) => `var ${v} = ((x) => () => x.n++)(${a}); ${v}();`,
  (a, b, v) =>
    `var ${v} = { get k() { return ${a}.n++ }, set k(x) { x.n++ } }; ${v}.k; ${v}.k = ${b};`,
  (a, b, v) => `class ${v} { static k = ${a}.n++; k = ${b}.n++ } new ${v}();`,
  (a, b, v) =>
    `var ${v} = (function* (x) { for (;;) yield x.n++ })(${a}); ${b}.n += ${v}.next().value;`,
  (a) => `await (async (x) => { await 0; x.n++ })(${a});`,
  (a) => `bump(${a});`,
  (a, b, v) =>
    `var [${v}, ${v}s] = ((x) => [() => x, (y) => (x = y)])(${a}); ${v}s(${b}); ${v}().n++;`,
  (a, b) => `each([${a}, ${b}], (x) => x.n++);`,
  (a) => `keep(${a});`,
  () => `fetchKept().n++;`,
  (a, b, v) => `var ${v} = size(${a});`,
  (a) => `String(${a}.n);`,
  (a, b, v) => `{ const ${v} = Object.freeze({ k: ${a} }); ${v}.k.n++; }`,
  () => `String(level + late());`,
];

/** With `hasLateChange`, one statement changes a node by a value that exists only at run time. */
export function randomModule(seed, { hasLateChange, hasOtherCalls }) {
  const random = seededRandom(Math.imul(seed, 0x9e3779b1));
  const below = (limit) => Math.floor(random() * limit);
  const pick = (list) => list[below(list.length)];
  const names = ["a", "b"];
  const node = (depth = below(3)) =>
    depth ? pick(ROUTES)(node(depth - 1), pick(names)) : pick(names);
  const read = () => {
    const name = pick(names);
    return `run.atBuild(lift([${name}.n, ...${name}.kids.map(({ n }) => n)].join()))`;
  };

  const lines = [PRELUDE, "const a = { n: 1, kids: [] }, b = { n: 2, kids: [] };"];
  const results = ["first"];
  const length = 3 + below(8);
  const [middle, lateAt] = [below(length), below(length)];
  for (let index = 0; index < length; index++) {
    if (index === middle) lines.push(`const first = ${read()};`);
    if (hasLateChange && index === lateAt) lines.push(`[${node()}].at(0).n += ${pick(LATE)};`);
    if (hasOtherCalls && !below(4)) {
      const [line, result] = pick(CALLS)(node(), `c${index}`, read());
      lines.push(line);
      results.push(result);
    }
    const line = pick(STATEMENTS)(node(), node(), `v${index}`, 1 + below(9));
    if (/^(const|let) /.test(line)) names.push(`v${index}`);
    lines.push(line);
  }
  // What the program reads for itself shows a statement that was wrongly removed.
  return `${lines.join("\n")}\nconst last = ${read()};\nexport const value = [last, ${results}, ${pick(names)}.n];`;
}
