// The program does not run what only the build needs. A change made there is refused, or its statement stays.
import { IMPORTS, program } from "../support/project.js";
import { bothWays } from "./agree.js";

const COUNTER = "const makeCounter = () => { let n = 0; return () => ++n; };";
const USE = 'import * as P from "pkg"; ';
const pkg = (text) => ({ "node_modules/pkg/index.js": text });

describe("a change that the argument makes", () => {
  const STATES = [
    `${COUNTER} const next = makeCounter();`,
    `${COUNTER} let next; next = makeCounter();`,
    `${COUNTER} const all = []; all.push(makeCounter()); const next = () => all[0]();`,
    `${COUNTER} const wrap = (f) => () => f(), next = wrap(makeCounter());`,
    "const next = ((all) => () => all.push(0))([]);",
    "const next = Array.prototype.push.bind([], 0);",
    "const o = { n: 0, next() { return ++this.n } }, next = () => o.next();",
    "class C { n = 0 } const c = new C(), next = () => ++c.n;",
    "class C { #n = 0; next() { return ++this.#n } } const c = new C(), next = () => c.next();",
    "class C { static n = 0 } const next = () => ++C.n;",
    "const c = ((n) => new (class { next() { return ++n } })())(0), next = () => c.next();",
    "const m = new WeakMap(), next = () => m.set(Map, (m.get(Map) ?? 0) + 1).get(Map);",
    "const p = new Proxy({ n: 0 }, {}), next = () => ++p.n;",
    "const it = [1, 2].values(), next = () => it.next().value;",
    "const it = new Set([1, 2]).keys(), next = () => it.next().value;",
    "const o = { it: '12'.matchAll(/./g) }, next = () => +o.it.next().value;",
    'import E from "node:events"; const e = new E(), next = () => e.on("a", Date).listenerCount("a");',
    'const q = new URLSearchParams(), next = () => (q.append("a", ""), q.size);',
    "function* count() { yield 1; yield 2 } const it = count(), next = () => it.next().value;",
    "function* count(n) { for (;;) yield ++n } const it = count(0); it.next(); const next = () => it.next().value - 1;",
  ];

  test.each(STATES)("is refused if the program would miss it, after %s", async (state) => {
    const source = `${state} export const value = [run.atBuild(lift(next())), next()];`;
    expect(await bothWays(source)).toMatchObject({ refused: "lost-change", expected: [1, 2] });
  });

  test.each(STATES)("is seen by the next call, after %s", async (state) => {
    const source = `${state} export const value = [run.atBuild(lift(next())), run.atBuild(lift(next()))];`;
    expect(await bothWays(source)).toEqual({ built: [1, 2], expected: [1, 2] });
  });

  test.each([
    ['import { next } from "./c.js"', "export const next = makeCounter();"],
    ['import next from "./c.js"', "export default makeCounter();"],
    ['import { next } from "./c.js"', "const c = makeCounter(); export const next = () => c();"],
  ])("is refused in another module: %s, of %s", async (head, text) => {
    const source = `${head}; export const value = run.atBuild(bracket([$(lift(next())), next()]));`;
    const outcome = await bothWays(source, { "c.js": COUNTER + text });
    expect(outcome).toMatchObject({ refused: "lost-change", expected: [1, 2] });
  });

  test("is refused in a closure that a package has made", () => {
    const source = "export const next = P.makeCounter(), id = run.atBuild(lift(next()));";
    expect(program(USE + source, pkg(`export ${COUNTER}`)).fail().code).toBe("lost-change");
  });

  test.each([
    "n = 0; next() { return ++this.n }",
    "#n = 0; next() { return ++this.#n }",
    "state = { list: [] }; next() { return this.state.list.push(0) }",
    "#seen = new Map(); next() { return this.#seen.set(this.#seen.size, 0).size }",
    "constructor() { let n = 0; this.next = () => ++n }",
    "next() { return (this.n = (this.n ?? 0) + 1) }",
    "head = { n: 1, rest: { n: 2 } }; next() { const { n } = this.head; this.head = this.head.rest; return n }",
  ])("is refused in an instance of a package's class { %s }", (members) => {
    const source = "export const c = new P.C(), id = run.atBuild(lift(c.next()));";
    expect(program(USE + source, pkg(`export class C { ${members} }`)).fail().code).toBe(
      "lost-change",
    );
  });

  test.each([
    [
      'import * as z from "zod"; const S = z.object({ a: z.string() });',
      "Object.keys(S.shape)",
      ["a"],
    ],
    [
      'import * as z from "zod"; const S = z.enum(["a"]).optional();',
      "z.toJSONSchema(S).enum",
      ["a"],
    ],
    [
      'import * as z from "zod/v3"; const S = z.object({ a: z.string() });',
      "S.safeParse({}).success",
      false,
    ],
    [
      'import * as G from "graphql"; const S = G.buildSchema("type Query { a: Int }");',
      'G.validate(S, G.parse("{ a }"))',
      [],
    ],
    ["const out = process.stderr;", 'typeof out.write("")', "boolean"],
    ["const add = ((n) => (x) => x + n)(1);", "add(1)", 2],
    [
      'import * as z from "zod"; const S = z.object({ a: z.string() });',
      "S.safeParse({}).success",
      false,
    ],
    [
      'import * as z from "zod"; const S = z.object({ a: z.string() });',
      'S.parse({ a: "x" }).a',
      "x",
    ],
    ['import _ from "lodash";', '_.get({ a: { b: 1 } }, "a.b")', 1],
    ['import _ from "lodash";', '_.template("<%= a %>")({ a: 1 })', "1"],
    ['import { parse } from "acorn";', 'parse("a", { ecmaVersion: 2020 }).end', 1],
    ['import util from "node:util";', "typeof util.MIMEType", "function"],
  ])("is not found after %s", async (setup, use, result) => {
    const source = `${setup} export const value = [run.atBuild(lift(${use})), ${use}];`;
    expect((await bothWays(source)).built).toEqual([result, result]);
  });
});

