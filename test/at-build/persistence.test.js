import nodePath, { basename } from "node:path";
import fc from "fast-check";
import lodash from "lodash";
import { IMPORTS, program, project } from "../support/project.js";

const valueOf = (source, others) => program(source, others).load().value;

/** What comes of a value that a generator in another module has made, or has imported. */
const persisting = (setup, others) =>
  program(
    'import { generate } from "./lib/generate.js"; export const value = run.atBuild(generate());',
    {
      "lib/generate.js": `${IMPORTS}${setup.replace(/const data = |$/, ";export const generate = () => { $&")}\nreturn bracket(data); };`,
      ...others,
    },
  );

describe("this module's variables", () => {
  test.each([
    ["named in a bracket", "const o = {}; export const value = run.atBuild(bracket(o)) === o"],
    [
      "passed to the generator",
      "const o = {}; const g = (x) => bracket(x); export const value = run.atBuild(g(o)) === o",
    ],
    [
      "a part of one",
      "const o = { p: {} }; const g = (x) => bracket(x); export const value = run.atBuild(g(o.p)) === o.p",
    ],
    [
      "inside data",
      "const f = () => {}; const g = (x) => bracket(x); export const value = run.atBuild(g([f]))[0] === f",
    ],
    [
      "a parameter",
      "const f = (o) => run.atBuild(bracket({ o })).o === o; export const value = f({})",
    ],
    [
      "this and arguments",
      "function f() { return run.atBuild(bracket(function () { return $(bracket(1)) }))() && run.atBuild(bracket(this === arguments[0])) } export const value = f.call(f, f)",
    ],
    [
      "read when the call runs",
      "let n = 1; const f = run.atBuild(bracket(() => n)); n = 2; export const value = f() === 1",
    ],
    [
      "hidden at the call",
      "const o = {}; const g = () => bracket(o); const f = (o) => [run.atBuild(g()), { o }]; export const value = f(1)[0] === o && f(1)[1].o === 1",
    ],
    [
      "hidden by a binder",
      "const x = {}; const c = bracket(x); export const value = run.atBuild(bracket((x) => $(c)))(1) === x",
    ],
  ])("stay references: %s", (_title, source) => {
    expect(valueOf(source)).toBe(true);
  });

  test("one that the generator has filled is copied", () => {
    const source = `const table = [];
      const intern = (item) => { const index = table.push(item) - 1; return bracket(table[index]); };
      export const value = run.atBuild(bracket([$(intern("a")), $(intern("b"))]));`;
    expect(valueOf(source)).toEqual(["a", "b"]);
  });

  test("none can be assigned", () => {
    expect(program("let n; run.atBuild(bracket(n++))").fail().code).toBe("persisted-assignment");
  });
});

describe("other modules' values", () => {
  test("an export is imported, from the module that defines it", () => {
    const { load, compile, path } = persisting('import { helper as data } from "./index.js";', {
      "lib/index.js": 'export * from "./helper.js"',
      "lib/helper.js": "export const helper = () => 1",
    });
    expect(compile().code).toContain('import { helper } from "./lib/helper.js"');
    expect(load().value).toBe(jest.requireActual(path("lib/helper.js")).helper);
  });

  test.each([
    ['import { basename as data } from "node:path"', basename],
    ['import data from "node:path"', nodePath],
    ['import { chunk as data } from "lodash"', lodash.chunk],
    ["const data = Math.hypot", Math.hypot],
    ["const data = Object.prototype.hasOwnProperty", Object.prototype.hasOwnProperty],
    ["const data = Symbol.iterator", Symbol.iterator],
    ['const data = Symbol.for("key")', Symbol.for("key")],
  ])("%s", (setup, expected) => {
    expect(persisting(setup).load().value).toBe(expected);
  });

  test("CommonJS gets a require", () => {
    const { compile, load } = project({
      "main.cjs":
        'const { run } = require("staged-js"); module.exports = run.atBuild(require("./g.cjs"));',
      "g.cjs":
        'const { bracket } = require("staged-js"), { basename } = require("path"); module.exports = bracket(basename("a/b"));',
    });
    expect(compile().code).not.toContain("import");
    expect(load()).toBe("b");
  });

  test("import(…) keeps its meaning", () => {
    const { compile } = persisting(
      'export const g = () => bracket(import("./x.js")); const data = 0;',
      {
        "main.ts": `${IMPORTS}import { g } from "./lib/generate.js"; export const x = run.atBuild(g());`,
      },
    );
    expect(compile().code).toContain('import("./lib/x.js")');
  });

  test.each([
    ["const data = () => 1", "`data` is a function"],
    [
      "const data = { rules: [{ test: new (class Rule {})() }] }",
      "`data.rules[0].test` is an instance of Rule",
    ],
    ['const data = new Map([["a", Symbol()]])', '`data.get("a")` is a symbol'],
    ["const data = { get a() { return 1 } }", "an object with the accessor `a`"],
    ["const data = new WeakMap()", "an instance of WeakMap"],
  ])("%s is not liftable", (setup, text) => {
    const { code, message } = persisting(setup).fail();
    expect(code).toBe("not-liftable");
    expect(message).toContain(text);
    expect(message).toContain("in the bracket at lib/generate.js:3:8\nExport it from a module");
  });
});

