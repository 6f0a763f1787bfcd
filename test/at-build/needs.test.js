// A statement that may change what a generator needs is run, or the build fails and names it.
import { existsSync } from "node:fs";
import { bothWays } from "./agree.js";
import { IMPORTS, program } from "../support/project.js";

const reading = (setup, value) => `${setup};\nexport const value = run.atBuild(lift(${value}));`;

const FORMATS = {
  "formats.js":
    "export const formats = []; export function addFormat(name) { formats.push(name); }",
  "g.js": `${IMPORTS}import { formats } from "./formats.js"; export { addFormat } from "./formats.js";
    export const gen = () => lift(formats.join()), early = formats.length, named = () => bracket(formats);`,
  "table.js": `export const table = { n: 1 }, getTable = () => table, wrap = (list) => ({ add: (x) => list.push(x) });
    export const count = (items) => [...items].length, tools = { sort: (list) => list.sort() };`,
  "setup.js":
    'import { addFormat } from "./formats.js"; addFormat("setup"); export const name = 1;',
  "app.js": 'import { name } from "./setup.js"; export const app = name;',
  "prepared.js": 'import "./setup.js"; export { gen } from "./g.js";',
  "list.cjs": "const list = []; exports.list = list; exports.add = (x) => list.push(x);",
  "fill.js": "export const fill = (list) => list.push(1), first = (list) => list[0];",
};