/** It has a counter, a registry, a setting, a cache and a parser's scratch variable. */
const LIBRARY = pkg(`
  let count = 0, locale = "en", position;
  const helpers = {}, words = new Map();
  export const settings = { indent: 2 };
  export const next = () => ++count;
  export const register = (name, helper) => (helpers[name] ??= helper);
  export const setLocale = (name) => (locale = name);
  export const state = () => [Object.keys(helpers), locale, settings.indent].join();
  export const each = (list, visit) => list.forEach(visit);
  export const split = (text) => words.get(text) ?? words.set(text, text.split(" ")).get(text);
  export function measure(text) { for (position = 0; text[position]; ) position++; return position; }
  export class Listeners {
    constructor() { const all = new Set(); this.add = (x) => all.add(x); this.count = () => all.size; }
  }
  export class Registry { add(name) { this[name] = true; } }`);

const withLibrary = (source, generator = "") =>
  bothWays(USE + source, { ...LIBRARY, "g.js": IMPORTS + USE + generator });

describe("a change to a package that the program uses too", () => {
  test.each([
    ["export const value = [run.atBuild(lift(P.next())), P.next()];"],
    ['const { next } = require("pkg"); export const value = [run.atBuild(lift(next())), next()];'],
    ["export const value = run.atBuild(bracket([$(lift(P.next())), P.next()]));"],
    [
      'import { gen } from "./g.js"; export const value = [run.atBuild(gen()), P.next()];',
      "export const gen = () => lift(P.next());",
    ],
    [
      'import { gen } from "./g.js"; export const value = run.atBuild(gen());',
      "export const gen = () => bracket([$(lift(P.next())), P.next()]);",
    ],
  ])(
    "is refused if the argument gives other code the next time: %s",
    async (source, generator = "") => {
      expect(await withLibrary(source, generator)).toMatchObject({
        refused: "lost-change",
        message: expect.stringContaining("changes `pkg`"),
        expected: [1, 2],
      });
    },
  );

  test.each([
    ['import { setLocale } from "pkg";', 'setLocale("fr")'],
    ['const { setLocale } = require("pkg");', 'setLocale("fr")'],
    ['import * as C from "old";', 'C.set("fr")'],
    ['import C from "old";', 'C.set("fr")'],
  ])("is refused after %s", (head, setUp) => {
    const source = `${head} run.atBuild((${setUp}, lift(1))); export default [require("pkg"), require("old")];`;
    const old = "exports.all = []; exports.set = function (name) { this.all.push(name); };";
    const { code } = program(source, { ...LIBRARY, "node_modules/old/index.js": old }).fail();
    expect(code).toBe("lost-change");
  });

  test("is refused in lodash's counter", () => {
    const source = 'import _ from "lodash"; export default [run.atBuild(lift(_.uniqueId())), _];';
    expect(program(source).fail().message).toMatch(/lost-change.*changes `lodash`/);
  });

  const SET_UPS = [
    ['P.register("a", String);', "a,en,2"],
    ['P.setLocale("fr");', ",fr,2"],
    ["P.settings.indent = 4;", ",en,4"],
    ["Object.assign(P.settings, { indent: 4 });", ",en,4"],
    ['return (P.setLocale("fr"), lift(1));', ",fr,2"],
    ["inFrench();", ",fr,2"],
    ['alias.setLocale("fr");', ",fr,2"],
    ['const { setLocale } = P; setLocale("fr");', ",fr,2"],
    [
      "const set = (to, { library }) => { library.setLocale(to); }; set('fr', { library: P });",
      ",fr,2",
    ],
    ['const all = { library: P }; all.library.setLocale("fr");', ",fr,2"],
    ['["fr"].forEach((name) => P.setLocale(name));', ",fr,2"],
  ];
  const generatorWith = (setUp) => `const inFrench = () => P.setLocale("fr"), alias = P;
    export function gen() { ${setUp} return lift(1); }`;

  test.each(SET_UPS)("is refused if the argument means it: %s", async (setUp, expected) => {
    const source =
      'import { gen } from "./g.js"; run.atBuild(gen()); export const value = P.state();';
    const outcome = await withLibrary(source, generatorWith(setUp));
    expect(outcome).toMatchObject({ refused: "lost-change", expected });
  });

  test("is refused in an instance that gains a property", async () => {
    const source = `import { gen } from "./g.js"; const all = new P.Registry();
      run.atBuild(gen(all)); export const value = all.a;`;
    const generator = 'export function gen(given) { given.add("a"); return lift(1); }';
    const outcome = await withLibrary(source, generator);
    expect(outcome).toMatchObject({ refused: "lost-change", expected: true });
  });

  test("is refused in a collection of an instance that the generator is handed", async () => {
    const source = `const all = new P.Listeners(), gen = (given) => { given.add(1); return lift(1); };
      run.atBuild(gen(all)); export const value = all.count();`;
    expect(await withLibrary(source)).toMatchObject({ refused: "lost-change", expected: 1 });
  });

  test.each(SET_UPS)("keeps the statement that means it: %s", async (setUp, expected) => {
    const source = `import { gen } from "./g.js"; const code = gen(); run.atBuild(code);
      export const value = P.state();`;
    expect(await withLibrary(source, generatorWith(setUp))).toEqual({ built: expected, expected });
  });

  test.each([
    "const id = P.next(); export const value = [run.atBuild(lift(id)), P.next()];",
    "const id = lift(P.next()); export const value = [run.atBuild(id), P.next()];",
    "const ids = []; ids.push(P.next()); export const value = [run.atBuild(lift(ids[0])), P.next()];",
  ])("keeps the statement in %s", async (source) => {
    expect(await withLibrary(source)).toEqual({ built: [1, 2], expected: [1, 2] });
  });

  test.each(['P.setLocale("fr");', 'const inFrench = () => P.setLocale("fr"); inFrench();'])(
    "keeps the import of a generator's module that sets it up: %s",
    async (setUp) => {
      const source =
        'import { gen } from "./g.js"; run.atBuild(gen()); export const value = P.state();';
      const outcome = await withLibrary(source, `${setUp} export const gen = () => lift(1);`);
      expect(outcome).toEqual({ built: ",fr,2", expected: ",fr,2" });
    },
  );

  test.each([
    "specialize(bracket((x) => scale(x)))",
    "bracket((a) => bracket((b) => a + $(bracket(b))))",
  ])("is not suspected beside %s", (code) => {
    const source = `${USE}import { specialize } from "staged-js/specialize";
      function scale(x) { "use specialize"; return [1, 2, 3].reduce((sum, n) => sum + n, 0) * x; }
      export const f = run.atBuild(P.measure("a") && ${code}), { state } = P;`;
    expect(program(source, LIBRARY).compile().code).not.toContain("measure");
  });

  test.each([
    'run.atBuild(lift(P.split("secret a").length));',
    'run.atBuild(lift(P.measure("secret")));',
    'const n = P.measure("secret"); run.atBuild(lift(n));',
    'const code = lift(P.split("secret a").length); run.atBuild(code);',
    'const gen = (all = []) => { P.each(["secret"], (x) => all.push(x)); return lift(all.length); }; run.atBuild(gen());',
    'const gen = (all = []) => { P.split("secret a").forEach((x) => all.push(x)); return lift(all.length); }; run.atBuild(gen());',
    'const gen = (it) => { it.out.push(it.library.measure("secret")); return lift(it.out); }; run.atBuild(gen({ library: P, out: [] }));',
    'const gen = () => { P.each([], String); return lift(P.measure("secret")); }; run.atBuild(gen());',
    'import { each } from "pkg"; run.atBuild((each([], String), lift(P.measure("secret"))));',
    'const all = []; all.push(P.state() + "secret"); run.atBuild(lift(P.measure("a") + all.length));',
  ])("is not its bookkeeping, in %s", (source) => {
    const { code } = program(`${USE}${source} export const { state } = P;`, LIBRARY).compile();
    expect(code).not.toMatch(/secret|staged-js/);
  });
});