describe("data", () => {
  test("of any shape comes out equal", () => {
    const kinds = {
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withSparseArray: true,
      withNullPrototype: true,
    };
    const key = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.constantFrom("__proto__", "a-b", "constructor"),
    );
    const samples = fc.sample(fc.anything({ ...kinds, key, stringUnit: "binary" }), {
      seed: 4,
      numRuns: 150,
    });
    const text = `[${samples.map((sample) => fc.stringify(sample))}]`;
    expect(persisting(`const data = ${text};`).load().value).toEqual(Function(`return ${text}`)());
  });

  test("keeps its sharing and its cycles", () => {
    const { value } =
      persisting(`const data = (() => { const leaf = {}, data = { a: leaf, b: [leaf], set: new Set() };
      data.b.push(data); data.set.add(data.set); data.map = new Map([[data, leaf]]);
      const bytes = new ArrayBuffer(4); data.views = [new Uint8Array(bytes), new Uint8Array(bytes, 2)];
      data.frozen = Object.freeze([/a/g]); return data; })();`).load();
    expect(value.b[0]).toBe(value.a);
    expect(value.b[1]).toBe(value);
    expect(value.set.has(value.set)).toBe(true);
    expect(value.map.get(value)).toBe(value.a);
    expect(value.views[0].buffer).toBe(value.views[1].buffer);
    expect([Object.isFrozen(value.frozen), value.frozen]).toEqual([true, [/a/g]]);
  });

  test("may be more arguments than a call can list", () => {
    const { value } = project({
      "main.js": `${IMPORTS} const numbers = Array.from({ length: 70_000 }, (_, n) => lift(n));
        export const value = run.atBuild(bracket(Math.max(...$(numbers))));`,
    }).load();
    expect(value).toBe(69_999);
  });

  test("keeps an array's own key called `__proto__`", () => {
    const { value } = persisting(
      'const data = Object.defineProperty([1], "__proto__", { value: { x: 1 }, enumerable: true });',
    ).load();
    expect([Object.keys(value), value.x]).toEqual([["0", "__proto__"], undefined]);
  });

  test("may be deep", () => {
    let { value } = persisting(
      "const data = Array(5000).fill().reduce((inner) => [inner], null);",
    ).load();
    let depth = 0;
    for (; value; value = value[0]) depth++;
    expect(depth).toBe(5000);
  });

  test("is shared between calls, and otherwise made anew by each evaluation", () => {
    const { next, peek, create } = program(`
      const counter = () => { const state = { n: 0 }; return [bracket(() => ++state.n), bracket(() => state.n)]; };
      const pair = counter();
      export const next = run.atBuild(pair[0]), peek = run.atBuild(pair[1]);
      export const create = () => run.atBuild(counter()[0]);`).load();
    expect([next(), next(), peek(), create()(), create()()]).toEqual([1, 2, 2, 1, 1]);
  });
});

describe("the residual code", () => {
  test("sees the globals that the call's scope hides", () => {
    const source = `import { g } from "./g.js";
      const f = (Map, globalThis, parseInt) => [run.atBuild(g()), globalThis];
      export const value = f(1, 2, 3);`;
    const g = `${IMPORTS}export const g = () => bracket([new Map().size, { parseInt }.parseInt("7")])`;
    expect(valueOf(source, { "g.js": g })).toEqual([[0, 7], 2]);
  });

  test("is a value, whatever its shape", () => {
    const source = `const o = { self() { return this } };
      const f = run.atBuild(bracket(() => {}));
      export const value = [run.atBuild(bracket(o.self))(), f.name, run.atBuild(bracket((1, 2))), run.atBuild(lift(-2)) ** 2];`;
    expect(valueOf(source)).toEqual([undefined, "", 2, 4]);
  });

  test("is strict in a sloppy script", () => {
    const { load } = project({
      "main.cjs":
        'const { run, bracket } = require("staged-js"); module.exports = run.atBuild(bracket(function () { return this }));',
    });
    expect(load({ plugins: [] })()).toBe(undefined);
  });

  test("can be a long sum, or a long chain of branches", () => {
    const source = `const range = Array.from({ length: 1500 }, (_, index) => index);
      const sum = (x) => range.reduce((code, n) => bracket($(code) + $(x) * n), bracket(0));
      const pick = (x) => range.reduce((rest, n) => bracket.block(() => { if ($(x) === n) $(x).toFixed; else $(rest); }), bracket.block(() => { return "none"; }));
      export const value = run.atBuild(bracket((x) => { $(pick(bracket(x))); return $(sum(bracket(x))); }));`;
    const { value } = program(source).load({ options: { optimize: false } });
    expect([value(1), value(1400), value(-1)]).toEqual([1124250, 1400 * 1124250, "none"]);
  });

  test("is refused when it nests too deeply for Babel", () => {
    const source = `run.atBuild(bracket((f) => $(Array(1200).fill().reduce((rest) => bracket(f ? f : $(rest)), bracket(0)))));`;
    expect(program(source).fail({ options: { optimize: false } }).code).toBe("too-deep");
  });

  test("is optimized, unless that is turned off or the summaries are", () => {
    const { compile } = program("export const f = run.atBuild(bracket((x) => x + $(lift(2)) * 3))");
    expect(compile().code).toContain("x + 6");
    for (const options of [{ optimize: false }, { summaries: false }])
      expect(compile({ options }).code).toContain("x + 2 * 3");
  });

  test("means the same when it is parsed again as TypeScript", () => {
    const { compile, write, load } = program(`
      export const value = run.atBuild(bracket((a, b, c) => [$(bracket(a < b)), $(bracket(c > (a || b)))]));`);
    write("main.ts", compile({ options: { optimize: false } }).code);
    expect(load().value(1, 2, 3)).toEqual([true, true]);
  });

  test("can be a block, and can hoist", () => {
    const source = `export const value = run.atBuild(bracket.block(() => { return () => $(hoist(bracket([]))); }));`;
    const get = valueOf(source);
    expect(get()).toBe(get());
  });

  test("can hold brackets, which run on both back ends", () => {
    const source = `const stage = run.atBuild(bracket((a) => bracket(async (b) => { b += a; return $(bracket(await b)); })));
      export const value = Promise.all(["eval", "closures"].map((backend) => run(stage(1), { backend })(2)));`;
    return expect(valueOf(source)).resolves.toEqual([3, 3]);
  });
});

