// What a marked file records for the specializer, read straight from its answers and stamps.
import { readFileSync } from "node:fs";
import { createContext, runInContext } from "node:vm";
import staged from "staged-js/babel";
import { ASK, isKnownVersion, MARK_KEY, MARK_VERSION } from "../../src/tree/marked.ts";
import { readStored } from "../../src/tree/stored.ts";
import { compile, load, toCommonJs } from "../support/compile.js";

const descriptionOf = (f, realm = globalThis) => realm[Symbol.for(MARK_KEY)]?.of(f)?.();
const originOf = (f) => descriptionOf(f)?.[1];

const mark = (source, config) =>
  compile(`"use specialize"; ${source}`, { sourceType: "unambiguous", ...config });

function namesIn({ tree, settled = [] }) {
  const { variables } = readStored(tree).tree;
  return Array.from(settled, (index) => variables[index].name);
}

function settledNames(f, realm = globalThis) {
  realm[ASK] = (unit) => unit();
  try {
    return namesIn(f()).sort();
  } finally {
    realm[ASK] = undefined;
  }
}

/** In all the trees of a file. */
function allSettled(code) {
  const trees = code.match(/(?<=function )_tree\w+/g).map((name) => `${name}()`);
  return [...new Set(load(`${code}\nmodule.exports = [${trees}];`).flatMap(namesIn))].sort();
}

describe("settled variables", () => {
  const settledIn = (source, config) => allSettled(mark(source, config));
  const settledInModule = (source, config) => allSettled(toCommonJs(mark(source, config)));
  const isSettled = (source) => settledIn(`exports.f = () => {}; ${source}`).includes("x");

  test.each([
    "let x = 1; () => x;",
    "var x = 1; var x; () => x;",
    "var { a: [x = 1] } = { a: [] }; () => x;",
    "function x() {} () => x;",
    "class x {} () => x;",
    "(x) => () => x;",
    "for (let x of []) () => x;",
    "for (var x = 0; exports.more; ) () => x;",
    "while (exports.more) { let x = 1; () => x; }",
    "while (exports.more) (function () { var x = 1; () => x; });",
    "try {} catch (x) { () => x; }",
    "let x = 1; () => x; (x) => x++;",
    "let x = {}; () => x.y++;",
    "let x = 1; () => x; (0, eval)('');",
    "(function () { eval(''); }); (x) => () => x;",
    "(function (x) { arguments.length; () => x; });",
    "(function (x) { 'use strict'; arguments[0] = 1; () => x; });",
    "(function (x, y = 1) { arguments[0] = 1; () => x; });",
    "(function (x) { (function () { arguments[0] = 1; }); () => x; });",
    "(function () { 'use strict'; { function x() {} () => x; } });",
  ])("x is settled in %s", (source) => expect(isSettled(source)).toBe(true));

  test.each([
    "let x; x = 1; () => x;",
    "let x = 1; () => x++;",
    "let x = 1; () => ([{ x }] = []);",
    "let x; for (x in {}); () => x;",
    "for (var x of []) () => x;",
    "for (var [x] in {}) () => x;",
    "var x = 1; var x = 2; () => x;",
    "var [x, x] = []; () => x;",
    "do { var x = {}; } while (exports.more); () => x;",
    "while (exports.more) for (var x = {}; ; ) () => x;",
    "function x() {} function x() {} () => x;",
    "function x() {} var x = 1; () => x;",
    "{ function x() {} () => x; }",
    "var x = 1; { function x() { 'use strict'; } } () => x;",
    "var x = 1; (function () { if (true) function x() {} }); () => x;",
    "(function (x) { var x = 1; () => x; });",
    "(function (x, y = () => x) { var x; });",
    "try {} catch (x) { () => x; var x = 1; }",
    "(function (x) { arguments[0] = 1; () => x; });",
    "(function (x) { () => [x, arguments]; });",
    "(function (x) { var arguments; arguments[0] = 1; () => x; });",
    "let x = 1; () => x; () => eval('');",
    "let x = 1; with ({}) () => x;",
  ])("x is not settled in %s", (source) => expect(isSettled(source)).toBe(false));

  test("constants, and variables that nothing closes over, are not listed", () => {
    const source = "const a = 1; exports.f = function self(b) { let c; return [a, b, c, self]; };";
    expect(settledIn(source)).toEqual([]);
  });

  test("a variable may start with the value that CommonJS gave it", () => {
    expect(settledIn("var exports = (module.exports = {}); exports.f = () => exports;")).toEqual(
      [],
    );
  });

  test("an assignment in unmarked code counts", () => {
    const source = `let a = 1, b = 2; exports.g = () => b++;
      exports.f = () => { "use specialize"; return a + b; };`;
    expect(settledNames(load(compile(source)).f)).toEqual(["a"]);
  });

  test("of the imports, only a namespace is settled", () => {
    const source = `import * as all from "node:path"; import path, { sep } from "node:path";
      export let own = 1; export const f = () => [all, path, sep, own];`;
    expect(settledInModule(source)).toEqual(["all", "own"]);
  });

  test("a module may be bundled into sloppy code", () => {
    const source = "export function f(x) { arguments[0] = 1; return () => x; }";
    expect(settledInModule(source)).toEqual([]);
  });

  test("a component's markup may assign any", () => {
    const source = "let count = 0; export const f = () => count;";
    expect(settledInModule(source, { filename: "Counter.svelte" })).toEqual([]);
  });

  test("TypeScript's casts, merges and namespaces are seen through", () => {
    const source = `enum Once { A } enum Twice { A } enum Twice { B = 1 }
      function merged() {} namespace merged { export const a = 1; }
      let cast = 1; (cast as number) = 2; let hidden = 1;
      namespace N { export function exported() {} let local = 1; () => [exported, local, hidden]; }
      function overloaded(): void; function overloaded() {}
      export const f = () => [Once, Twice, merged, cast, overloaded];`;
    const config = { filename: "a.ts", presets: ["@babel/preset-typescript"], plugins: [staged] };
    expect(settledInModule(source, config)).toEqual(["Once", "local", "overloaded"]);
  });

  describe("at the top of a file without imports or exports", () => {
    const source = "var top = 1; this.f = ((inner) => () => top + inner)(1);";
    const universal = `${source} if (typeof module === "object") module.exports.top = top;`;

    test("they are settled if it is CommonJS", () => {
      expect(settledIn(universal)).toEqual(["inner", "top"]);
    });

    test("not if the same file runs as a classic script", () => {
      const realm = runInContext(`${mark(universal)}; globalThis`, createContext());
      expect(settledNames(realm.f, realm)).toEqual(["inner"]);
    });

    test("nor if it may be a script that was joined to others", () => {
      expect(settledIn(source)).toEqual(["inner"]);
    });
  });
});

