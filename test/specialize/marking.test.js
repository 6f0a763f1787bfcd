// What the directive and the option do to a file.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { buildSync, transformSync } from "esbuild";
import { bracket, run, show } from "staged-js";
import staged from "staged-js/babel";

import { project } from "../support/project.js";
import { compile, compileAndLoad, load } from "../support/compile.js";
import { explain, shortWorkOf, specialize as specializeAs } from "./support.js";

const specialize = (code) => specializeAs(code, { keepsInstancesVirtual: true });
const textOf = (f) => shortWorkOf(specialize(bracket((x) => f(x))));
const isUnfolded = (f) => explain(specialize(bracket((x) => f(x)))).unfolded > 0;

describe("the directive", () => {
  test("marks the function that it is in, and no other; the file imports nothing", () => {
    const source = `exports.inside = function (x) { "use specialize"; return x + 1; }; exports.outside = (x) => x + 1;`;
    const { inside, outside } = compileAndLoad(source);
    expect([isUnfolded(inside), isUnfolded(outside)]).toEqual([true, false]);
    expect(compile(source)).not.toMatch(/require|import|use specialize/);
  });

  test("does nothing without the plugin", () => {
    const { f } = load(`"use specialize"; exports.f = (x) => x + 1;`);
    expect(String(explain(specialize(bracket((x) => f(x)))))).toContain("it is not marked");
  });

  test("marks a published file only once", () => {
    const once = compile(`"use specialize"; exports.f = (x) => x + 1;`);
    const filename = "node_modules/published/index.js";
    expect(
      textOf(load(compile(once, { filename, options: { specialize: ["published"] } })).f),
    ).toBe("x => x + 1");
  });

  test("takes no function for another that has had its variable", () => {
    const { f } = compileAndLoad(`"use specialize"; const other = (x) => x + 1;
      switch (0) { case 0: f = other.bind(); case 1: function f(x) { return x; } exports.f = f; }`);
    expect(run(specialize(bracket((x) => f(x))))(1)).toBe(2);
  });

  test("a file may have its own `Object`, `Symbol` and the like", () => {
    const own = `var Object = 1, Symbol = 2, Array = 3, Reflect = 4, undefined = 5;`;
    const { f } = compileAndLoad(`"use specialize"; ${own} const key = { toString: () => "m" };
      class A { [key](x) { return [x].map((y) => y + Object + Symbol + Array + Reflect + undefined); } }
      function f(x) { return new A().m(x); } exports.f = f;`);
    expect([f(1), textOf(f)]).toEqual([[16], "x => [x + 1 + 2 + 3 + 4 + 5]"]);
  });

  test("one with its own `globalThis` is left unmarked", () => {
    const { f } = compileAndLoad(`"use specialize"; var globalThis; exports.f = (x) => x + 1;`);
    expect([f(1), isUnfolded(f)]).toEqual([2, false]);
  });

  test("a function that marked code has bound unfolds", () => {
    const { f, has } = compileAndLoad(`"use specialize";
      class Scale { constructor(by) { this.by = by; this.apply = this.apply.bind(this); } apply(a, x) { return this.by * a + x; } }
      exports.f = new Scale(2).apply.bind(null, 3);
      exports.has = Function.prototype.call.bind(Object.prototype.hasOwnProperty, { a: 1 });`);
    expect([f(1), f.name, f.length, textOf(f)]).toEqual([7, "bound bound apply", 1, "x => 6 + x"]);
    expect(shortWorkOf(specialize(bracket(() => has("a"))))).toBe("() => true");
  });

  test("a site that binds at each call stops stamping, and the others go on", () => {
    const { hot, cold } = compileAndLoad(`"use specialize"; const add = (a, x) => a + x;
      exports.hot = (a) => add.bind(null, a); exports.cold = (a) => add.bind(null, a + 0);`);
    const made = Array.from({ length: 50_001 }, (_, a) => hot(a));
    expect([made[49_999], made[50_000], cold(1)].map((f) => [f(1), isUnfolded(f)])).toEqual([
      [50_000, true],
      [50_001, false],
      [2, true],
    ]);
  });

  test("any other `bind` is called as it was", () => {
    const source = `const seen = (exports.seen = []), f = Object.assign(() => 1, { bind(x) { return [this === f, x]; } });
      const socket = { get bind() { seen.push("read"); return (port) => port; } };
      seen.push(f.bind(2), socket.bind((seen.push("port"), 80)));
      try { null.bind(); } catch ({ name }) { seen.push(name); }`;
    expect(compileAndLoad(`"use specialize"; ${source}`)).toEqual(load(source));
  });

  test("changes nothing that reflection sees", () => {
    const source = `const key = Symbol("k"), name = { toString: () => (exports.conversions++, "c") }; exports.conversions = 0;
      const a = () => {}; let b; b = function () {}; const { c = () => {} } = {};
      const o = { d() {}, e: () => {}, [key]: () => {}, [name]() {}, get f() {}, set f(v) {}, *g() {}, "h i": function () {}, __proto__: null };
      class K { m() {} static s(x) {} n = () => {}; #p = () => {}; get p() { return this.#p; } [key]() {} }
      const getter = Object.getOwnPropertyDescriptor(o, "f").get;
      const all = [a, b, c, o.d, o.e, o[key], o.c, getter, o.g, o["h i"], K, K.s, K.prototype.m, K.prototype[key], new K().n, new K().p, [() => {}][0]];
      exports.seen = [Reflect.ownKeys(o).map(String), ...all.map((f) => [f.name, f.length, Reflect.ownKeys(f)])];`;
    expect(compileAndLoad(`"use specialize"; ${source}`)).toEqual(load(source));
  });

  test("a function's text runs where the file is not, and keeps its square brackets", () => {
    const { f, list } =
      compileAndLoad(`"use specialize"; const a = 1, b = 2; exports.list = function () { return [a, b]; };
      exports.f = function (x) { class A { y = x + 1; } return [() => new A().y].map((g) => g.bind(null)() + Function("return 1")()); };`);
    expect([...runInNewContext(`(${f})(1)`)]).toEqual([3]);
    expect(String(list).match(/\[.*\]/s)[0]).toBe("[a, b]");
  });

  test("a function may assign its own name before its file has run", () => {
    const { load: loadProject } = project({
      "main.js": `"use specialize"; import { early } from "./other.js"; export { early };
        export function kindOf(x) { return (kindOf = (y) => typeof y)(x); }`,
      "other.js": 'import { kindOf } from "./main.js"; export const early = kindOf(1);',
    });
    expect(loadProject().early).toBe("number");
  });
});