test("a change to a package that only the generator uses is let pass", async () => {
  const source =
    'export const value = run.atBuild((P.setLocale("fr"), lift(P.next() + P.state())));';
  expect(await withLibrary(source)).toEqual({ built: "1,fr,2", expected: "1,fr,2" });
});

describe("a declaration of code", () => {
  test("stays if it changes a closure that the program uses", async () => {
    const source = `${COUNTER} const next = makeCounter(), id = lift(next());
      export const value = [run.atBuild(id), next()];`;
    expect(await bothWays(source)).toEqual({ built: [1, 2], expected: [1, 2] });
  });

  test("goes if it only calls one", () => {
    const source = `export const add = ((n) => (x) => x + n)(1);
      const code = lift(add(1)); export const value = run.atBuild(code);`;
    expect(program(source).compile().code).not.toContain("staged-js");
  });
});

describe("a store that the argument makes to a global", () => {
  const storing = (store, use) =>
    program(`const gen = () => { ${store}; return lift(1); };
      export const value = [run.atBuild(gen()), ${use}];`);

  test.each([
    ["globalThis.made = 1", "made"],
    ["Math.made = 1", "Math.made"],
    ["Array.made = 1", "Array.made"],
    ["Array.prototype.made = 1", "[].made"],
  ])("is refused if the program would miss it: %s", (store, use) => {
    expect(storing(store, use).fail().code).toBe("lost-change");
  });

  test.each([
    ["globalThis.made = 1", "made", true],
    ["Array.prototype.made = 1", "[].made", true],
    ["globalThis.made = 1", "2", false],
  ])("keeps an import if the module makes it instead: %s for %s is %s", (store, use, isKept) => {
    const source = `import { gen } from "./g.js"; export default [run.atBuild(gen()), ${use}];`;
    const files = { "g.js": `${IMPORTS}${store}; export const gen = () => lift(1);` };
    expect(program(source, files).compile().code.includes("g.js")).toBe(isKept);
  });

  test.each([
    ["globalThis.made = 1", "2"],
    ["if (!Math.max) Math.max = () => 0", "Math.max(1, 2)"],
  ])("is let pass otherwise: %s", (store, use) => {
    expect(storing(store, use).load().value).toEqual([1, 2]);
  });
});