describe("code that is made with Function", () => {
  const resultOf = (body) => load(mark(`exports.run = function () { ${body} };`)).run();
  const FACTORY = `"a", "b", "return () => a + b"`;

  test.each([
    "return Function('return 1');",
    "return new Function('return 1');",
    "return Function.call(null, 'return 1');",
    "return Function.apply(null, ['return 1']);",
    "const F = Function; var G = F; return (() => new G(...['return 1']))();",
  ])("is stamped in %s", (body) => {
    const made = resultOf(body);
    const [unit, origin, ...rest] = descriptionOf(made);
    expect([unit().version, origin, rest]).toStrictEqual([
      MARK_VERSION,
      { factory: undefined },
      [],
    ]);
    expect([String(made), Reflect.ownKeys(made)]).toEqual([
      String(Function("return 1")),
      Reflect.ownKeys(Function()),
    ]);
  });

  test.each([
    `return new Function(${FACTORY})(1, 2);`,
    `return Function.apply(null, [${FACTORY}]).call(null, 1, 2);`,
    `const F = Function; const factory = new F(${FACTORY}); return factory(...[1, 2]);`,
    `var factory = Function(${FACTORY}); return factory.apply(null, { 0: 1, 1: 2, length: 2 });`,
    `const args = [1, 2], made = Function(${FACTORY}).apply(null, args); args.pop(); return made;`,
    `return Function("a", "b", "const c = a + b; a = 0; return Object.freeze(() => c)")(1, 2);`,
  ])("has its factory and arguments in %s", (body) => {
    const made = resultOf(body);
    const { factory, args } = originOf(made);
    expect([made(), args, originOf(factory)]).toEqual([3, [1, 2], { factory: undefined }]);
  });

  test("casts are seen through", () => {
    const source = `const F = Function as any; exports.f = () => (new F!(${FACTORY}) as any)(1, 2);`;
    const config = { filename: "a.ts", presets: ["@babel/preset-typescript"] };
    expect(originOf(load(mark(source, config)).f()).args).toEqual([1, 2]);
  });

  test.each([
    "const Function = () => Math.abs; return Function();",
    "var a = b, b = a; return a ? a() : Math.abs;",
    `const factory = Function(${FACTORY}); return (() => factory(1, 2))();`,
    `let factory = Function(${FACTORY}); factory = factory; return factory(1, 2);`,
    "with ({}) var factory = Function('return () => 1'); return factory();",
    "return Function('f', 'return f')(Math.abs);",
  ])("is not stamped in %s", (body) => expect(descriptionOf(resultOf(body))).toBeUndefined());

  test("nor is it if the global has been replaced", () => {
    const realm = runInContext("globalThis", createContext());
    realm.Function = () => () => () => 1;
    realm.eval(mark("function run() { const factory = Function(); return [factory, factory()]; }"));
    expect([...realm.run()].map((f) => descriptionOf(f, realm))).toEqual([undefined, undefined]);
  });

  test("a function keeps the stamp that it has", () => {
    const body = `const factory = Function("return this.kept ??= () => 1"), cache = {};
      factory.call(cache, "first"); return factory.call(cache, "second");`;
    expect(originOf(resultOf(body)).args).toEqual(["first"]);
  });

  test("order, receivers and errors stay as they were", () => {
    const source = `const seen = (exports.seen = []), log = (value) => (seen.push(value), value);
      function attempt(action) { try { log(action()); } catch ({ name, message }) { seen.push(name, message); } }
      const strict = Function(log("'use strict'; return [typeof this, ...arguments]"));
      seen.push(strict(log(1), log(2)), strict.call(log(3), log(4)), strict.apply(null));
      log(strict.apply(5, { get length() { return log(1); }, get 0() { return log(6); } }));
      log(Function("return this")() === globalThis);
      log(new (Function("this.a = 1"))().a), log(new new Function("this.a = 2")().a);
      const own = Function(); own.call = function () { return this === own; }; log(own.call());
      with ({ strict }) log(strict());
      attempt(() => Function("(")(log("never")));
      attempt(() => Function("throw new RangeError('thrown')")());
      attempt(() => { F(log(7)); var F = Function; });
      attempt(() => { early(log("never")); const early = Function(); });`;
    expect(load(mark(source))).toEqual(load(source));
  });

  test("the tree is that of the source", () => {
    const { f } = load(mark(`exports.f = () => Function(${FACTORY})(1, 2);`));
    globalThis[ASK] = (unit) => unit().tree;
    const tree = f();
    globalThis[ASK] = undefined;
    expect([tree.includes("return () => a + b"), /calling|markGenerated/.test(tree)]).toEqual([
      true,
      false,
    ]);
  });
});

describe("the stored samples", () => {
  const sample = (version) =>
    load(readFileSync(`test/formats/marks-${version}/marked.cjs`, "utf8"));

  test("are of the versions that are known", () => {
    const versions = [1, 2, 3].map((version) => descriptionOf(sample(version).double)[0]().version);
    expect(versions).toEqual([1, 2, MARK_VERSION]);
    expect([0, 1, 2, 3, 4].filter(isKnownVersion)).toEqual(versions);
  });

  test("version 2 has settled variables and generated code", () => {
    const { evaluate, adder } = sample(2);
    expect(namesIn(descriptionOf(evaluate)[0]()).sort()).toEqual(["Scale", "evaluate", "x"]);
    expect([adder(2)(1), originOf(adder(2)).args]).toEqual([3, [2]]);
  });
});
