// The specializer asks a function for its mark by calling it. That must never run any of the function.
import { execFileSync } from "node:child_process";
import { runInNewContext } from "node:vm";
import { transformSync as swc } from "@swc/core";
import { transformSync as esbuild } from "esbuild";
import { minify_sync as terser } from "terser";
import { bracket } from "staged-js";
import { nameOfMark } from "../../src/specialize/link/probes.ts";
import { markOf as withParser } from "../../src/specialize/source/marks.ts";
import { compile, load } from "../support/compile.js";
import { explain, specialize } from "./support.js";

const mark = (source) => compile(`"use specialize"; ${source}`, { sourceType: "script" });

/** A link asks without a parser. Whichever way gets an answer counts. */
const markOf = (f) => [withParser(f), nameOfMark(f)].find(Boolean);

const EFFECT = "const log = (exports.log = []), effect = () => log.push(1);";

const KINDS = `${EFFECT}
  const getter = (object) => Object.getOwnPropertyDescriptor(object, "a");
  class Base { constructor() { effect(); } }
  class Private { #m() { effect(); } static of(object) { return object.#m; } }
  exports.all = {
    arrow: (a) => effect(a),
    declared: function (a, b) { var c; effect(); function d() {} return (c = [a, b, d]); },
    empty() {},
    never: () => false,
    always: () => true,
    nothing: () => undefined,
    defaults: (a = effect(), { b = effect(), c: [d = effect(), , ...e] = effect(), ...f } = effect(), ...g) => effect(a, b, d, e, f, g),
    async: async (a) => effect(await a),
    *generator(a) { yield effect(a); },
    async *both(a) { yield effect(a); },
    [String("computed")]() { effect(); },
    getter: getter({ get a() { return effect(); } }).get,
    setter: getter({ set a(value) { effect(value); } }).set,
    private: Private.of(new Private()),
    Base,
    Bare: class {},
    Fields: class { a; b = true; c = () => 1; d = effect(); e = effect(); constructor(f = effect()) { effect(f); } },
    Derived: class extends Base { a = effect(); },
    Explicit: class extends Base { constructor(a) { effect(); super(a); } },
  };`;

const OXC = 'require("oxc-minify").minifySync("a.cjs", fs.readFileSync(0, "utf8")).code';

const TOOLS = {
  "no tool": (code) => code,
  esbuild: (code) => esbuild(code, { minify: true, format: "cjs" }).code,
  terser: (code) => terser(code, { toplevel: true, compress: { passes: 3 } }).code,
  swc: (code) =>
    swc(code, {
      swcrc: false,
      minify: true,
      jsc: { target: "es2022", minify: { compress: true, mangle: true } },
    }).code,
  // Jest cannot load it.
  oxc: (input) => execFileSync(process.execPath, ["-p", OXC], { input, encoding: "utf8" }),
};

test.each(Object.keys(TOOLS))("every kind of function answers after %s, with no effect", (tool) => {
  const { all, log } = load(TOOLS[tool](mark(KINDS)));
  const silentTo = (ask) => Object.keys(all).filter((name) => !ask(all[name]));
  // A link does not read past a string or a function, so the build keeps calls of those two.
  const unlinked = silentTo(nameOfMark).filter((name) => !/^(computed|Fields)$/.test(name));
  expect([silentTo(withParser), unlinked, log]).toEqual([[], [], []]);
});

test("a function that would do something first is not called", () => {
  const config = { presets: [["@babel/preset-env", { targets: "ie 11" }]], plugins: ["istanbul"] };
  const { all, log } = load(compile(mark(KINDS), { ...config, sourceType: "script" }));
  Object.values(all).forEach(markOf);
  expect([markOf(all.defaults), markOf(all.Fields), log]).toEqual([undefined, undefined, []]);
  const { arrow } = all;
  expect(String(explain(specialize(bracket(() => arrow()))))).toContain("another tool");
});

test.each([
  "({ [effect()]: a }) => a",
  "(...[a = effect()]) => a",
  "class { a = class { static { effect(); } }; }",
])("nor is %s", (source) => {
  const { f, log } = load(mark(`${EFFECT} exports.f = ${source};`));
  expect([markOf(f), log]).toEqual([undefined, []]);
});

test("nor is one that only holds a marked function, or one of another realm", () => {
  const { f, log } = load(
    compile(`${EFFECT} exports.f = () => (effect(), () => { "use specialize"; });`),
  );
  const foreign = {};
  runInNewContext(mark(`${EFFECT} exports.f = () => effect();`), { exports: foreign });
  expect([markOf(f), markOf(foreign.f), log.length, foreign.log.length]).toEqual([
    undefined,
    undefined,
    0,
    0,
  ]);
});

test.each([
  "(y) => add(y, 2)",
  "(y, z) => add(z, y)",
  "(y) => add(y)",
  "async (y, z) => add(y, z)",
])("%s is not taken for the function that is inlined in it", (wrapper) => {
  const code = mark("const add = (a, b) => a + b;");
  const [, body] = /const add = \(a, b\) => (.*);/.exec(code);
  const inlined = wrapper.replace(/add\((\w), ?(\w)\)|add\((\w)\)/, (_, a, b, only) =>
    body.replace(/\ba\b/g, a ?? only).replace(/\bb\b/g, b ?? "void 0"),
  );
  const { f, add } = load(`${code}; exports.add = add; exports.f = ${inlined};`);
  expect([withParser(f), Boolean(withParser(add))]).toEqual([undefined, true]);
  expect(nameOfMark(f)).not.toBe(nameOfMark(add));
});

test.each([
  "(a) => (BODY, effect())",
  "(a) => (BODY) + effect()",
  "async (a) => { return BODY, effect(); }",
])("%s does not go on after the function that is inlined in it", async (wrapper) => {
  const code = mark(`${EFFECT} const same = (a) => a;`);
  const [, body] = /const same = a => (.*);/.exec(code);
  const { f, log } = load(`${code}; exports.f = ${wrapper.replace("BODY", body)};`);
  await markOf(f);
  expect(log).toEqual([]);
});

test("a variable that the answer's place would hide is not handed over", () => {
  const { f, A } = load(
    mark(`const x = 1; exports.f = function (a = x) { var x = 2; return a + x; };
      exports.A = class extends Object { a = x; constructor(x) { super(x); } };`),
  );
  expect([markOf(f).getters, markOf(A).getters]).toEqual([{}, {}]);
});
