// A statement that may change what a generator needs is run, or a warning names it.
import { existsSync } from "node:fs";
import { bothWays } from "./agree.js";
import { IMPORTS, program } from "../support/project.js";

beforeAll(() => void jest.spyOn(console, "warn").mockImplementation(() => {}));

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
    ["let id = 0; const next = () => ++id, first = next()", "next()", 2],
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
    ["const it = [1, 2, 3].values(), one = it.next(), [two] = it", "it.next().value", 3],
    [
      "function* count() { for (let i = 0; ; ) yield i++ } const it = count(), a = it.next()",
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
    expect(outcome).toEqual({ built: result, expected: result, warnings: [] });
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
  ])("to another module, after %s", async (setup, code, result) => {
    const outcome = await bothWays(`${setup}; export const value = run.atBuild(${code});`, FORMATS);
    expect(outcome).toEqual({ built: result, expected: result, warnings: [] });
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
  ])("in %s", async (source, result) => {
    expect(await bothWays(source)).toEqual({ built: result, expected: result, warnings: [] });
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
    expect(compile({ file: "next.js" }).code).toMatch(/value = (undefined|void 0)/);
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

const warningsOf = (source, others) =>
  program(source, others).compile().metadata.stagedJs.warnings ?? [];

describe("a warning", () => {
  test("quotes the statement, names the value, and says why and what to do", () => {
    const source = reading(
      "const t = [[]], name = process.argv[2];\nt.at(0).push(name)",
      "t[0].length",
    );
    expect(warningsOf(source)).toEqual([
      expect.stringMatching(
        /main\.ts:3:1.*skipped-change\] `t\.at\(0\)\.push\(name\)` may change `t`, which run\.atBuild needs\. The build did not run it, because it needs `name`, which needs `process\.argv`, which differs between the build and the run\. If the generator should see/,
      ),
    ]);
  });

  test.each([
    ["if (window.wide) t.at(0).push(1)", "needs `window`"],
    ["const wide = () => window.wide; t.at(0).push(wide())", "needs `window`"],
    ["let on = true; if (process.argv[2]) on = false; if (on) t.at(0).push(1)", "needs `on`"],
    ["t.at(1).push(1)", "throws TypeError"],
    [
      'import { merge } from "lodash"; merge(t, [[1]])',
      'loads "lodash", and the generator does not',
    ],
    ['import { fill } from "./missing.js"; fill(t)', "./missing.js"],
    ['import { fill } from "./throws.js"; fill(t)', "throws Error: no"],
    ["setTimeout(() => t.at(0).push(1))", "calls `setTimeout`"],
    ['app.get("/", () => t.at(0).push(1))', "needs `app`"],
    ["t.at(0).push(run.atBuild(lift(1)))", "holds a call of run.atBuild"],
  ])("comes of %s", (setup, reason) => {
    const others = {
      "throws.js": 'export const fill = (list) => list.pop(); throw new Error("no");',
    };
    const warnings = warningsOf(reading(`const t = [[]]; ${setup}`, "t[0].length"), others);
    expect(warnings).toEqual([expect.stringContaining(reason)]);
  });

  test.each([
    ["function f(p) { const t = [[]]; t.at(0).push(p); return CALL }", "is a parameter"],
    ["function f(g) { const t = [[]]; g(t); return CALL }", "is a parameter"],
    [
      "function f() { const t = [[]]; if (!t) return t.at(0).pop(); return CALL }",
      "may leave its function",
    ],
    ["const t = [[]]; function f() { t.at(0).push(1); return CALL }", "runs again each time"],
    ["const t = [[]]; for (;;) { CALL; t.at(0).push(1) }", "before the call or after it"],
    ["const t = [[]], f = () => CALL; t.at(0).push(1); f()", "before the call or after it"],
    ["var t = [[]]; const f = () => CALL; f(); var t = [[1]]", "before the call or after it"],
    [
      "const t = [[]]; export const add = () => t.at(0).push(1), f = () => CALL",
      "other modules can call",
    ],
    ["const t = [[]]; export default [t.at(0).push(1), CALL]", "the same statement"],
  ])("comes of %s", (source, reason) => {
    const warnings = warningsOf(source.replace("CALL", "run.atBuild(lift(t[0].length))"));
    expect(warnings).toEqual([expect.stringContaining(reason)]);
  });

  test.each([
    [
      'export const setUp = () => { addFormat("a") }, f = () => run.atBuild(gen())',
      "other modules can call",
    ],
    ['const f = () => run.atBuild(gen()); addFormat("a"); f()', "before the call or after it"],
    ["const added = addFormat(process.argv[2]); run.atBuild(gen())", "needs `process.argv`"],
    [
      "namespace N { export const a = 1 } namespace N { export const b = window.b } run.atBuild(lift(N.a))",
      "needs `window`",
    ],
  ])("comes of %s", (source, reason) => {
    const warnings = warningsOf(`import { addFormat, gen } from "./g.js"; ${source}`, FORMATS);
    expect(warnings).toEqual([expect.stringContaining(reason)]);
  });

  test("comes of a suspect that never ends", () => {
    const { compile } = program(reading("const t = [[]]; for (;;) t.at(0).length = 0", "t.length"));
    const { code, metadata } = compile({ options: { buildTimeout: 300 } });
    expect(code).toContain("value = 1");
    expect(metadata.stagedJs.warnings).toEqual([expect.stringContaining("takes too long")]);
  });

  test("leaves the other suspects to run", () => {
    const setup = "const t = [[]]; t.at(0).push(1); t.at(0).push(2), t.x.y; t.at(0).push(3)";
    const { code, metadata } = program(reading(setup, "t[0].join()")).compile();
    expect([code, metadata.stagedJs.warnings.length]).toEqual([
      expect.stringContaining('"1,3"'),
      1,
    ]);
  });

  test.each([
    ['writeFileSync(mark, "")', "writeFileSync"],
    ['try { writeFileSync(mark, "") } catch {}', "writeFileSync"],
    ['return promises.writeFile(mark, "")', "writeFile"],
    ['execFileSync("touch", [mark])', "execFileSync"],
    ["createServer().listen(mark)", "listen"],
  ])("comes in place of another module's effect: %s", (effect, name) => {
    const { compile, path } = program(
      reading('import { save } from "./save.js"; const t = []; save(t)', "t.length"),
      {
        "save.js": `import { promises, writeFileSync } from "node:fs"; import { createServer } from "node:net";
        import { execFileSync } from "node:child_process";
        const mark = __dirname + "/ran"; export function save(list) { list.pop(); ${effect} }`,
      },
    );
    expect(compile().metadata.stagedJs.warnings).toEqual([
      expect.stringContaining(`calls \`${name}\``),
    ]);
    expect(existsSync(path("ran"))).toBe(false);
  });

  test("comes in place of an effect that a suspect leaves for later", () => {
    const { compile, path } = program(
      reading('import { save } from "./save.js"; const t = []; save(t)', "t.length"),
      {
        "save.js": `import { writeFileSync } from "node:fs";
        export async function save(list) { list.pop(); for (let i = 0; i < 50; i++) await 0; writeFileSync(__dirname + "/ran", ""); }`,
      },
    );
    expect(compile().metadata.stagedJs.warnings).toEqual([
      expect.stringContaining("writeFileSync"),
    ]);
    expect(existsSync(path("ran"))).toBe(false);
  });
});

describe("what only reads is neither run nor warned of", () => {
  test.each([
    "console.log(t, mark(), t.rows.map((row) => row.id))",
    'writeFileSync(__dirname + "/ran", JSON.stringify(t))',
    'import express from "express"; const app = express(); app.get("/", (_, res) => res.json(t)); app.listen(t.port)',
    'import { connect } from "db"; connect(t.port, t.rows.length, `${t.rows[0].id}`)',
    "fetch(location.href, { body: t })",
    'import { render } from "ui"; const App = ({ rows }) => rows.length; render(<App rows={t.rows} />)',
    'test("t", () => { expect(t.rows).toEqual([]) })',
    "document.title = t.rows.find((row) => row.id === window.id).id",
    "const copy = [...t.rows]; copy.push(mark()); copy.sort()",
    "const all = [t]; all.push(mark())",
    "const ids = (rows, extra) => { const out = [extra]; for (const { id } of rows) out.push(id); return out }; ids(t.rows, mark())",
    "for (const row of t.rows) if (process.argv.includes(row.id)) mark()",
    "globalThis.unrelated = mark()",
    'import "./effect.js"; import "./style.css"; import "polyfills"',
    'import { start } from "./effect.js"; start()',
    'import { gen as other } from "./g.js"; other(mark())',
    "await Promise.resolve(mark())",
    'import { size } from "./tools.js"; console.log(size(t.rows, process.argv[2]))',
    'import { LIMIT } from "./g.js"; import { connect } from "db"; connect(LIMIT)',
    'import { url } from "./config.json"; import { connect } from "db"; connect(url); t.rows.includes(url)',
    'describe.each(t.rows)("%s", (row) => { test("gen", () => expect(run(gen(row))).toBe(1)) })',
  ])("%s", (statement) => {
    const { compile, path } = program("", {
      "app.tsx": `${IMPORTS}import { writeFileSync } from "node:fs"; import { gen } from "./g.js";
        const mark = () => writeFileSync(__dirname + "/ran", ""), t = { port: 80, rows: [{ id: "a" }] };
        ${statement}; export const value = run.atBuild(gen(t.rows.length));`,
      "g.js": `${IMPORTS}export const gen = (n) => lift(n), LIMIT = 3, table = {};`,
      "tools.js": "export const size = (list, extra) => list.filter(Boolean).length + extra;",
      "config.json": '{ "url": "db:" }',
      "effect.js": 'require("fs").writeFileSync(__dirname + "/ran", ""); exports.start = () => {};',
      "style.css": "",
    });
    const { code, metadata } = compile({ file: "app.tsx" });
    expect([metadata.stagedJs.warnings, existsSync(path("ran"))]).toEqual([undefined, false]);
    expect(code).toContain("value = 1");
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
      "shares an object that a suspect has changed",
      "const t = [[]]; t.at(0).push(1); const g = (x) => bracket(x); export const value = run.atBuild(g(t)) === t",
      true,
    ],
    [
      "shares an export that a suspect has changed",
      'import { addFormat, named } from "./g.js"; addFormat("a"); export const value = run.atBuild(named()); addFormat("b")',
      ["a", "b"],
    ],
  ])("%s", async (_title, source, result) => {
    expect(await bothWays(source, FORMATS)).toEqual({
      built: result,
      expected: result,
      warnings: [],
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
      warnings: [],
    });
  });
});

