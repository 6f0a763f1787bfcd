// The separability check follows calls into the project's own files.
import { rmSync } from "node:fs";
import { check, IMPORTS, project } from "../support/project.js";
import { LINKS, withHelper } from "../support/helpers-in-files.js";

const options = { separability: "strict", backend: "eval" };

const NAMED = 'import { f } from "./lib";';
const calling = (head, callee = "f") =>
  `${IMPORTS}${head}\nbracket((x) => $(${callee}(bracket(x))));`;

// Without the preset, which takes `import f = require(…)` only when it writes CommonJS.
const STRICT = { options, presets: [], parserOpts: { plugins: ["typescript"] } };

function outcomeOf({ compile }, config) {
  try {
    return { verdict: "accepted", ...compile({ ...STRICT, ...config }).metadata.stagedJs };
  } catch (error) {
    return { verdict: error.message, ...error.stagedJs };
  }
}

const verdict = (main, files) => outcomeOf(project({ "main.ts": main, ...files })).verdict;

const findingsIn = (files, ...args) => JSON.parse(check(files, ...args, "--json").stdout);

const SAFE = "(c) => (seen.push(1), c)";
const LEAKY = "(c) => (seen.push(c), c)";
const STORES = "`seen.push` stores code";

describe("a helper is judged by what it does", () => {
  const filesFor = ([, head, callee, files], body) => ({
    "main.ts": calling(head, callee),
    ...withHelper(files, "const seen = [];", body),
  });

  test.each(LINKS)("in a build, through %s", (...link) => {
    expect(outcomeOf(project(filesFor(link, SAFE))).verdict).toBe("accepted");
    expect(outcomeOf(project(filesFor(link, LEAKY))).verdict).toMatch(STORES);
  });

  test("in `staged-js check`, through all of those", () => {
    const files = LINKS.flatMap((link, index) =>
      Object.entries({ safe: SAFE, leaky: LEAKY }).flatMap(([kind, body]) =>
        Object.entries(filesFor(link, body)).map(([name, text]) => [
          `${kind}${index}/${name}`,
          text,
        ]),
      ),
    );
    const findings = findingsIn(Object.fromEntries(files), ".");
    expect(findings.map(({ file }) => file).sort()).toEqual(
      LINKS.map((_, index) => `leaky${index}/main.ts`).sort(),
    );
    for (const { message } of findings) expect(message).toMatch(STORES);
  });
});

test("the message gives the places in each file", () => {
  const files = {
    "main.ts": calling('import { f } from "./lib/outer";'),
    "lib/outer.ts": 'import { note } from "../note";\nexport const f = (c) => note(c);',
    "note.ts": "let last;\n\nexport const note = (c) => (last = c);",
  };
  const places = `
  main.ts:3:10: \`x\` is bound here
  main.ts:3:18: \`f\` is called
  lib/outer.ts:2:25: \`note\` is called
  note.ts:3:29: code is assigned to \`last\`, which is declared outside
`;
  expect(project(files).fail({ options }).message).toContain(places);
  expect(findingsIn(files, "main.ts")).toEqual([
    expect.objectContaining({ file: "main.ts", line: 3, message: expect.stringContaining(places) }),
  ]);
});

describe("state that files out of sight can set", () => {
  test.each([
    "let sink; export const use = (list) => (sink = list); export const f = (c) => sink.push(c);",
    "let hook = (c) => c; export const use = (g) => (hook = g); export const f = (c) => hook(c);",
    "export let f; export function use(g) { f = g; }",
    "const all = []; export const use = (g) => all.push(g); export const f = (c) => all.map((g) => g(c));",
    "export const all = []; export const f = (c) => all.map((g) => g(c));",
    "export const table = {}; export const f = (c) => table.visit(c);",
    "let tool; export const use = (make) => (tool = make()); export const f = (c) => tool.visit(c);",
    "const make = () => { let g; return [(h) => (g = h), (c) => g(c)]; }; export const [use, f] = make();",
    "exports.use = (g) => (exports.hook = g); exports.f = (c) => exports.hook(c);",
  ])("may keep code: %s", (lib) => {
    expect(verdict(calling(NAMED), { "lib.ts": lib })).toMatch(
      /stores code|another module can set/,
    );
  });

  test.each([
    "let hook; export const use = (g) => (hook = g); export const f = (c) => (hook(1), c);",
    "export const all = [(c) => c]; export const f = (c) => all.map((g) => g(c));",
    "const names = []; const apply = (g, c) => g(c); export { apply }; export const f = (c) => apply((d) => d, c);",
  ])("does no harm: %s", (lib) => {
    expect(verdict(calling(NAMED), { "lib.ts": lib })).toBe("accepted");
  });

  test("`staged-js check` sees a file that replaces a helper, and that no generator imports", () => {
    const files = {
      "main.ts": calling(NAMED),
      "lib.ts": "export const tools = { g: (c) => c }; export const f = (c) => tools.g(c);",
      "patch.ts": `import { tools } from "./lib"; const seen = []; tools.g = ${LEAKY};`,
    };
    expect(findingsIn(files, ".").map(({ message }) => message)).toEqual([
      expect.stringContaining(`patch.ts:1:67: ${STORES}`),
    ]);
  });
});