describe("the option", () => {
  const source = "exports.f = (x) => x + 1;";
  const markedAt = (filename, ...names) =>
    isUnfolded(compileAndLoad(source, { filename, options: { specialize: names } }).f);

  test("names packages, wherever they are installed", () => {
    expect(markedAt("node_modules/@a/b/lib/c.js", "@a/b")).toBe(true);
    expect(markedAt("node_modules/.pnpm/b@1.0.0/node_modules/b/index.js", "b")).toBe(true);
    expect(markedAt("node_modules/b/node_modules/c/index.js", "b")).toBe(false);
    expect(markedAt("node_modules/bc/index.js", "b")).toBe(false);
  });

  test("knows a linked package by its manifest", () => {
    const { path } = project({
      "package.json": '{ "name": "linked" }',
      "esm/package.json": '{ "type": "module" }',
    });
    expect([markedAt(path("esm/a.js"), "linked"), markedAt(path("esm/a.js"), "other")]).toEqual([
      true,
      false,
    ]);
  });

  test("names their dependencies too, but not their peers", () => {
    const manifest = (name, more) => JSON.stringify({ name, ...more });
    const { path } = project({
      "node_modules/a/package.json": manifest("a", {
        dependencies: { b: "1", absent: "1" },
        peerDependencies: { peer: "1" },
      }),
      "node_modules/b/package.json": manifest("b", {
        optionalDependencies: { "@c/d": "2" },
        dependencies: { a: "1" },
      }),
      "node_modules/b/node_modules/@c/d/package.json": manifest("@c/d"),
      "node_modules/@c/d/package.json": manifest("@c/d"),
      "node_modules/peer/package.json": manifest("peer"),
    });
    const folders = ["b", "b/node_modules/@c/d", "@c/d", "peer"];
    expect(folders.map((folder) => markedAt(path(`node_modules/${folder}/x.js`), "a"))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test("is a flag of the command line", () => {
    const { path } = project({ "node_modules/a/index.js": source });
    const command = [
      "dist/cli.js",
      "expand",
      path("node_modules/a/index.js"),
      "--specialize",
      "z",
      "--specialize",
      "a",
    ];
    expect(isUnfolded(load(execFileSync(process.execPath, command, { encoding: "utf8" })).f)).toBe(
      true,
    );
  });

  test("must be a list", () => {
    expect(() => compile(source, { options: { specialize: "b" } })).toThrow(
      "an array of package names",
    );
  });
});

describe("modules", () => {
  test("an import is read late if the code assigns it in its own module", () => {
    const { load: loadProject } = project({
      "main.js": `"use specialize"; import { count, bump } from "./counter.js"; import * as counter from "./counter.js";
        export const main = () => [count, counter.count, bump(), count, counter.count, counter.STEP];`,
      "counter.js": `"use specialize"; export let count = 0; export const STEP = 2; export const bump = () => void (count += STEP);`,
    });
    const { main } = loadProject();
    const code = specialize(bracket(() => main()));
    expect(explain(code).unfolded).toBe(2);
    expect([run(code)(), run(code)()]).toEqual([
      [0, 0, undefined, 2, 2, 2],
      [2, 2, undefined, 4, 4, 2],
    ]);
  });

  test("a namespace's member is called on the namespace, if it can tell", () => {
    const { main, swap } = project({
      "main.js": `"use specialize"; import * as tools from "./tools.js"; export const { swap } = tools;
        export const main = (x) => [tools.add(x), tools.own(), new tools.Box(x).x];`,
      "tools.js": `"use specialize"; export const STEP = 2; export let add = (x) => x + 1;
        export function own() { return this.STEP; } export class Box { constructor(x) { this.x = x; } }
        export const swap = () => void (add = function (x) { return x + this.STEP; });`,
    }).load();
    const code = specialize(bracket((x) => main(x)));
    const call = run(code);
    expect([show(code).includes("x + 1"), call(1), swap(), call(1)]).toEqual([
      true,
      [2, 2, 1],
      undefined,
      [3, 2, 1],
    ]);
  });

  test("a bundler's namespace is early, and a getter that does more stays", () => {
    const { f } = compileAndLoad(`"use specialize"; exports.f = (x) => x + 1;`);
    let loads = 0;
    const namespace = Object.defineProperties(
      { __esModule: true },
      { f: { get: () => f }, lazy: { get: () => (loads++, f) } },
    );
    expect(show(specialize(bracket((x) => [namespace.f(x), namespace.lazy(x)])))).toMatch(
      /x \+ 1, namespace\$\d\.lazy\(x\)/,
    );
    expect(loads).toBe(0);
  });

  test("so is esbuild's, which has no tag; but not a variable that the code assigns", () => {
    const marked = compile(
      `"use specialize"; export let count = 0; export const next = () => ++count;`,
    );
    const { path } = project({
      "counter.js": marked,
      "main.js": `import * as counter from "./counter.js"; exports.counter = counter;`,
    });
    const settings = { entryPoints: [path("main.js")], format: "cjs", logLevel: "error" };
    const { counter } = load(
      buildSync({ ...settings, bundle: true, write: false }).outputFiles[0].text,
    );
    const code = specialize(bracket(() => [counter.count, counter.next(), counter.count]));
    expect([explain(code).unfolded, run(code)(), run(code)()]).toEqual([1, [0, 1, 1], [1, 2, 2]]);
  });

  test("what a bundler replaces later is read as the file reads it", () => {
    const compiled = compile(
      `"use specialize"; exports.f = () => [process.env.MODE, __DEV__, typeof __DEV__, typeof missing];`,
    );
    const define = { "process.env.MODE": '"fast"', __DEV__: "true" };
    const { f } = load(transformSync(compiled, { define }).code);
    expect(isUnfolded(f)).toBe(true);
    expect(run(specialize(bracket(() => f())))()).toEqual(["fast", true, "boolean", "undefined"]);
  });

  test.each([true, false])(
    "TypeScript is unfolded, with allowDeclareFields %s",
    (allowDeclareFields) => {
      const source = `"use specialize"; import type { T } from "./types"; enum Op { Add = 1 }
      class Box<V> { unset?: V; private size: number = 1; grow(this: Box<V>, by: number): Box<V> { this.size! += by as number; return this; } }
      class Pair { constructor(readonly first: T) {} }
      export function f(x: number): unknown;
      export function f(x: any) { return [Object.entries(new Box<T>().grow(Op.Add)), new Pair(x).first]; }`;
      const presets = [["@babel/preset-typescript", { allowDeclareFields }]];
      const { f } = compileAndLoad(source.replace("; import", ";\nimport"), {
        filename: "a.ts",
        presets,
        plugins: [staged],
      });
      const code = specialize(bracket((x) => f(x)));
      expect(run(code)(5)).toEqual(f(5));
      expect(f(5)[0]).toHaveLength(allowDeclareFields ? 2 : 1);
      expect(show(code)).toContain('["size", 2]');
    },
  );
});

describe("at build time", () => {
  const LIBRARY = `"use specialize"; const NAMES = ["zero", "one"]; const MISSING = {}; let calls = 0;
    export const evaluate = (rule, x) => (rule.add ? evaluate(rule.to, x) + rule.add : x);
    export const name = (x) => NAMES[x];
    export const find = (x) => x ?? MISSING;
    export const count = () => ++calls;`;

  function build(call) {
    const { compile: compileMain, load: loadMain } = project({
      "main.js": `import { bracket, run } from "staged-js"; import { specialize } from "staged-js/specialize";
        import { evaluate, name, find, count } from "./library.js"; const mode = process.env.MODE; const { freeze } = Object, rule = freeze({ add: 2, to: freeze({ add: 1, to: freeze({}) }) }), loose = { add: 1, to: {} };
        export const edit = () => loose.add++;
        export const f = run.atBuild(specialize(bracket((x) => ${call})));`,
      "library.js": LIBRARY,
    });
    return { code: compileMain().code, ...loadMain() };
  }

  test("nothing is left of the specializer", () => {
    const { code, f } = build("evaluate(rule, x)");
    expect(f(1)).toBe(4);
    expect(code).not.toContain("staged-js/specialize");
  });

  test("data may change", () => {
    const { f, edit } = build("evaluate(loose, x)");
    expect([f(1), edit(), f(1)]).toEqual([2, 1, 3]);
  });

  test("a variable is not baked in because the build has left out what assigns it", () => {
    const { f, raise } = project({
      "main.js": `"use specialize"; import { bracket, run } from "staged-js"; import { specialize } from "staged-js/specialize";
        let limit = 1; const clamp = (x) => Math.min(x, limit);
        export const f = run.atBuild(specialize(bracket((x) => clamp(x))));
        export function raise() { limit = 5; }`,
    }).load();
    expect([f(9), raise(), f(9)]).toEqual([1, undefined, 5]);
  });

  test.each([
    ["[evaluate(rule, x), mode]", 1, [4, process.env.MODE]],
    ["find(x) === find(x)", null, true],
    ["[count(), count()]", 0, [1, 2]],
    ["name(x)", 1, "one"],
  ])("%s reads what the build cannot evaluate, or no import reaches", (call, x, expected) => {
    expect(build(call).f(x)).toEqual(expected);
  });
});

test.each([1, 2, 3])("code that was marked in version %d of the format is unfolded", (version) => {
  const { evaluate, Scale, double } = load(
    readFileSync(`test/formats/marks-${version}/marked.cjs`, "utf8"),
  );
  const rule = ["+", "x", [new Scale(3), "x"]];
  const code = specialize(bracket((x) => evaluate(rule, x)));
  expect([shortWorkOf(code), run(code)(2)]).toEqual(["x => { const b = x * 3; return x + b; }", 8]);
  expect(textOf(double)).toBe("x => x + x");
});

test("code that is marked in a version to come is called as it is", () => {
  const { f } = load(
    compile(`"use specialize"; exports.f = (x) => x + 1;`).replace(/version: \d+/, "version: 99"),
  );
  expect(textOf(f)).toBe("x => f$1(x)");
});

test("a bundle has the specializer only if it calls it", () => {
  function bundle(contents) {
    const stdin = { contents, resolveDir: process.cwd() };
    return buildSync({ stdin, bundle: true, format: "esm", write: false, tsconfigRaw: {} })
      .outputFiles[0].text;
  }
  expect(bundle('export { specialize } from "staged-js/specialize";')).toContain("Surrender");
  expect(bundle('export { late, early } from "staged-js/specialize";').length).toBeLessThan(500);
  expect(bundle('export * from "staged-js";')).not.toContain("Surrender");
});
