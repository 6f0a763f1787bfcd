// Files as users save them, and the files that `register` finds.
import { CLI, IMPORT, library } from "../support/library.js";

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
const REGISTER = ["--import", "staged-js/register"];

function project(files) {
  const it = library(files);
  it.link("staged-js");
  return it;
}

describe("a tsconfig", () => {
  const BASE = '// Größe\r\n{ "compilerOptions": { "useDefineForClassFields": false, } }';
  const MAIN = "class A { a?: number } console.log(Object.keys(new A()).length + '');";
  const run = (base) =>
    project({
      "tsconfig.json": utf16('{ "extends": "./base.json" }'),
      "base.json": base,
      "main.mts": MAIN,
    }).attempt(...REGISTER, "main.mts");

  test.each([
    ["UTF-8 with a mark", `\uFEFF${BASE}`],
    ["UTF-16LE", utf16(BASE)],
    ["UTF-16BE", utf16(BASE).swap16()],
  ])("is read in %s", (_title, base) => {
    expect(run(base)).toMatchObject({ stdout: "0\n", stderr: "" });
  });

  test("holds where the one that it extends is yet to be written", () => {
    const it = project({
      "tsconfig.json": BASE.replace("{", '{ "extends": "./absent.json",'),
      "main.mts": MAIN,
    });
    expect(it.attempt(...REGISTER, "main.mts")).toMatchObject({
      stdout: "0\n",
      stderr: expect.stringContaining("absent.json"),
    });
  });

  test.each([
    ["Latin-1", Buffer.from(BASE, "latin1"), /base\.json:1: This is not UTF-8/],
    [
      "UTF-16 with no mark",
      Buffer.from("{}", "utf16le"),
      /base\.json:1: This is not JSON in UTF-8/,
    ],
    ["broken JSON", '{\n "compilerOptions": { "strict" true } }', /base\.json:2: This is not JSON/],
  ])("is refused in %s", (_title, base, message) => {
    expect(run(base)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });
});

test("a plain script in UTF-16 is built as one that Node can run", () => {
  const it = library({ "src/a.js": utf16('console.log("é")') });
  it.node(CLI, "build", "src", "-o", "dist");
  expect(it.node("dist/a.js")).toBe("é");
});

test.each(["node_modules/pkg", "packages/pkg"])(
  "`require` in %s finds what Node finds",
  (folder) => {
    const it = project({
      [`${folder}/index.js`]: 'module.exports = [require("./lib"), require("./data")].join();',
      [`${folder}/lib.mjs`]: 'export default "lib.mjs";',
      [`${folder}/lib/index.js`]: 'module.exports = "index";',
      [`${folder}/data.cjs`]: 'module.exports = "data.cjs";',
      [`${folder}/data.json`]: '"json"',
      "main.cjs": `const { lift, run } = require("staged-js"); const found = require("./${folder}");
      console.log(found, run.atBuild(lift(found)), require("./${folder}/lib"));`,
    });
    expect(it.node(...REGISTER, "main.cjs")).toBe("index,json index,json index");
  },
);

test("a required ES module may import brackets, through others and from a package", () => {
  const it = project({
    "main.cjs": `const native = require("./native.mjs");
      console.log(require("./plain.mjs"), require("./outer.mjs").two + "", require("node:util").types.isModuleNamespaceObject(native) + "");`,
    "native.mjs": 'export { sep } from "node:path";',
    "plain.mjs": `import { one } from "./middle.mjs";
      const text = one + " " + import.meta.resolve("./absent.js").endsWith("/absent.js");
      export { text as "module.exports" };`,
    "middle.mjs": 'export * from "./staged.mjs";',
    "staged.mjs": `${IMPORT}export const one = run(bracket(1));`,
    "outer.mjs": 'export { two } from "pkg";',
    "node_modules/pkg/package.json": '{ "type": "module", "exports": "./index.js" }',
    "node_modules/pkg/index.js": 'export { two } from "./two.js";',
    "node_modules/pkg/two.js": `${IMPORT}export const two = run(bracket(2));`,
  });
  expect(it.node(...REGISTER, "main.cjs")).toBe("1 true 2 true");
});

test("a marked ES module that is required imports what the plain one does", () => {
  const it = project({
    "main.cjs": 'console.log(JSON.stringify(require("pkg")));',
    "node_modules/pkg/package.json": '{ "name": "pkg", "type": "module", "exports": "./index.js" }',
    "node_modules/pkg/index.js": `import common from "./common.cjs"; import own from "./own.js";
      const all = [common, own(), import.meta.resolve("fs")]; export { all as "module.exports" };`,
    "node_modules/pkg/common.cjs": "exports.__esModule = true; exports.default = 1;",
    "node_modules/pkg/own.js": "export default () => 2;",
  });
  const options = 'data:text/javascript,process.env.STAGED_JS_OPTIONS = \'{"specialize":["pkg"]}\'';
  expect(it.node("--import", options, ...REGISTER, "main.cjs")).toBe(it.node("main.cjs"));
});

test.each([
  "module.exports = { a: Math.max.bind(null, Number(1)) };",
  "module.exports = { a: Math.max.bind(null) };",
  'module.exports = { a: Function("return 1") };',
  "module.exports = { a() {}, b: function () {} };",
  'const m = { b: 1 }; Object.defineProperty(exports, "a", { enumerable: true, get() { return m.b; } });',
])("Node finds the same exports in `%s` when it is marked", (source) => {
  const it = project({ "plain.cjs": source, "marked.cjs": `"use specialize"; ${source}` });
  it.write("main.mjs", "console.log(Object.keys(await import(process.argv[2])).join());");
  const [plain, marked] = ["./plain.cjs", "./marked.cjs"].map((name) =>
    it.node(...REGISTER, "main.mjs", name),
  );
  expect([marked, plain.startsWith("a,")]).toEqual([plain, true]);
});
