// An object that a bracket persists is reached again at run time, or copied where no program could tell.
import { IMPORTS, program, project } from "../support/project.js";
import { bothWays } from "./agree.js";

const using = (generator, rest = "export const value = f;") => [
  `import * as G from "./g.js"; const f = run.atBuild(G.gen()); ${rest}`,
  { "g.js": IMPORTS + generator },
];

describe("a copy will do", () => {
  test.each([
    ["const T = { a: 1 }; export const gen = () => bracket((k) => T[k] + Object.keys(T));", "1a"],
    [
      'const T = new Set(); for (const k of "ab") T.add(k); export const gen = () => bracket((k) => T.has(k));',
      true,
    ],
    [
      'const T = new Map([["a", 1]]); export const size = () => T.size, gen = () => bracket((k) => T.get(k));',
      1,
    ],
    ["const T = { a: { n: 1 } }; export const gen = () => bracket((k) => T[k].n);", 1],
    ["const R = /a/; export const gen = () => bracket((k) => [R].some((r) => r.test(k)));", true],
    [
      "const T = Object.freeze([1]); export const all = () => T, gen = () => bracket(() => String(T));",
      "1",
    ],
    [
      "const T = [1]; export const add = () => T.push(2), gen = () => bracket(() => String($(lift(T))));",
      "1",
    ],
    [
      "const make = (T) => () => bracket((k) => T.get(k)); export const gen = make(new Map([['a', 1]]));",
      1,
    ],
    ["const code = ((T) => bracket((k) => T[k]))({ a: 1 }); export const gen = () => code;", 1],
    ["const T = Object.freeze({ a: 1 }); export const gen = () => bracket((k) => [T][0][k]);", 1],
    ["export const gen = () => { const seen = []; return bracket((k) => seen.push(k)); };", 1],
  ])("for %s", async (generator, result) => {
    const [source, files] = using(generator, 'export const value = f("a");');
    expect(await bothWays(source, files)).toEqual({ built: result, expected: result });
    expect(program(source, files).compile().code).not.toContain("g.js");
  });
});

describe("the object itself is used", () => {
  test.each([
    [
      "export const formats = new Map(), gen = () => bracket(() => formats.size);",
      "G.formats.set(1, 1)",
    ],
    [
      "export const all = { list: [] }, gen = () => ((list) => bracket(() => list.length))(all.list);",
      "G.all.list.push(1)",
    ],
    [
      "const list = []; export default { list }; export const gen = () => bracket(() => list.length);",
      "G.default.list.push(1)",
    ],
  ])("for %s", async (generator, change) => {
    const outcome = await bothWays(...using(generator, `${change}; export const value = f();`));
    expect(outcome).toEqual({ built: 1, expected: 1 });
  });

  test("each time that a call in a function runs", async () => {
    const source = `const all = { state: { n: 0 } }, count = (state) => bracket(++state.n);
      const next = () => run.atBuild(count(all.state)); export const value = [next(), next()];`;
    expect(await bothWays(source)).toEqual({ built: [1, 2], expected: [1, 2] });
  });

  test("if a persisted function can reach it", async () => {
    const source = `const all = { list: [] }, add = () => all.list.push(1);
      const gen = (list, change) => bracket(() => (change(), list.length));
      export const value = run.atBuild(gen(all.list, add))();`;
    expect(await bothWays(source)).toEqual({ built: 1, expected: 1 });
  });
});

describe("the build fails", () => {
  test.each([
    "const formats = new Map(); export const add = (k) => formats.set(k, 1), gen = () => bracket((k) => formats.has(k));",
    "const state = { n: 0 }; export const gen = () => bracket(() => ++state.n);",
    "const state = {}; export const gen = () => bracket((record) => record(state));",
    "const T = { list: [] }; export const list = () => T.list, gen = () => bracket(() => T.list.length);",
    "const items = new Set([{}]); export const first = () => [...items][0], gen = () => bracket((x) => items.has(x));",
    "const M = Object.freeze(new Map()); export const add = () => M.set(1, 1), gen = () => bracket(() => M.size);",
    "export const all = new Map([[1, []]]), gen = () => ((list) => bracket(() => list.length))(all.get(1));",
    "export const used = [], gen = () => (used.push(1), bracket(() => used.length));",
    "const make = (list) => ({ add: () => list.push(1), gen: () => bracket(() => list.length) }); export const { add, gen } = make([]);",
    "class R { #list = []; add() { this.#list.push(1) } code() { const list = this.#list; return bracket(() => list.length) } } export const r = new R(), gen = () => r.code();",
    "const make = (list) => new (class { add() { list.push(1) } gen() { return bracket(() => list.length) } })(); export const r = make([]), gen = () => r.gen();",
    // Each calling file would get a copy of its own.
    "const x = {}; export const gen = () => bracket(x);",
    "const x = {}; export const gen = () => bracket(() => ({ x }));",
    "const all = { x: {} }; export const gen = () => bracket(all.x);",
    "export const gen = ((x) => () => bracket(x))({});",
    "const code = ((x) => bracket(x))({}); export const gen = () => bracket([$(code)]);",
    "const lists = new WeakMap([[Object, []]]); export const add = () => lists.get(Object).push(1), gen = () => ((list) => bracket(() => list.length))(lists.get(Object));",
  ])("for %s", (generator) => {
    const { code, message } = program(...using(generator)).fail();
    expect([code, message]).toEqual([
      "shared-object",
      expect.stringContaining("in the bracket at g.js:2"),
    ]);
  });
});

