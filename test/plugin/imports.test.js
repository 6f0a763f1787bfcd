// The plugin finds the macros by their bindings, in every kind of source.
import { run, show } from "staged-js";
import staged from "staged-js/babel";
import { compile, load, compileAndLoad } from "../support/compile.js";

const body = (bracket, escape) =>
  `${bracket}((x) => { ${escape}(${bracket}.block(() => { ${escape}.ref(${bracket}(x)).value++; })); return x; })`;

const TYPESCRIPT = { filename: "example.ts", presets: ["@babel/preset-typescript"] };

test.each([
  ['import { bracket, escape } from "staged-js"', "bracket", "escape"],
  ['import { bracket as quote, $ as unquote } from "staged-js"', "quote", "unquote"],
  ['import { bracket as escape, escape as bracket } from "staged-js"', "escape", "bracket"],
  ['import { "bracket" as quote, "$" as $ } from "staged-js"', "quote", "$"],
  ['import { bracket } from "staged-js"; import { $ } from "staged-js"', "bracket", "$"],
  ['import * as staged from "staged-js"', "staged.bracket", "staged.$"],
  ['import * as staged from "staged-js"', 'staged["bracket"]', "staged.escape"],
  ['import * as staged from "staged-js"; const { bracket, $ } = staged', "bracket", "$"],
  ['const { bracket, escape } = require("staged-js")', "bracket", "escape"],
  ['var { bracket: quote, $: unquote } = require("staged-js")', "quote", "unquote"],
  ['const staged = require("staged-js"), same = staged', "staged.bracket", "same.$"],
  ['const quote = require("staged-js").bracket', "quote", 'require("staged-js").$'],
  ["const staged = require(`staged-js`)", "staged.bracket", "staged.$"],
])("%s, called as %s and %s", (imports, bracket, escape) => {
  const { code } = compileAndLoad(`${imports};\nexports.code = ${body(bracket, escape)};`);
  expect(["eval", "closures"].map((backend) => run(code, { backend })(1))).toEqual([2, 2]);
});

test.each([
  ["after their use", 'export const code = bracket(1 + 1); import { bracket } from "staged-js";'],
  [
    "inside a function",
    'exports.code = (() => { const { bracket } = require("staged-js"); return bracket(1 + 1); })();',
  ],
  [
    "as tsc emits them",
    'const staged_js_1 = require("staged-js"); exports.code = (0, staged_js_1.bracket)(1 + 1);',
  ],
  [
    "as Babel emits them",
    'function _interopRequireWildcard(m) { return m; } var staged = _interopRequireWildcard(require("staged-js")); exports.code = staged.bracket(1 + 1);',
  ],
  [
    "as esbuild emits them",
    'var __toESM = (m) => m; var staged = __toESM(require("staged-js"), 1); exports.code = staged.bracket(1 + 1);',
  ],
])("the macros can be imported %s", (_title, source) => {
  expect(show(compileAndLoad(source).code)).toBe("1 + 1");
});

test("the macros can come from an awaited `import()`", async () => {
  const source =
    'exports.generate = async () => { const { bracket } = await import("staged-js"); return bracket(1 + 1); };';
  const { generate } = load(compile(source).replace("import(", "require("));
  expect(show(await generate())).toBe("1 + 1");
});

test("the macros can come from TypeScript's `import … = require(…)`", () => {
  const source =
    'import staged = require("staged-js"); export const code = staged.bracket<number>(1 + 1);';
  const plugins = [staged, "@babel/plugin-transform-modules-commonjs"];
  expect(show(load(compile(source, { ...TYPESCRIPT, plugins })).code)).toBe("1 + 1");
});

describe("what only looks like a macro is left alone", () => {
  test.each([
    ["a file that does not mention the package", "const bracket = x => x;\nbracket(escape(1));"],
    ["another package", 'import { bracket } from "staged-js-extras";\nbracket(1);'],
    ["a file that uses only functions", 'import { lift, run } from "staged-js";\nrun(lift(1));'],
    ["a mention in a string", 'const name = "staged-js";\nbracket(name);'],
  ])("%s", (_title, source) => {
    expect(compile(source)).toBe(source);
  });

  test("a variable that shadows one, in the generator or in a bracket", () => {
    const { outside, code } = compileAndLoad(`
      import { $, bracket } from "staged-js";
      export const outside = ((bracket) => bracket(-1))(Math.abs);
      export const code = bracket(($, escape) => [$(-2), escape(-3), { bracket: 4 }.bracket]);
    `);
    expect([outside, ...run(code)(Math.abs, Math.abs)]).toEqual([1, 2, 3, 4]);
  });
});

describe.each(["eval", "closures"])("on %s", (backend) => {
  const fromScript = (source) =>
    compileAndLoad(`const { $, bracket } = require("staged-js");\n${source}`, {
      sourceType: "script",
      options: { backend },
    });

  test("a script's brackets are strict, and the rest of it stays sloppy", () => {
    const { code, isSloppy } = fromScript(`
      exports.isSloppy = (function () { return this !== undefined; })();
      exports.code = bracket([(function () { return this; })(), () => { Object.freeze([0])[0] = 1; }]);
    `);
    const [receiver, assign] = run(code);
    expect([isSloppy, receiver]).toEqual([true, undefined]);
    expect(assign).toThrow(TypeError);
  });

  test("CommonJS lends `require`, `module`, `exports` and `this` to a bracket", () => {
    const exported = fromScript(
      'exports.code = bracket([require("node:path").posix.sep, module.exports, exports, this]);',
    );
    const [separator, ...objects] = run(exported.code);
    expect(separator).toBe("/");
    expect(objects.map((object) => object === exported)).toEqual([true, true, true]);
  });

  test("a script's own names do not disturb the compiled code", () => {
    const { code } = fromScript(`
      var _quote = 1, _t1 = 2, undefined = 3, Symbol = 4, Object = 5, Array = 6;
      exports.code = bracket((x) => [_quote, _t1, undefined, Symbol, Object, Array, $(bracket(x))]);
    `);
    expect(run(code)(7)).toEqual([1, 2, 3, 4, 5, 6, 7]);
  });

  test("a bracket can run before the line of the import", () => {
    const { code } = compileAndLoad(
      'export const code = early();\nfunction early() { return bracket(1 + 1); }\nimport { bracket } from "staged-js";',
      { options: { backend } },
    );
    expect(run(code)).toBe(2);
  });
});

test("a script keeps its interpreter line and its directive first", () => {
  const source = '#!/usr/bin/env node\n"use strict";\nrequire("staged-js").bracket(1);';
  expect(compile(source, { sourceType: "script" })).toMatch(
    /^#!\/usr\/bin\/env node\s+"use strict";/,
  );
});

test("CommonJS stays CommonJS, though Babel parses it as a module", () => {
  expect(compile('require("staged-js").bracket(1);')).toContain('require("staged-js/internal")');
});

test("compiled code is left as it is when it is compiled again", () => {
  const once = compile(
    `import { $, bracket, run } from "staged-js"; run(${body("bracket", "$")});`,
    { comments: false },
  );
  expect(compile(once)).toBe(compile(once, { plugins: [] }));
});