test.each([
  [
    "a package",
    { "lib.ts": 'export * from "p";', "node_modules/p/index.js": "export const f = (c) => c;" },
  ],
  ["a file that does not parse", { "lib.ts": "export const f = (c) => ;" }],
  ["a name that is not exported", { "lib.ts": "export const g = (c) => c;" }],
  ["a declared function", { "lib.ts": "export declare function f(c: unknown): unknown;" }],
  ["a declared constant", { "lib.ts": "export declare const f: (c: unknown) => unknown;" }],
  ["a global", { "lib.ts": "export const f = globalThis.keep;" }],
  [
    "an alias in a namespace",
    { "lib.ts": "namespace N { export const g = (c) => c; } export import f = N.g;" },
  ],
  ["exports that unseen code fills", { "lib.js": "fill(exports);" }],
  ["compiled output", { "lib.js": 'import "staged-js/internal"; export const f = (c) => c;' }],
])("what cannot be followed may not be given code: %s", (_name, files) => {
  expect(verdict(calling(NAMED), files)).toMatch(/code is passed to `f`/);
});

test("an imported type can say that a value is not code", () => {
  const main = `import type { Name } from "./types"; const seen = [];
    /** @separable */ export const f = (name: Name) => seen.push(name);`;
  expect(verdict(main, { "types.ts": "export type Name = string;" })).toBe("accepted");
  expect(verdict(main, { "types.ts": "export type Name = unknown;" })).toMatch("not-separable");
});

test("a bundler's alias is followed", () => {
  const built = project({
    "main.ts": calling('import { f } from "~lib";'),
    "lib.ts": "export const f = (c) => c;",
  });
  expect(outcomeOf(built).verdict).toMatch("was not found");
  const alias = { "~lib": built.path("lib.ts") };
  expect(outcomeOf(built, { options: { ...options, alias } }).verdict).toBe("accepted");
});

test("a file that needs no following passes a build, and `staged-js check` looks further", () => {
  const files = {
    "main.ts": `${IMPORTS}${NAMED} const seen = []; f(${LEAKY});`,
    "lib.ts": `${IMPORTS}export const f = (body) => bracket((v) => $(body(bracket(v))));`,
  };
  expect(outcomeOf(project(files))).toEqual({
    verdict: "accepted",
    dependencies: expect.any(Array),
  });
  expect(findingsIn(files, "main.ts")).toEqual([
    expect.objectContaining({ file: "main.ts", message: expect.stringContaining(STORES) }),
  ]);
});

describe("a build's dependencies", () => {
  const barrel = () =>
    project({
      "main.ts": calling(NAMED),
      "lib.ts": 'export * from "./a"; export * from "./b";',
      "a.ts": `const seen = []; export const f = ${SAFE};`,
      "b.ts": "export const g = 1;",
    });

  test("are the files that were followed, whether it passes or fails", () => {
    const built = barrel();
    const followed = expect.arrayContaining(["lib.ts", "a.ts"].map(built.path));
    expect(outcomeOf(built)).toEqual({ verdict: "accepted", dependencies: followed });
    built.write("a.ts", `const seen = []; export const f = ${LEAKY};`);
    expect(outcomeOf(built)).toEqual({
      verdict: expect.stringMatching(STORES),
      dependencies: followed,
    });
  });

  test("include a file whose mark was believed, and one that was missing", () => {
    const built = project({
      "main.ts": calling(NAMED),
      "lib.ts": "/** @separable */ export const f = (c) => c;",
    });
    expect(outcomeOf(built)).toEqual({ verdict: "accepted", dependencies: [built.path("lib.ts")] });
    rmSync(built.path("lib.ts"));
    expect(outcomeOf(built).dependencies).toContain(built.path("lib.ts"));
  });

  test("leave out the rest of a barrel, once it is known", () => {
    const built = barrel();
    outcomeOf(built);
    expect(outcomeOf(built).dependencies).toEqual(["a.ts", "lib.ts"].map(built.path));
  });

  test("follow a name that moves to another file of the barrel", () => {
    const built = barrel();
    expect(outcomeOf(built).verdict).toBe("accepted");
    built.write("a.ts", "export const g = 1;");
    built.write("b.ts", `const seen = []; export const f = ${LEAKY};`);
    expect(outcomeOf(built).verdict).toMatch(`b.ts:1:43: ${STORES}`);
  });
});

describe("`@inseparable`", () => {
  const WAIVER = "/** @inseparable It is closed. */";
  const withBody = (body) =>
    verdict(calling(NAMED), {
      "lib.ts": `const seen = []; let last; export function f(c) { ${body} }`,
    });

  test("waives what is written in the statement after it", () => {
    expect(withBody(`${WAIVER} seen.push(c);`)).toBe("accepted");
    expect(withBody(`${WAIVER} if (c) { seen.push(c); last = c; keep(c); throw c; }`)).toBe(
      "accepted",
    );
  });

  test("waives nothing else", () => {
    expect(withBody(`${WAIVER} last = c; seen.push(c);`)).toMatch(STORES);
    expect(withBody(`seen.push(c); ${WAIVER} last = c;`)).toMatch(STORES);
    expect(withBody(`const g = () => seen.push(c); ${WAIVER} g();`)).toMatch(STORES);
    expect(withBody("/* @inseparable */ seen.push(c);")).toMatch(STORES);
  });
});

describe("the package's own functions", () => {
  const using = (body) =>
    verdict(`${IMPORTS}import { sizeOf } from "staged-js"; import { unsafeParse } from "staged-js/parse";
      const seen = []; bracket((x) => $(${body}));`);

  test("`sizeOf` keeps no code, and gives none", () => {
    expect(using("(seen.push(sizeOf(bracket(x))), bracket(x))")).toBe("accepted");
  });

  test("`unsafeParse` keeps no code, and gives code", () => {
    expect(using('unsafeParse("a + 1", { a: bracket(x) })')).toBe("accepted");
    expect(using('seen.push(unsafeParse("a + 1", { a: bracket(x) }))')).toMatch(STORES);
  });
});