describe("the build sees a change", () => {
  test.each([
    ['const m = new Map([["k", []]]); m.get("k").push("z")', 'm.get("k").length', 1],
    ["const a = [{ n: 1 }]; a.find((x) => x.n).n = 2", "a[0].n", 2],
    ["const b = [{ n: 1 }]; b.at(-1).n = 3", "b[0].n", 3],
    ["const c = { k: { n: 1 } }; for (const v of Object.values(c)) v.n = 4", "c.k.n", 4],
    ["const c = { k: [] }; Object.entries(c).forEach(([k, v]) => v.push(k))", "c.k[0]", "k"],
    ["const t = [], box = { t }; box.t.push(1)", "t.length", 1],
    ["const t = [], all = []; all.push(t); all[0].push(1)", "t.length", 1],
    ["const t = [], m = new Map(); m.set(1, t); for (const [, v] of m) v.push(1)", "t.length", 1],
    ["const o = { l: [] }, l = o.l; o.l.push(1)", "l.length", 1],
    ["const t = []; let u; u = t; u.push(1)", "t.length", 1],
    ["const t = []; let u; [u] = [t]; u.push(1)", "t.length", 1],
    ["const t = []; (Math.PI ? t : []).push(1)", "t.length", 1],
    ["const o = {}; (o.l ??= []).push(1)", "o.l.length", 1],
    ["const o = { l: [] }, copy = { ...o }; copy.l.push(1)", "o.l.length", 1],
    [
      "const a = [[]]; [...a][0].push(1); a.slice().concat([]).map((x) => x)[0].push(2)",
      "a[0].length",
      2,
    ],
    ["const t = [], get = () => t; get().push(1)", "t.length", 1],
    ["const t = []; ((...lists) => lists[0].push(1))(t)", "t.length", 1],
    ["const t = []; (function () { arguments[0].push(1) })(t)", "t.length", 1],
    [
      "const t = []; Array.prototype.push.call(t, 1); t.push.apply(t, [2]); t.push.bind(t)(3)",
      "t.length",
      3,
    ],
    ["const t = []; t['pu' + 'sh'](1)", "t.length", 1],
    ["const t = []; try { throw t } catch (e) { e.push(1) }", "t.length", 1],
    ["const t = []; [1, 2].reduce((all, x) => (all.push(x), all), t)", "t.length", 2],
    ["const { assign } = Object, o = {}; assign(o, { n: 1 })", "o.n", 1],
    ["const o = {}, p = new Proxy(o, {}); p.n = 1", "o.n", 1],
    ["const base = {}, o = Object.create(base); Object.getPrototypeOf(o).n = 1", "base.n", 1],
    ["const d = new Date(0); const time = d.setTime(5)", "+d", 5],
    ["const b = new ArrayBuffer(1); new Uint8Array(b)[0] = 7", "new Uint8Array(b)[0]", 7],
    ["const a = new Uint8Array(1); new DataView(a.buffer).setUint8(0, 7)", "a[0]", 7],
    ["const make = () => { let n = 0; return () => ++n }, next = make(); next()", "next()", 2],
    [
      "const make = () => { let n = 0; return [() => n++, () => n] }, [inc, get] = make(); inc()",
      "get()",
      1,
    ],
    ["let id = 0; const next = () => ++id, first = next()", "id", 1],
    ["class B { n = 0; bump() { return ++this.n } } const b = new B(), was = b.bump()", "b.n", 1],
    [
      "class A { l = []; add() { this.l.push(1); return 1 } } class B extends A { go() { return super.add() } } const b = new B(), r = b.go()",
      "b.l.length",
      1,
    ],
    [
      "function F() { this.n = 0 } F.prototype.up = function () { return ++this.n }; const f = new F(), r = f.up()",
      "f.n",
      1,
    ],
    ["let n = 0; const o = { get x() { return ++n } }; o.x; const { x } = o; ({ ...o })", "n", 3],
    ["const t = [], o = { set x(v) { v.push(1) } }; o.x = t", "t.length", 1],
    ["const o = { n: 0, get x() { return ++this.n } }; JSON.stringify([o])", "o.n", 1],
    ["let n = 0; const o = { toString() { return String(++n) } }; `${o}`", "n", 1],
    ["const t = [], tag = (parts, list) => list.push(parts[0]); tag`a${t}`", "t[0]", "a"],
    ["const it = [1, 2, 3].values(), one = it.next(), [two] = it, [last] = it", "last", 3],
    [
      "function* count() { for (let i = 0; ; ) yield i++ } const it = count(); it.next()",
      "it.next().value",
      1,
    ],
    [
      "const t = []; function* fill() { t.push(1); yield } const it = fill(); [...it]",
      "t.length",
      1,
    ],
    [
      "const t = [], o = { *[Symbol.iterator]() { yield t } }; for (const l of o) l.push(1)",
      "t.length",
      1,
    ],
    ["const re = /a/g, found = re.test('aa')", "re.lastIndex", 1],
    [
      "const all = []; class P { constructor() { all.push(this) } } new P(); const p = new P()",
      "all.length",
      2,
    ],
    ["class P { static count = 0; constructor() { P.count++ } } new P()", "P.count", 1],
    ['const all = []; class B { static id = all.push("B") }', "all.join()", "B"],
    ["const all = [[]]; class B { static { all.at(0).push(1) } }", "all[0].length", 1],
    [
      "const all = [], F = (_, { name }) => void all.push(name); class M { @F a = 1; @F b() {} }",
      "all.join()",
      "b,a",
    ],
    [
      "const all = [], F = (n) => () => void all.push(n); @F(1) class M { @F(2) a = 1 }",
      "all.join()",
      "2,1",
    ],
    [
      "const all = [], F = () => (x) => all.push(x); class M { @F a = 1 } new M()",
      "all.join()",
      "1",
    ],
    ["enum K { A = 1, B = A + 1 } enum K { Z = 9 }", "K.B + K.Z", 11],
    ["namespace N { export const a = 1 } namespace N { export const b = 2 }", "N.a + N.b", 3],
    ["function f() { return 1 } namespace f { export const b = 2 }", "f() + f.b", 3],
    ["const t = []; namespace N { export const l = t } N.l.push(1)", "t.length", 1],
    ["var n = 1; var n = 2; if (!n) { var n = 3 }", "n", 2],
    ["var n = 1; for (var n of [5]);", "n", 5],
    [
      "const t = [[]]; async function load() { await 0; t.at(0).push(1) } await load()",
      "t[0].length",
      1,
    ],
    [
      "const t = []; const done = Promise.resolve(t).then((l) => l.push(1)); await done",
      "t.length",
      1,
    ],
    [
      "const t = [[]]; await new Promise((go) => setTimeout(() => go(t.at(0).push(1))))",
      "t[0].length",
      1,
    ],
    ['const t = []; eval("t.push(1)")', "t.length", 1],
    ["const f = () => f.n, tag = (g) => { g.n = 2 }; tag(f)", "f()", 2],
    ["const t = [], add = run.atBuild(bracket(() => t.push(1))); add()", "t.length", 1],
    ["const t = [], n = run.atBuild(((l) => bracket(l.push(1)))(t))", "t.length", 1],
    ["const t = []; t.push(run.atBuild(lift(4)))", "t[0]", 4],
    ["const t = [], step = { n: 2 }; [1].forEach(() => t.push(step.n)); ", "t[0]", 2],
    ["const t = [], on = { n: 0 }, f = () => t.push(on.n); on.n = 5; f()", "t[0]", 5],
    ["const t = []; run(bracket(t.push(1)))", "t.length", 1],
    ["const t = [[]], step = { n: 1 }; step.n++; t.at(0).push(step.n)", "t[0][0]", 2],
    ['import { fill } from "./fill.js"; const t = []; fill(t); const n = fill(t)', "t.length", 2],
    ['import { first } from "./fill.js"; const t = [[]]; first(t).push(1)', "t[0].length", 1],
    ['import { table, getTable } from "./table.js"; getTable().n = 2', "table.n", 2],
    ['import { wrap } from "./table.js"; const t = [], n = wrap(t).add(1)', "t.length", 1],
    [
      'import { count } from "./table.js"; const it = [1].values(); count(it)',
      "it.next().done",
      true,
    ],
    ['import { tools } from "./table.js"; const t = [2, 1]; tools.sort(t)', "t[0]", 1],
    [
      'import { EventEmitter } from "node:events"; const e = new EventEmitter(), t = []; e.on("x", (v) => t.push(v)); e.emit("x", 1)',
      "t.length",
      1,
    ],
    ["const t = []; export default class { static n = t.push(1) }", "t.length", 1],
    ["const t = []; (async () => { await 0; [t][0].push(1) })(); await 0; await 0", "t.length", 1],
  ])("after %s", async (setup, value, result) => {
    const outcome = await bothWays(reading(setup, value), FORMATS);
    expect(outcome).toEqual({ built: result, expected: result });
  });

  test.each([
    ['import { addFormat, gen } from "./g.js"; addFormat("date")', "gen()", "date"],
    [
      'import { gen } from "./g.js"; import * as F from "./formats.js"; F.addFormat("a")',
      "gen()",
      "a",
    ],
    ['import "./setup.js"; import { gen } from "./g.js"', "gen()", "setup"],
    ['import { name } from "./setup.js"; import { gen } from "./g.js"', "gen()", "setup"],
    ['import "./setup.js"; import { early } from "./g.js"', "lift(early)", 1],
    ['import { early } from "./g.js"; import "./setup.js"', "lift(early)", 0],
    ['import { app } from "./app.js"; import { gen } from "./g.js"', "gen()", "setup"],
    ['import { gen } from "./g.js"; require("./setup.js")', "gen()", "setup"],
    [
      'import { gen } from "./g.js"; const name = "setup"; require(`./${name}.js`)',
      "gen()",
      "setup",
    ],
    ['import * as G from "./g.js"; G["add" + "Format"]("a")', "G.gen()", "a"],
    ['import { add, list } from "./list.cjs"; add("a")', "lift(list.join())", "a"],
  ])("to another module, after %s", async (setup, code, result) => {
    const outcome = await bothWays(`${setup}; export const value = run.atBuild(${code});`, FORMATS);
    expect(outcome).toEqual({ built: result, expected: result });
  });

  test.each([
    [
      "function f() { const t = [[]]; t.at(0).push(1); return run.atBuild(lift(t[0].length)) } export const value = [f(), f()]",
      [1, 1],
    ],
    [
      "const t = [[]]; t.at(0).push(1); const f = () => run.atBuild(lift(t[0].length)); export const value = f()",
      1,
    ],
    [
      "const t = [[]]; export let value; { t.at(0).push(1); value = run.atBuild(lift(t[0].length)) }",
      1,
    ],
    [
      "const t = [[]], a = run.atBuild(lift(t[0].length)); t.at(0).push(1); export const value = [a, run.atBuild(lift(t[0].length))]; t.at(0).push(2)",
      [0, 1],
    ],
    [
      "function f() { function g() { return 1 } function g() { return 2 } return run.atBuild(lift(g())) } export const value = f()",
      2,
    ],
    [
      "const all = []; class P { constructor() { all.push(1) } } new P(); const f = () => run.atBuild(lift(all.length)); export const value = f()",
      1,
    ],
    [
      "const t = []; export const value = [t.push(1), { n: t.push(2), m: `${t.push(3)}${run.atBuild(lift(t.length))}` }, t.push(4)]",
      [1, { n: 2, m: "33" }, 4],
    ],
    ["const t = []; export let value; if (t.push(1)) t.n = value = run.atBuild(lift(t.length))", 1],
    [
      "const t = []; [t.push(1), run.atBuild(lift(0))]; export const value = run.atBuild(lift(t.length))",
      1,
    ],
  ])("in %s", async (source, result) => {
    expect(await bothWays(source)).toEqual({ built: result, expected: result });
  });

  test.each([
    ["globalThis.SCALE = 3", "globalThis.SCALE"],
    ["Object.assign(globalThis, { SCALE: 3 })", "globalThis.SCALE"],
    ["Array.prototype.three = () => 3", "[].three?.()"],
    ['import "./polyfill.js"', "globalThis.SCALE"],
  ])("to a global, after %s, and the next file does not", (setup, read) => {
    const use = 'import { gen } from "./g.js"; export const value = run.atBuild(gen());';
    const { compile } = program(`${setup}; ${use}`, {
      "g.js": `${IMPORTS}export const gen = () => lift(${read});`,
      "polyfill.js": "globalThis.SCALE = 3;",
      "next.js": IMPORTS + use,
    });
    expect(compile().code).toContain("value = 3");
    const next = () => compile({ file: "next.js" }).code;
    if (read.startsWith("globalThis"))
      expect(next).toThrow("a global that the build does not have");
    else expect(next()).toMatch(/value = (undefined|void 0)/);
  });

  test("by a decorator on a parameter", () => {
    const setup = `const all = [], F = (name) => () => void all.push(name);
      class M { constructor(@F("a") a, @F("b") public b) {} }`;
    const tsconfig = '{ "compilerOptions": { "experimentalDecorators": true } }';
    const { compile } = program(reading(setup, "all.join()"), { "tsconfig.json": tsconfig });
    expect(compile({ parserOpts: { plugins: ["decorators-legacy"] } }).code).toContain(
      'value = "b,a"',
    );
  });

  test("to another module once, however often the file is compiled", () => {
    const source =
      'import { addFormat, gen } from "./g.js"; addFormat("a"); export default run.atBuild(gen());';
    const { compile } = program(source, FORMATS);
    for (const { code } of [compile(), compile()]) expect(code).toContain('export default "a"');
  });
});

