import { IMPORTS, project } from "../support/project.js";

const options = { separability: "strict", backend: "eval" };

const calling = (head, call) => `${IMPORTS}${head}\nbracket((x) => $(${call}));`;

const installedPath = (name) => (name.startsWith("node_modules") ? name : `node_modules/p/${name}`);

/** A project whose other files are installed, and so are not followed. */
function withInstalled(main, files) {
  const installed = Object.entries(files).map(([name, text]) => [installedPath(name), text]);
  return project({
    "main.ts": main.replaceAll('"./lib', `"./${installedPath("lib")}`),
    ...Object.fromEntries(installed),
  });
}

function verdictOf({ compile }, file = "main.ts") {
  try {
    compile({ file, options });
    return "accepted";
  } catch (error) {
    return error.message;
  }
}

const verdict = (main, files, file) => verdictOf(withInstalled(main, files), file);

const MARK = "/** @separable */";
const NAMED = 'import { f } from "./lib";';

describe("a package's function is trusted if, and only if, it is marked", () => {
  test.each([
    [NAMED, "f", { "lib.ts": "@ export function f(c) { return c; }" }],
    [NAMED, "f", { "lib/index.js": "@ const g = (c) => c; export { g as f };" }],
    [NAMED, "f", { "lib.ts": "@ export function f(c: Code): Code; export function f(c) {}" }],
    [NAMED, "f", { "lib.ts": 'export * from "./a.js";', "a.ts": "@ export const f = (c) => c;" }],
    [
      NAMED,
      "f",
      { "lib.ts": 'export { default as f } from "./a";', "a.ts": "@ export default (c) => c;" },
    ],
    ['import * as lib from "./lib.ts";', "lib.map", { "lib.ts": "@ export const map = (c) => c;" }],
    ['import lib from "./lib";', "lib.a.f", { "lib.ts": "export default { a: { @ f(c) {} } };" }],
    ['import { A } from "./lib";', "new A().f", { "lib.ts": "export class A { @ f(c) {} }" }],
    ['import { A } from "./lib";', "new A().set", { "lib.ts": "@ export class A { set(c) {} }" }],
    [NAMED, "f(1)", { "lib.ts": "@ export const f = () => (c) => c;" }],
    ['const { f } = require("./lib");', "f", { "lib.cjs": "@ exports.f = (c) => c;" }],
    [
      'const lib = require("./lib");',
      "lib.f",
      { "lib.js": "@ function f(c) {} module.exports = { f };" },
    ],
    [
      'import { f } from "lib";',
      "f",
      {
        "node_modules/lib/package.json": '{ "exports": { "import": "./out.mjs" } }',
        "node_modules/lib/out.mjs": "export const f = (c) => c;",
        "node_modules/lib/out.d.mts": "@ export declare const f: <T>(c: T) => T;",
      },
    ],
  ])("%s %s %j", (head, callee, files) => {
    const withMark = (mark) =>
      Object.fromEntries(
        Object.entries(files).map(([name, text]) => [name, text.replace("@", mark)]),
      );
    const main = calling(head, `${callee}(bracket(x))`);
    expect(verdict(main, withMark(MARK))).toBe("accepted");
    expect(verdict(main, withMark(""))).toMatch(/does not mark @separable|stores code/);
  });
});

test("a mark goes for its own declaration alone, and only in a doc comment", () => {
  const main = calling(NAMED, "f(bracket(x))");
  for (const before of [`${MARK} export const g = 1;`, "// @separable\n", "/** @separable-ish */"])
    expect(verdict(main, { "lib.ts": `${before} export const f = (c) => c;` })).toMatch(
      "does not mark",
    );
});

test("a mark is believed where it is used, and checked where it is made", () => {
  const files = { "lib.ts": `let last; ${MARK} export const f = (c) => (last = c);` };
  const main = calling(NAMED, "f(bracket(x))");
  expect(verdict(main, files)).toBe("accepted");
  expect(verdict(main, files, installedPath("lib.ts"))).toMatch("[staged-js/not-separable] `f`");
});

test("a function without a mark may be given anything but code", () => {
  const files = { "lib.ts": "export const f = (v) => v;" };
  expect(verdict(calling(NAMED, "lift(f('a', [1], () => 2))"), files)).toBe("accepted");
  expect(verdict(calling(NAMED, "f(() => bracket(x))"), files)).toMatch("does not mark");
});

test("an imported collection is an outer one", () => {
  const files = { "lib.ts": "export const f = [];" };
  expect(verdict(calling(NAMED, "f.push(bracket(x))"), files)).toMatch("`f.push` stores code");
  expect(verdict(calling(NAMED, "f.map(() => bracket(x))"), files)).toBe("accepted");
});

test("a module that is missing, or exports itself in a circle, vouches for nothing", () => {
  const main = calling(NAMED, "f(bracket(x))");
  expect(verdict(main, {})).toMatch('lib", which was not found');
  expect(verdict(main, { "lib.ts": 'export * from "./lib";' })).toMatch("does not mark");
});

test("a combinator is known through a module that exports it again", () => {
  const main = `${IMPORTS}import { letIn } from "./lib"; let o; letIn(bracket(1), (v) => (o = v));`;
  expect(verdict(main, { "lib.ts": 'export { letIn } from "staged-js";' })).toMatch(
    "`letIn` binds",
  );
});

describe.each(["a package", "the project"])("around a marked function of %s", (home) => {
  const files = {
    "lib.ts": `${IMPORTS}${MARK} export const f = (body) => bracket((v) => $(body.visit(bracket(v))));
      ${MARK} export const size = (c): number => 1;`,
  };
  // The call of `same` has no mark, so it makes the build follow the project's files.
  const following = 'import { same } from "./same"; bracket((y) => $(same(bracket(y))));';

  function using(source) {
    const main = `${IMPORTS}import { f, size } from "./lib"; const o = [];\n${source};`;
    if (home === "a package") return verdict(main, files);
    const same = "export const same = (c) => c;";
    return verdictOf(project({ "main.ts": main + following, ...files, "same.ts": same }));
  }

  test.each([
    "f((v) => (o.push(v), v))",
    "f({ visit(v) { o.push(v); } })",
    "class V { visit(v) { o.push(v); } } f(new V())",
    "bracket((x) => $(o.push(f(bracket(x)))))",
  ])("%s is refused", (source) => expect(using(source)).toMatch("`o.push` stores"));

  test.each([
    "o.push(f((v, index: number) => (o.push(index), v)))",
    "class V { visit(v) {} other(v) { o.push(v); } } f(new V())",
    "bracket((x) => $((o.push(size(bracket(x))), f(bracket(x)).push(bracket(x)))))",
  ])("%s is accepted", (source) => expect(using(source)).toBe("accepted"));
});

test("a change to the imported file is seen", () => {
  const { write, compile } = withInstalled(calling(NAMED, "f(bracket(x))"), {
    "lib.ts": "export const f = (c) => c;",
  });
  expect(() => compile({ options })).toThrow("does not mark");
  write(installedPath("lib.ts"), `${MARK} export const f = (c) => c;`);
  expect(() => compile({ options })).not.toThrow();
});