describe("what data has besides its contents", () => {
  const state = (o) => [
    Object.isExtensible(o),
    Object.isSealed(o),
    Object.isFrozen(o),
    Object.getOwnPropertyDescriptors(o),
  ];

  test.each([
    "Object.seal({ n: 1 })",
    "Object.seal([1])",
    "Object.preventExtensions({ n: 1 })",
    "Object.preventExtensions(new Uint8Array(1))",
    "Object.seal(new Map())",
    "Object.defineProperties({ a: 1, b: [] }, { a: { writable: false }, b: { configurable: false }, c: { value: 3 } })",
    "Object.freeze(Object.defineProperty({}, 'hidden', { value: 1 }))",
    "Object.defineProperty([1], 'length', { writable: false })",
    "((o) => Object.seal((o.self = o)))({})",
  ])("stays in %s", (text) => {
    const { value } = persisting(`const data = ${text};`).load();
    expect(state(value)).toEqual(state(Function(`return ${text}`)()));
  });

  test.each(["lift(bytes)", "bracket(bytes)"])("a Buffer stays one in %s", (code) => {
    const source = `import { readFileSync } from "node:fs";
      const g = (bytes) => ${code};
      export const value = run.atBuild(g(readFileSync(__dirname + "/data")));`;
    expect(valueOf(source, { data: Buffer.from([0, 255, 10]) })).toEqual(Buffer.from([0, 255, 10]));
  });
});

describe("what only a bundler can load", () => {
  const ASSETS = { "lib/logo.svg": "<svg/>", "lib/a.module.css": ".b {}", "lib/w.js": "throw 1" };
  const IMPORTED = `import logo from "./logo.svg"; import styles, { named } from "./a.module.css";
    import * as all from "./a.module.css"; import url from "./w.js?url";`;

  test.each([
    ["logo", /import (\w+) from "\.\/lib\/logo\.svg";\s+export const value = .*\1/],
    ["styles", /import \w+ from "\.\/lib\/a\.module\.css"/],
    ["[styles.button]", /import (\w+) from "\.\/lib\/a\.module\.css".*\[\1\.button\]/s],
    ["named", /import \{ named.* from "\.\/lib\/a\.module\.css"/],
    ["all", /import \* as \w+ from "\.\/lib\/a\.module\.css"/],
    ["url", /import \w+ from "\.\/lib\/w\.js\?url"/],
  ])("becomes an import: %s", (value, expected) => {
    const { code } = persisting(`${IMPORTED} const data = ${value};`, ASSETS).compile();
    expect(code).toMatch(expected);
  });

  test.each([
    "`${logo}`",
    "logo.length",
    "Object.keys(styles)",
    "lift(logo)",
    "JSON.stringify(styles.b)",
  ])("has no value for a generator: %s", (value) => {
    const { message } = persisting(`${IMPORTED} const data = ${value};`, ASSETS).fail();
    expect(message).toContain("comes from the bundler");
  });
});

test("`import.meta.env` stays spelled out, for a bundler to see", () => {
  const quoted = "bracket(() => import.meta.env.MODE)";
  const { code } = program(`export const f = [run.atBuild(${quoted})];`).compile();
  expect(code).toBe("export const f = [() => import.meta.env.MODE];");
  expect(program(`export const f = ${quoted};`).compile().code).toMatch(/\[import\.meta\.env\]/);
});