const CALL = "run.atBuild(lift(t[0].length))";

describe("the build fails", () => {
  test("with the statement, why it was needed, and the fix", () => {
    const source = reading(
      "const t = [[]], name = process.argv[2];\nt.at(0).push(name)",
      "t[0].length",
    );
    expect(program(source).fail().message).toContain(`
  It needs \`t\` (main.ts:4:39),
  which is named by \`t.at(0).push(name)\` (main.ts:3:1),
  which needs \`name\` (main.ts:3:14),
  which comes from \`name = process.argv[2]\` (main.ts:2:17),
  which depends on the machine: \`process.argv\`
    at main.ts:2:32
The build runs each earlier statement that names what the call needs, in case it changes that. If the statement at main.ts:3:1 does not, move it below the call`);
  });

  test.each([
    ["if (window.wide) t.at(0).push(1)", "needs `window`"],
    ["const wide = () => window.wide; t.at(0).push(wide())", "needs `window`"],
    ["let on = true; if (process.argv[2]) on = false; if (on) t.at(0).push(1)", "`process.argv`"],
    ["t.at(1).push(1)", /TypeError.*which is named by `t.at\(1\).push\(1\)`.*which threw/s],
    ['import { fill } from "./missing.js"; fill(t)', "./missing.js"],
    ['app.get("/", () => t.at(0).push(1))', "needs `app`"],
    ["namespace N { export const a = t } namespace N { export const b = window.b }", "`window`"],
  ])("after %s", (setup, reason) => {
    expect(program(reading(`const t = [[]]; ${setup}`, "t[0].length")).fail().message).toMatch(
      reason,
    );
  });

  test.each([
    ["function f(p) { const t = [[]]; t.at(0).push(p); return CALL }", "is a parameter"],
    ["function f() { const t = [[]]; if (!t) return; return CALL }", "may leave its function"],
    ["for (;;) { const t = [[]]; if (!t) break; CALL }", "may leave its function or loop"],
    ["const t = [[]]; function f() { t.at(0).push(1); return CALL }", "runs again each time"],
    ["const t = [[]]; for (;;) { CALL; t.at(0).push(1) }", "runs again each time"],
    ["const t = [[]], f = () => CALL; f(); t.at(0).push(1); f()", "before the call or after it"],
    ["const t = [[]]; g(); t.pop(); function g() { f() } function f() { CALL }", "or after it"],
    ["var t = [[]]; const f = () => CALL; f(); var t = [[1]]", "before the call or after it"],
    ["const t = [[]]; export const add = () => t.pop(), f = () => CALL", "may run at any time"],
    ["const t = [[]], f = () => CALL; setTimeout(() => t.pop())", "may run at any time"],
    ["const t = [[]], pop = () => t.pop(), f = () => CALL; setTimeout(pop)", "may run at any time"],
    ["const t = [[]]; class A { static a = t.pop(); static b = CALL }", "the same statement"],
    ["const t = [[]]; [t.push([]), CALL]; CALL", "holds another call"],
    ["const t = [[]]; if (Math.PI) { t.push([]); CALL } CALL", "holds another call"],
    ["for (var t of [[[]]]) CALL", "the statement that holds the call"],
  ])("in %s", (source, reason) => {
    const { code, message } = program(source.replaceAll("CALL", CALL)).fail();
    expect([code, message]).toEqual(["run-time-dependency", expect.stringContaining(reason)]);
  });

  test.each([
    ['export const setUp = () => { addFormat("a") }, f = () => run.atBuild(gen())', "at any time"],
    ['const f = () => run.atBuild(gen()); f(); addFormat("a")', "before the call or after it"],
    ["const added = addFormat(process.argv[2]); run.atBuild(gen())", "`process.argv`"],
  ])("in %s", (source, reason) => {
    const { message } = program(
      `import { addFormat, gen } from "./g.js"; ${source}`,
      FORMATS,
    ).fail();
    expect(message).toContain(reason);
  });

  test("if the argument changes what the program reads through another module", () => {
    const source =
      'import { addFormat, gen } from "./g.js"; run.atBuild((addFormat("a"), lift(1))); run(gen());';
    expect(program(source, FORMATS).fail().message).toMatch(/lost-change.*changes `formats`/);
  });

  test("if the argument changes what the program reads", () => {
    const { code, message } = program(
      "let id = 0; export default [run.atBuild(lift(++id)), id];",
    ).fail();
    expect([code, message]).toEqual(["lost-change", expect.stringContaining("changes `id`")]);
  });
});

