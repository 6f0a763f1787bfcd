// What `staged-js build` makes of a folder.
import { chmodSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { IMPORT, library, NO_EVAL, REQUIRE } from "../../support/library.js";

const SCALE = "(n) => run(bracket((x) => x * n))";
const PICKER = `"use strict";

const { bracket, escape: $, run } = require("staged-js");
const { check } = require("./check");

// Copies the given keys.
function picker(keys) {
  check(keys);

  const fields = (row) => new Map(keys.map((key) => [key, bracket($(row)[key])]));
  return run(bracket((row) => $(fields(bracket(row)))));
}

module.exports = { picker, version: require("../package.json").version };
`;

/** What an expression prints, with eval and without. */
function evaluate(it, expression) {
  const printed = it.node("-p", expression);
  expect(it.node(NO_EVAL, "-p", expression)).toBe(printed);
  return printed;
}

describe("a CommonJS library", () => {
  const CHECK =
    "exports.check = ( keys ) => require( 'node:assert' )(keys.length) // as it was\r\n";
  const BYTES = Buffer.from([0, 255, 13, 10, 233]);
  let it;

  beforeAll(() => {
    it = library({
      "package.json": '{ "version": "1.2.3" }',
      "src/index.js": PICKER,
      "src/check.js": CHECK,
      "src/data/table.bin": BYTES,
      "src/bin.js": `#!/usr/bin/env node\n${REQUIRE}console.log(run(bracket(1)));`,
      "src/run.sh": "#!/bin/sh",
      "src/node_modules/other/index.js": "",
    });
    chmodSync(it.path("src/run.sh"), 0o755);
    it.build();
  });

  test("runs with nothing installed", () => {
    const use =
      'const { picker, version } = require("./dist"); [picker(["b"])({ a: 1, b: 2 }), version]';
    expect(evaluate(it, use)).toBe("[ { b: 2 }, '1.2.3' ]");
    expect(it.node("dist/bin.js")).toBe("1");
  });

  test("keeps its layout, and the bytes and modes of what needs no compiling", () => {
    expect(Object.keys(it.output())).toEqual([
      ".staged-js-files",
      "_staged/LICENSE",
      "_staged/runtime.cjs",
      "bin.js",
      "bin.js.map",
      "check.js",
      "data/table.bin",
      "index.js",
      "index.js.map",
      "run.sh",
    ]);
    expect(it.read("dist/check.js")).toBe(CHECK);
    expect(readFileSync(it.path("dist/data/table.bin"))).toEqual(BYTES);
    for (const name of ["bin.js", "run.sh"])
      expect(statSync(it.path(`dist/${name}`)).mode & 0o100).toBeTruthy();
  });

  test("reads like its source, with the tables last", () => {
    const [code, tables] = it.read("dist/index.js").split("/* istanbul ignore next");
    expect(code).toContain(`const { run } = require("./_staged/runtime.cjs");
const { check } = require("./check");

// Copies the given keys.
function picker(keys) {
  check(keys);

  const fields = row => new Map(keys.map(key => [key, _quote(_t[0] /* bracket($(row)[key]) */, [row, key])]));
`);
    expect(code).not.toContain("slots");
    expect(tables).toContain("slots");
  });

  test("has maps to its sources, and no path of the machine", () => {
    const use = 'require("./dist").picker([])';
    expect(it.attempt("--enable-source-maps", "-e", use).stderr).toContain("src/index.js:8:3");
    expect(JSON.stringify(it.output())).not.toMatch(new RegExp(`${it.root}|${resolve(".")}/`));
  });

  test("takes only the parts of the runtime that it uses", () => {
    const hasPart = (name) => it.read("dist/_staged/runtime.cjs").includes(`function ${name}(`);
    expect(["linkTree", "assemble", "hoist", "jit"].filter(hasPart)).toEqual([
      "linkTree",
      "assemble",
    ]);
    it.build("--backend", "eval");
    expect(["linkTree", "assemble"].filter(hasPart)).toEqual(["assemble"]);
  });

  test("imports the package instead, with --import-runtime", () => {
    it.build("--import-runtime");
    expect(Object.keys(it.output()).join()).not.toContain("_staged");
    it.link("staged-js");
    expect(evaluate(it, 'require("./dist").picker(["a"])({ a: 1 })')).toBe("{ a: 1 }");
  });
});

test.each(["commonjs", "module"])("each file keeps its format in a package of type %s", (type) => {
  const own =
    type === "module"
      ? `${IMPORT}export const scale = ${SCALE};`
      : `${REQUIRE}exports.scale = ${SCALE};`;
  const it = library({
    "package.json": JSON.stringify({ type }),
    "tsconfig.json": '{ "compilerOptions": { "module": "nodenext" } }',
    "src/a.js": own,
    "src/b.cjs": `${REQUIRE}exports.scale = ${SCALE};`,
    "src/deep/c.mjs": `${IMPORT}export const scale = ${SCALE};`,
    "src/d.ts": `${IMPORT}export const scale: Function = ${SCALE};`,
    "src/e.cts": `${IMPORT}export const scale: Function = ${SCALE};`,
    "src/f.mts": `${IMPORT}export const scale: Function = ${SCALE};`,
    "use.mjs": `for (const name of ["a.js", "b.cjs", "deep/c.mjs", "d.js", "e.cjs", "f.mjs"])
      console.log((await import("./dist/" + name)).scale(2)(3));`,
  });
  it.build();
  expect(it.read("dist/f.d.mts")).toContain("scale: Function");
  for (const flags of [[], [NO_EVAL]])
    expect(it.node(...flags, "use.mjs")).toBe("6\n6\n6\n6\n6\n6");
  expect(it.read("dist/d.js").includes("exports.scale")).toBe(type === "commonjs");
});

test.each([
  [true, 'import answer from "./answer.js";'],
  [false, 'import * as answer from "./answer.js";'],
])("TypeScript's imports follow esModuleInterop: %s", (esModuleInterop, line) => {
  const it = library({
    "tsconfig.json": JSON.stringify({ compilerOptions: { module: "commonjs", esModuleInterop } }),
    "src/index.ts": `${line} console.log(answer());`,
    "src/answer.js": "module.exports = () => 42;",
  });
  it.tryBuild();
  expect(it.node("dist/index.js")).toBe("42");
});

test("imports lead to the compiled files, however they were spelled", () => {
  const it = library({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    "src/index.ts": `import { a } from "./a.ts"; import { b } from "./b.js"; import { c } from "./c";
      import { d } from "@/d"; import { e } from "../e.js"; import { f } from "./f.js";
      console.log(a + b + c + d + e + f + (await import("./a.ts")).a);`,
    "src/a.ts": 'export const a: string = "a";',
    "src/b.ts": 'export const b: string = "b";',
    "src/c/index.ts": 'export const c: string = "c";',
    "src/d.tsx": 'export const d: string = "d";',
    "e.js": 'export const e = "e";',
    "src/f.js": 'export { b as f } from "./b.ts";',
  });
  expect(it.tryBuild().status).toBe(0);
  expect(it.node("dist/index.js")).toBe("abcdeba");
});

test.each([
  [
    "a namespace",
    'const staged = require("staged-js"); console.log(staged.run(staged.bracket(7)));',
  ],
  [
    "a namespace that gets away",
    'const all = [require("staged-js")]; console.log(all[0].run(all[0].lift(7)));',
  ],
  [
    "a rest pattern",
    'const { run, ...rest } = require("staged-js"); console.log(run(rest.lift(7)));',
  ],
  ["a dynamic import", 'import("staged-js").then(({ run, lift }) => console.log(run(lift(7))));'],
  [
    "flow",
    `${REQUIRE}const { optimize } = require("staged-js/flow"); console.log(run(optimize(bracket(3 + 4))));`,
  ],
  [
    "specialize",
    `${REQUIRE}const { specialize } = require("staged-js/specialize");
    console.warn = () => {}; // Without eval, it says that nothing unfolds.
    function add(a, b) { "use specialize"; return a + b; }
    console.log(run(specialize(bracket((b) => add(3, b))))(4));`,
  ],
])("the runtime has what is taken through %s", (_title, source) => {
  const it = library({ "src/index.js": source });
  it.build();
  for (const flags of [[], [NO_EVAL]]) expect(it.node(...flags, "dist/index.js")).toBe("7");
});

test.each([
  ["a.mjs", 'import { bracket } from "staged-js";\nexport const one = bracket(1);'],
  ["b.mjs", `${IMPORT}export const one = run(bracket(1));`],
  ["c.js", '\nconst { bracket } = require("staged-js");\nexports.one = bracket(1);'],
  [
    "d.mts",
    '\nimport { bracket, type Code } from "staged-js";\nexport const one: Code = bracket(1);',
  ],
])("the licence at the top of %s stays there", (name, source) => {
  const it = library({ [`src/${name}`]: `/*! Licence */\n${source}` });
  it.tryBuild();
  expect(it.read(`dist/${name.replace("ts", "js")}`)).toMatch(/^\/\*! Licence \*\/\n[^!]*$/);
});

test("the parser comes along, with its licence", () => {
  const it = library({
    "src/index.js": `${REQUIRE}const { unsafeParse } = require("staged-js/parse");
      console.log(run(unsafeParse("a + 4", { a: bracket(3) })));`,
  });
  it.build();
  expect(it.node("dist/index.js")).toBe("7");
  expect(it.read("dist/_staged/LICENSE")).toMatch(/^acorn$/m);
});

test("a library that generates at build time takes no runtime", () => {
  const it = library({
    "src/index.js": `${REQUIRE}const n = 3;\nexports.triple = run.atBuild(bracket((x) => x * (n + 0)));`,
  });
  it.build();
  expect(it.read("dist/index.js")).toContain("x * 3");
  expect(Object.keys(it.output()).join()).not.toContain("_staged");
  expect(evaluate(it, 'require("./dist").triple(2)')).toBe("6");
});

describe("code passes between libraries", () => {
  const SUM = `${REQUIRE}exports.sum = (term) => run(bracket((n) => {
    let total = 0;
    for (let i = 1; i <= n; i++) total += $(term(bracket(i)));
    return total;
  }));
  exports.double = (x) => bracket($(x) * 2);`;

  function built(source, ...flags) {
    const it = library({ "src/index.js": source });
    it.build(...flags);
    return `require(${JSON.stringify(it.path("dist"))})`;
  }

  test("in both directions, with their variables apart", () => {
    const it = library({
      "src/index.js": `${REQUIRE}exports.square = (x) => bracket(((i) => i * $(x))($(x)));
        exports.apply = (make) => run(bracket((total) => $(make(bracket(total)))));`,
    });
    it.build();
    const use = `const a = ${built(SUM)}, b = require("./dist"); [a.sum(b.square)(3), b.apply(a.double)(4)]`;
    expect(evaluate(it, use)).toBe("[ 14, 8 ]");
  });

  test("a plug that awaits needs --keep-all on closures, and says so", () => {
    const it = library({
      "src/index.js": `${REQUIRE}exports.apply = (make) => run(bracket(async (x) => $(make(bracket(await x)))));`,
    });
    it.build();
    const use = (other) => `require("./dist").apply(${other}.double)(4).then(console.log)`;
    const lean = built(SUM);
    expect(it.node("-e", use(lean))).toBe("8");
    expect(it.attempt(NO_EVAL, "-e", use(lean)).stderr).toContain(
      "build the library with --keep-all",
    );
    expect(it.node(NO_EVAL, "-e", use(built(SUM, "--keep-all")))).toBe("8");
    // One that runs no code makes it for others.
    const maker = built(`${REQUIRE}exports.double = (x) => bracket($(x) * 2);`);
    expect(it.node(NO_EVAL, "-e", use(maker))).toBe("8");
  });
});

test("summaries are kept where flow can need them", () => {
  const it = library({ "src/index.js": `${REQUIRE}exports.scale = ${SCALE};` });
  const hasSummaries = (...flags) => (
    it.build(...flags),
    it.read("dist/index.js").includes("flow:")
  );
  expect([hasSummaries(), hasSummaries("--keep-all")]).toEqual([false, true]);
  it.write("src/other.js", 'exports.optimize = require("staged-js/flow").optimize;');
  expect(hasSummaries()).toBe(true);
});

test.each([
  ["src/config.js", 'require("staged-js/babel");', "so the output needs staged-js installed"],
  ["src/other.js", 'require("#own");', "package.json maps to the sources"],
])("%s draws a warning", (name, text, warning) => {
  const manifest = '{ "imports": { "#own": "./src/own.js" } }';
  const it = library({ "package.json": manifest, "src/own.js": "", [name]: text });
  expect(it.tryBuild()).toMatchObject({ status: 0, stderr: expect.stringContaining(warning) });
  expect(it.read(name.replace("src", "dist"))).toBe(text);
});