/** A program beside a package, which was compiled before it was published. */
function withPackage(text, source, others) {
  const { code } = project({ "index.js": IMPORTS + text }).compile();
  return program(`import * as P from "pkg"; ${source}`, {
    "node_modules/pkg/index.js": code,
    ...others,
  });
}

describe("a package's private table", () => {
  const TABLE = 'new Map([["a", 1]])';
  const GEN = "() => bracket((k) => T.get(k))";
  const CALL = "export const f = run.atBuild(P.gen());";
  const inClosure = (other) =>
    `const make = (T) => ({ gen: ${GEN}, ${other} }); export const { gen, other } = make(${TABLE});`;

  test.each([
    `const T = ${TABLE}; export const gen = ${GEN}, size = () => T.size;`,
    `const T = ${TABLE}; export const gen = () => bracket((k) => { const n = T.get($(bracket(k))); return n; });`,
    `export const gen = () => { const T = new Map(); return bracket((k) => T.set(k, 1).size); };`,
    inClosure("other() { return T.size }"),
    inClosure("other: (c) => bracket.block(() => { $(c); if (T.has(1)) $(c); })"),
  ])("is copied in %s", (text) => {
    expect(withPackage(text, CALL).load().f("a")).toBe(1);
  });

  test.each([
    [`const T = ${TABLE}; export const gen = ${GEN}, add = (k) => T.set(k, 2);`, "variable `T`"],
    [`const T = ${TABLE}; export const gen = () => bracket(T);`, "variable `T`"],
    [`const T = ${TABLE}; export const gen = () => bracket((k) => T.set(k, 1));`, "variable `T`"],
    [inClosure("other(k) { T.set(k, 2) }"), "variable `T`"],
    [inClosure("other: () => T"), "variable `T`"],
    [inClosure("other: () => bracket(T.clear())"), "variable `T`"],
    [inClosure("other: bracket(T.clear())"), "code value"],
    [inClosure("other: T.set.bind(T)"), "bound function"],
    [inClosure("other: new Proxy(T, {})"), "proxy"],
    [inClosure("other: new (class { #all = T; clear() { this.#all.clear() } })()"), "`T`"],
    [
      `class R { #all = ${TABLE}; add(k) { this.#all.set(k, 2) } gen() { const T = this.#all; return (${GEN})() } }
       const r = new R(); export const gen = () => r.gen(), add = (k) => r.add(k);`,
      "field `#all`",
    ],
    [
      `let last; export const add = (k) => last(k), gen = () => { const T = ${TABLE}; last = (k) => T.set(k, 2); return (${GEN})(); };`,
      "variable `T`",
    ],
  ])("is refused in %s", (text, way) => {
    const { code, message } = withPackage(text, CALL).fail();
    expect([code, message]).toEqual(["shared-object", expect.stringContaining(way)]);
  });

  test("is refused if the project's bracket has it from a store that the program keeps", () => {
    const text =
      "export const store = (all = []) => ({ add: (x) => all.push(x), all: () => all });";
    const source = `export const store = P.store();
      export const size = run.atBuild(((all) => bracket(() => all.length))(store.all()));`;
    expect(withPackage(text, source).fail().code).toBe("shared-object");
  });
});

describe("no state passes from one compiled file to the next", () => {
  test.each([
    "let n = 0; export const next = () => ++n;",
    "export const next = ((n) => () => ++n)(0);",
    "export const next = () => (globalThis.count = (globalThis.count ?? 0) + 1);",
  ])("in a package with %s", (text) => {
    const { compile } = withPackage(text, "export const id = run.atBuild(lift(P.next()));");
    expect([compile().code, compile().code]).toEqual(
      Array(2).fill(expect.stringContaining("= 1;")),
    );
  });
});

describe("the output has only the keys that the code can read", () => {
  const CONFIG =
    'const config = { limit: 5, password: "hunter2", db: { port: 1, key: "hunter2" }, open() {} };';

  test.each([
    `${CONFIG} export const gen = () => bracket((x) => x < config.limit + config?.db.port);`,
    `export const gen = () => { ${CONFIG} return bracket((x) => x < config.limit + config.db.port); };`,
  ])("of %s", (generator) => {
    const { compile, load } = program(...using(generator, "export const value = [f(5), f(6)];"));
    expect(compile().code).not.toContain("hunter2");
    expect(load().value).toEqual([true, false]);
  });

  test.each([
    ["[o.a, Object.keys(o)]", [1, ["a", "b"]]],
    ['[o.a, o.hasOwnProperty("b")]', [1, true]],
    ["[o.a, Object.keys(box[0])]", [1, ["a", "b"]]],
  ])("which are all of them in %s", async (expression, result) => {
    const generator = `export const gen = () => { const o = { a: 1, b: 2 }, box = [o]; return bracket(${expression}); };`;
    expect(await bothWays(...using(generator))).toEqual({ built: result, expected: result });
  });
});