describe("the build does not run", () => {
  test.each([
    'import express from "express"; const app = express(); app.listen(port, mark())',
    "const handle = () => t.rows.push(mark()); export const routes = { handle }",
    "[].forEach(() => t.rows.push(mark(), window.id))",
    'import { render } from "ui"; const App = ({ rows }) => <p>{rows}</p>; render(<App />)',
    "globalThis.unrelated = mark()",
    'import "./effect.js"; import "./style.css"; import "polyfills"',
    'import { start } from "./effect.js"; start()',
    'import { gen as other } from "./g.js"; other(mark())',
    "await Promise.resolve(mark())",
    'import { LIMIT } from "./g.js"; import { connect } from "db"; connect(LIMIT)',
    "export const early = run.atBuild(gen(1)); mark(early)",
    "export const early = run.atBuild(bracket(document.title + mark()))",
  ])("%s", (statement) => {
    const { compile, path } = program("", {
      "app.tsx": `${IMPORTS}import { gen } from "./g.js";
        const mark = () => require("fs").writeFileSync(__dirname + "/ran", "");
        const port = 80 + 1, t = { rows: [port] };
        ${statement}; export const value = run.atBuild(gen(t.rows.length));`,
      "g.js": `${IMPORTS}export const gen = (n) => lift(n), LIMIT = 3, table = {};`,
      "effect.js": 'require("fs").writeFileSync(__dirname + "/ran", ""); exports.start = () => {};',
      "style.css": "",
    });
    const { code } = compile({ file: "app.tsx", options: { buildMayUse: ["writing"] } });
    expect([code, existsSync(path("ran"))]).toEqual([expect.stringContaining("value = 1"), false]);
  });
});