describe("a change by another way than objects", () => {
  const FILES = {
    "env.js": "export const read = () => process.env.UNSET ?? 0;",
    "node_modules/dotenv/index.js": "exports.config = () => {};",
    "node_modules/host/index.js": "exports.size = 1;",
    "node_modules/addon/package.json": '{ "peerDependencies": { "host": "*" } }',
    "node_modules/addon/index.js": "",
  };
  const FS = 'import fs from "node:fs"';
  const warningsFor = (setup, value) =>
    program(reading(setup, value), FILES).compile().metadata.stagedJs.warnings ?? [];

  test.each([
    ['import "dotenv"; import { read } from "./env.js"', "read()", "a global or the environment"],
    [
      'import { config } from "dotenv"; import { read } from "./env.js"; config()',
      "read()",
      "the environment",
    ],
    ['import { read } from "./env.js"; require("dotenv").config()', "read()", "the environment"],
    ['import "addon"; import { size } from "host"', "size", "the state of host"],
    [`${FS}; fs.writeFileSync("a", "")`, 'fs.existsSync("a")', "a file"],
    ['const t = []; eval("t.push(1)")', "t.length", "`t`"],
  ])("is named: %s", (setup, value, what) => {
    expect(warningsFor(setup, value)).toEqual([expect.stringContaining(`may change ${what},`)]);
  });

  test.each([`import "dotenv"; import "addon"; ${FS}; fs.writeFileSync("a", "")`, 'eval("1")'])(
    "draws no warning where the generator cannot see it: %s",
    (setup) => expect(warningsFor(setup, "1")).toEqual([]),
  );

  test("leaves its variables to `eval`", () => {
    const source = `${reading("const t = [1]", "t.length")} export const later = eval("t[0]");`;
    expect(program(source).load().later).toBe(1);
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

  test("gets the whole file if it reads it while loading", () => {
    const g = `${IMPORTS}import { size } from "./main.ts"; const twice = 2 * size; export const gen = () => lift(twice);`;
    const main =
      'import { gen } from "./g.js"; export const size = 2, f = () => run.atBuild(gen());';
    expect(program(main, { "g.js": g }).load().f()).toBe(4);
  });
});