describe("a statement that cannot run is left out, if it cannot change", () => {
  const FILES = {
    "table.js": `${IMPORTS}const T = new Map(), fill = (key) => T.set(key, 1); fill("a");
      export const changeable = (key) => lift(T.get(key));
      const U = {}; for (const key of "ab") U[key] = 1;
      export const lookUp = (key) => lift(U[key]);`,
  };
  const globals = { process: { argv: ["a"] } };

  test.each([
    ["a primitive", 'const n = Number("1"); String(n + process.argv[0])', "lift(n)"],
    ["frozen data", "const o = Object.freeze({ f: () => 1 }); o.f(process.argv)", "lift(o.f())"],
    ["code", "const one = bracket(1); run(one, process.argv)", "one"],
    [
      "a function that the generator only calls",
      "const f = () => 1; process.argv.map(f)",
      "lift(f())",
    ],
    [
      "a table that is only read",
      'import { lookUp } from "./table.js"; lookUp(process.argv[0])',
      'lookUp("b")',
    ],
  ])("%s", async (_title, setup, code) => {
    for (const source of [
      `${setup}; export const value = run.atBuild(${code});`,
      `const get = () => run.atBuild(${code}); ${setup}; export const value = get();`,
    ])
      expect(await bothWays(source, FILES, globals)).toEqual({ built: 1, expected: 1 });
  });

  test.each([
    ["const o = Object.freeze({ l: [] }); o.l.push(process.argv)", "o.l.length"],
    ["const o = []; o.push(process.argv); const p = Object.freeze(o)", "p.length"],
    ["const next = ((n) => () => ++n)(0); next(process.argv)", "next()"],
    [
      "const t = [], o = Object.freeze({ add: (x) => t.push(x) }); o.add(process.argv)",
      "t.length + !o",
    ],
    [
      "const f = () => 1, tag = (g, n) => (g.n = n), read = (g) => g.n; tag(f, process.argv)",
      "read(f)",
    ],
    [
      'import { changeable } from "./table.js"; changeable(process.argv[0])',
      'run(changeable("a"))',
    ],
  ])("but not after %s", async (setup, value) => {
    const { refused } = await bothWays(reading(setup, value), FILES, globals);
    expect(refused).toBe("run-time-dependency");
  });
});

describe("a cut", () => {
  const TEXT =
    '#!/usr/bin/env node\nconst a = "😀é\u2028" +\n process.env.A;\nexport const t = ["😀"]; t.push(1);\n';

  test.each([
    ["a byte order mark", `\uFEFF${TEXT}`],
    ["CRLF", TEXT.replaceAll("\n", "\r\n")],
    ["CR", TEXT.replaceAll("\n", "\r")],
    ["UTF-16", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
  ])("is the same of a file with %s", (_title, text) => {
    const { load } = program(reading('import { t } from "./t.js"', "t.join()"), { "t.js": text });
    expect(load().value).toBe("😀,1");
  });

  test("keeps the places of what stays, and the statements apart", () => {
    const users = `type T = 1\nconst skipped = process.env.A\n\nconst list = [1]\nlist.push(2)\nString(\n skipped\n)\n;[3].forEach((n) => list.push(n)); String(\n0); const f = () => list.x.y\nexport { skipped, list, f, type T }`;
    const withValue = (value) =>
      program(reading('import { f, list } from "./users.ts"', value), { "users.ts": users });
    expect(withValue("list.join()").compile().code).toContain('"1,2,3"');
    expect(withValue("f()").fail().message).toContain("at f (users.ts:10:28)");
  });

  test.each([
    "const url = process.env.U, User = { n: 1 }; module.exports = { url, User };",
    "exports.url = process.env.U; exports.User = { n: 0 }; exports.User.n++;",
  ])("leaves out the other exports of %s", async (text) => {
    const source = reading('const { User } = require("./users.cjs")', "User.n");
    expect(await bothWays(source, { "users.cjs": text })).toEqual({ built: 1, expected: 1 });
  });

  test.each([
    ['let n = 1; function f(x) { "use specialize"; return x + n }', "n = 2"],
    ['import { f, set } from "./variable.js"', "set()"],
    ['import { f, set } from "./function.js"', "set()"],
  ])("does not make a constant for `specialize` of %s", async (setup, change) => {
    const source = `import { specialize } from "staged-js/specialize"; ${setup};
      const g = run.atBuild(specialize(bracket((x) => f(x)))); ${change}; export const value = g(1);`;
    const files = {
      "variable.js":
        '"use specialize"; let n = 1; export const f = (x) => x + n, set = () => { n = 2 };',
      "function.js":
        '"use specialize"; function n() { return 1 } export const f = (x) => x + n(), set = () => { n = () => 2 };',
    };
    expect(await bothWays(source, files)).toEqual({ built: 3, expected: 3 });
  });
});

describe("a package", () => {
  const FILES = {
    "node_modules/host/index.js": "exports.size = 1; exports.grow = () => exports.size++;",
    "node_modules/host/double.js": 'require("./index.js").size *= 2;',
    "node_modules/addon/package.json": '{ "name": "addon", "peerDependencies": { "host": "*" } }',
    "node_modules/addon/index.js": 'require("host").size = 7;',
    "node_modules/polyfill/index.js": "Math.three = () => 3;",
    "grown.js": 'import { grow } from "host"; export const was = grow();',
    "three.js": 'import "polyfill"; export const three = () => Math.three();',
    "plain.js": `${IMPORTS}import host from "host"; export const value = run.atBuild(lift(host.size));`,
  };

  test.each([
    ["host.grow()", 2],
    ['import { was } from "./grown.js"', 2],
    ['import "host/double.js"', 2],
    ['import "addon"', 7],
    ['import { three } from "./three.js"; host.size = three()', 3],
  ])("is set up by %s, and the next file does not see that", (setup, size) => {
    const { compile } = program(reading(`import host from "host"; ${setup}`, "host.size"), FILES);
    expect(compile().code).toContain(`value = ${size}`);
    expect(compile({ file: "plain.js" }).code).toContain("value = 1");
  });
});

test("a file that is found only to read is a dependency, as an edit may change that", () => {
  const source = reading('import { use } from "./use.js"; const t = []; use(t)', "t.length");
  const { compile, path, write } = program(source, {
    "use.js": "export const use = (list) => list.length;",
  });
  expect(compile().metadata.stagedJs.dependencies).toContain(path("use.js"));
  write("use.js", "export const use = (list) => list.push(0, 0);");
  expect(compile().code).toContain("value = 2");
});

describe("the running program", () => {
  test.each([
    [
      "keeps a change through an alias",
      "const t = { l: [] }, l = t.l; l.push(1); const n = run.atBuild(lift(l.length)); export const value = [n, t.l]",
      [1, [1]],
    ],
    [
      "keeps a declaration that registers",
      "const all = []; class P { constructor() { all.push(1) } } const p = new P(), n = run.atBuild(lift(typeof p)); export const value = all",
      [1],
    ],
    [
      "keeps a change by another module's function",
      'import { fill } from "./fill.js"; const t = [], n = fill(t); export const value = [run.atBuild(lift(n)), t]',
      [1, [1]],
    ],
    [
      "keeps a step of a counter",
      "let id = 0; const next = () => ++id, a = next(); export const value = [run.atBuild(lift(a)), next()]",
      [1, 2],
    ],
    [
      "keeps a change to a prototype, and to what an object allows",
      "function F() {} F.prototype.n = 1; const o = {}; Object.freeze(o); export const value = [run.atBuild(lift([new F().n, o])), new F().n, Object.isFrozen(o)]",
      [[1, {}], 1, true],
    ],
    [
      "keeps a step of a counter in a closure",
      "const next = ((n) => () => ++n)(0), step = next, a = step(); export const value = [run.atBuild(lift(a)), next()]",
      [1, 2],
    ],
    [
      "keeps what a generator's import has set up",
      'import { gen } from "./prepared.js"; import { formats } from "./formats.js"; export const value = [run.atBuild(gen()), formats]',
      ["setup", ["setup"]],
    ],
    [
      "reads a variable when each call runs",
      "let n = 1; const a = run.atBuild(lift(n)); n = 2; export const value = [a, run.atBuild(bracket(n))]",
      [1, 2],
    ],
    [
      "shares an object that a statement has changed",
      "const t = [[]]; t.at(0).push(1); const g = (x) => bracket(x); export const value = run.atBuild(g(t)) === t",
      true,
    ],
    [
      "shares an export that a statement has changed",
      'import { addFormat, named } from "./g.js"; addFormat("a"); export const value = run.atBuild(named()); addFormat("b")',
      ["a", "b"],
    ],
  ])("%s", async (_title, source, result) => {
    expect(await bothWays(source, FORMATS)).toEqual({
      built: result,
      expected: result,
    });
  });

  test("has no generator that was given its data and left that alone", () => {
    const source =
      'import { gen } from "./g.js"; export const t = [1]; const code = gen(t); export default run.atBuild(code);';
    const g = `${IMPORTS}export const gen = (list) => lift(list.length || list.push(0));`;
    expect(program(source, { "g.js": g }).compile().code).toBe(
      "export const t = [1];\nexport default 1;",
    );
  });

  test("keeps a statement that only logs", () => {
    const { compile } = program(reading("const t = [1]; console.log(t)", "t.length"));
    expect(compile().code).toContain("console.log(t)");
  });

  test("leaves its variables to `eval`", () => {
    const source = `${reading("const t = [1]", "t.length")} export const later = eval("t[0]");`;
    expect(program(source).load().later).toBe(1);
  });

  test("has none of a merged declaration that only the generator used", () => {
    const { compile } = program(reading("enum K { A } enum K { Z = 9 }", "K.Z"));
    expect(compile().code).toBe(";\nexport const value = 9;");
  });
});

describe("another module's", () => {
  const COUNTER = {
    "counter.js":
      "let n = 0; export const counter = { get next() { return ++n; } }, count = () => n;",
    "ids.js": 'import { addFormat } from "./formats.js"; export const id = addFormat("declared");',
    ...FORMATS,
  };

  test.each([
    [
      "getter",
      'import { count, counter } from "./counter.js"; export const first = counter.next',
      "count()",
      1,
    ],
    [
      "declaration",
      'import { id } from "./ids.js"; import { formats } from "./formats.js"',
      "formats.join()",
      "declared",
    ],
    [
      "object called length",
      "const o = { length: [] }; o.length.at(0); const { length } = o; length.unshift(1)",
      "o.length[0]",
      1,
    ],
  ])("%s is followed", async (_title, setup, value, expected) => {
    expect(await bothWays(reading(setup, value), COUNTER)).toEqual({
      built: expected,
      expected,
    });
  });
});

describe("a generator that imports the file that calls it", () => {
  const generator = (body) => ({
    "g.js": `${IMPORTS}import first, { size, table, helper, wide } from "./barrel.js"; export const gen = () => ${body};`,
    "barrel.js": 'export * from "./main.ts"; export { default } from "./main.ts";',
  });
  const MAIN = `import { gen } from "./g.js";
    export const size = 2 + 1, table = [], wide = globalThis.window?.innerWidth ?? process.argv.length;
    table.push(size);
    function helper() { return 7; }
    export { helper };
    export default class First { static n = 5; }
    export const unrelated = typeof test === "function" || assertNeverAtBuild();
    export const value = run.atBuild(gen());`;

  test.each([
    ["lift([size, table, helper(), first.n])", [3, [3], 7, 5]],
    ["bracket(helper() + table.length)", 8],
  ])("gets its values: %s", (body, expected) => {
    expect(program(MAIN, generator(body)).load().value).toEqual(expected);
  });

  test("is refused a run-time value", () => {
    const { code, message } = program(MAIN, generator("lift(wide)")).fail();
    expect([code, message]).toEqual(["run-time-dependency", expect.stringContaining("`wide`")]);
  });

  test("cannot read it while loading, as that file has not run yet", () => {
    const g = `${IMPORTS}import { size } from "./main.ts"; const twice = 2 * size; export const gen = () => lift(twice);`;
    const main = 'import { gen } from "./g.js"; export const size = 2, f = run.atBuild(gen());';
    expect(program(main, { "g.js": g }).fail().message).toMatch(/'size' .* before initialization/);
  });
});
