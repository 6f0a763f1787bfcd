import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { SourceMap } from "node:module";
import { IMPORTS, program, project } from "../support/project.js";

const using = (specifier, others) =>
  program(`import { g } from "${specifier}";\nexport const value = run.atBuild(g());`, others);

const GENERATOR = `${IMPORTS}export const g = () => bracket(4);`;

describe("a generator can be", () => {
  test.each([
    ["./g", { "g.ts": `${IMPORTS}export const g = (): unknown => bracket(4 as number);` }],
    ["./g.js", { "g.ts": GENERATOR }],
    ["./lib", { "lib/index.tsx": `${GENERATOR} const view = () => <p />;` }],
    [
      "./g.js",
      {
        "g.js": 'import { all } from "./all.js"; export const { g } = all;',
        "all.js": 'export * as all from "./h.js";',
        "h.js": GENERATOR,
      },
    ],
    ["./g.mjs", { "g.mjs": `#!/usr/bin/env node\n${GENERATOR}` }],
    [
      "./g.cjs",
      { "g.cjs": 'const { bracket } = require("staged-js"); exports.g = () => bracket(4);' },
    ],
    ["./g.cjs", { "g.cjs": 'module.exports = require("./h.ts");', "h.ts": GENERATOR }],
    [
      "./g.js",
      { "g.js": `${IMPORTS}const n = await Promise.resolve(4); export const g = () => lift(n);` },
    ],
    [
      "./g.js",
      {
        "g.js": `${IMPORTS}import { n } from "./n.json"; import "./a.css"; export const g = () => lift(n);`,
        "n.json": '{"n":4}',
        "a.css": "p {}",
      },
    ],
    [
      "./g.js",
      {
        "g.js": `${IMPORTS}import { h } from "./h.js"; export function g() { return h(); } export const n = 4;`,
        "h.js": `${IMPORTS}import { n } from "./g.js"; export const h = () => lift(n);`,
      },
    ],
    ["./g.js", { "g.js": `${IMPORTS}export const g = () => lift(run.atBuild(bracket(2 + 2)));` }],
    [
      "pkg",
      {
        "node_modules/pkg/package.json": '{"type":"module","exports":{"import":"./index.js"}}',
        "node_modules/pkg/index.js": 'export * from "./g.js"',
        "node_modules/pkg/g.js": GENERATOR,
      },
    ],
    [
      "sync",
      {
        "node_modules/sync/package.json":
          '{"exports":{"module-sync":"./g.js","default":"./no.js"}}',
        "node_modules/sync/g.js": GENERATOR,
      },
    ],
    [
      "@/g",
      {
        "tsconfig.json": '{"compilerOptions":{"paths":{"@/*":["./src/*"]}}}',
        "src/g.ts": GENERATOR,
      },
    ],
  ])("%s (%#)", (specifier, files) => {
    expect(using(specifier, files).compile().code).toBe("export const value = 4;");
  });

  test("behind an alias", () => {
    const { compile, path } = using("~/g", { "src/g.ts": GENERATOR });
    expect(compile({ options: { alias: { "~": path("src") } } }).code).toContain("= 4");
  });
});

describe("dependencies", () => {
  const FILES = {
    "g.js": `${IMPORTS}import { existsSync, readdirSync } from "node:fs";
      import { read } from "./read.cjs";
      let cached;
      export const g = () => lift(cached ??= [read(), existsSync(__dirname + "/extra"), readdirSync(__dirname + "/dir")].join());`,
    "read.cjs": 'exports.read = () => require("fs").readFileSync(__dirname + "/data.txt", "utf8");',
    "data.txt": "one",
    "dir/a": "",
    "other.js": `${IMPORTS}import { g } from "./g.js"; export const value = run.atBuild(g());`,
  };

  test("are all in the metadata, also for a second file", () => {
    const { compile, path } = using("./g.js", FILES);
    const dependencies = ["data.txt", "dir", "extra", "g.js", "read.cjs", "tsconfig.json"].map(
      path,
    );
    expect(compile().metadata.stagedJs).toEqual({ dependencies });
    expect(compile({ file: "other.js" }).metadata.stagedJs).toEqual({ dependencies });
  });

  test("are read again when one changes", () => {
    const { load, write } = using("./g.js", FILES);
    expect(load().value).toBe("one,false,a");
    write("data.txt", "two");
    expect(load().value).toBe("two,false,a");
    write("extra", "");
    write("dir/b", "");
    expect(load().value).toBe("two,true,a,b");
    write("read.cjs", 'exports.read = () => "three";');
    expect(load().value).toBe("three,true,a,b");
  });

  test("include a file that would be taken instead, if it appeared", () => {
    const { compile, load, path, write } = using("./g", { "g.ts": GENERATOR });
    expect(compile().metadata.stagedJs.dependencies).toContain(path("g.js"));
    write("g.js", GENERATOR.replace("4", "5"));
    expect(load().value).toBe(5);
  });

  describe("include what decides the file that an import names:", () => {
    const TWO = { "a/g.js": GENERATOR, "b/g.js": GENERATOR.replace("4", "5") };
    const link = ({ path }, name, target) => {
      mkdirSync(path("node_modules"), { recursive: true });
      rmSync(path(name), { force: true });
      symlinkSync(path(target), path(name));
    };

    test.each([
      [
        "a linked package's `main`",
        "linked",
        "package.json",
        (made, to) => {
          made.write("package.json", `{ "main": "${to}/g.js" }`);
          link(made, "node_modules/linked", ".");
        },
      ],
      [
        "`imports`",
        "#g",
        "package.json",
        ({ write }, to) => write("package.json", `{ "imports": { "#g": "./${to}/g.js" } }`),
      ],
      ["a link to a file", "./g.js", "g.js", (made, to) => link(made, "g.js", `${to}/g.js`)],
      ["a link to a folder", "./lib/g.js", "lib", (made, to) => link(made, "lib", to)],
      [
        "a link to a package",
        "lib/g",
        "node_modules/lib",
        (made, to) => link(made, "node_modules/lib", to),
      ],
    ])("%s", (_title, specifier, decisive, point) => {
      const made = using(specifier, TWO);
      point(made, "a");
      const { code, metadata } = made.compile();
      const names = metadata.stagedJs.dependencies.map((each) =>
        each.replace("/node_modules/linked/", "/"),
      );
      expect([code, names]).toEqual([
        expect.stringContaining("= 4"),
        expect.arrayContaining([made.path(decisive)]),
      ]);
      point(made, "b");
      expect(made.compile().code).toContain("= 5");
    });
  });

  test("come with an error too", () => {
    const { fail, path, write, load } = using("./g.js", {
      "g.js": 'export { g } from "./h.js";',
      "h.js": "oops(",
    });
    expect(fail().stagedJs.dependencies).toEqual(["g.js", "h.js", "tsconfig.json"].map(path));
    write("h.js", GENERATOR);
    expect(load().value).toBe(4);
  });
});

describe("a generator fails the build", () => {
  test("when it throws, with its stack and the call's frame", () => {
    const { code, message } = using("./g.ts", {
      "g.ts": `${IMPORTS}type T = 1;\nconst a = bracket(1);\nexport function g(): T {\n  throw new Error("no schema");\n}`,
    }).fail();
    expect(code).toBe("generator-failed");
    expect(message).toMatch(/Error: no schema\n {4}at g \(g\.ts:5:9\)\n {4}at .*main\.ts:3:\d+/);
    expect(message).toContain("> 3 | export const value = run.atBuild(g());");
  });

  test.each([
    ["run.atBuild(4)", "StagingError not-code"],
    ["let x; bracket((y) => $((x = bracket(y)))); run.atBuild(x)", "scope-extrusion"],
    [
      "const g = () => { let x; bracket((y) => $((x = bracket(y)))); return x }; run.atBuild(g())",
      "StagingError scope-extrusion",
    ],
    ["run.atBuild(process.exit(3))", "process.exit(3)"],
    ['import { g } from "./absent"; run.atBuild(g())', 'Cannot find module "./absent"'],
    ["run.atBuild()", "bad-macro-call"],
    ["\n\nrun.atBuild(bracket((x) => $(lift(x))))", /variable-before-stage.*> 4 \| run/s],
  ])("in %s", (source, text) => {
    expect(program(source).fail().message).toMatch(text);
  });

  test("when it never ends, and the next build works", () => {
    const { fail, write, load, path } = using("./g.js", {
      "g.js": "export function g() { for (;;); }",
    });
    const { code, message, stagedJs } = fail({ options: { buildTimeout: 200 } });
    expect([code, stagedJs.dependencies]).toEqual([
      "generator-timeout",
      ["g.js", "tsconfig.json"].map(path),
    ]);
    expect(message).toContain("200 ms. Mend it, or raise the option buildTimeout");
    write("g.js", GENERATOR);
    expect(load().value).toBe(4);
  });

  test("in node_modules, unless the package is trusted", () => {
    const { fail, compile } = project({
      "node_modules/@a/b/index.js": `${IMPORTS}export default run.atBuild(lift(4))`,
    });
    expect(fail().message).toMatch(/build-refused.*trustedPackages: \["@a\/b"\]/);
    expect(fail({ options: { trustedPackages: ["b"] } }).code).toBe("build-refused");
    expect(compile({ options: { trustedPackages: ["@a/b"] } }).code).toContain("default 4");
  });
});

describe("the output", () => {
  const FILES = {
    "lib/g.js": `${IMPORTS}import { helper } from "./helper.js";
export const table = { a: [1] };
const check = (x) => bracket(
  helper($(x).missing.field));
export const g = () => bracket((x) => [table, bracket(x), $(check(bracket(x)))]);`,
    "lib/helper.js": "export const helper = String;",
  };

  test("is the same in any folder", () => {
    const [first, second] = [1, 2].map(() =>
      using("./lib/g.js", FILES).compile({ sourceMaps: true }),
    );
    expect(first.code).toBe(second.code);
    expect(first.map).toEqual(second.map);
  });

  test("does not depend on the files that were compiled before", () => {
    const { compile } = using("./g.js", {
      "g.js": `${IMPORTS}let n = 0; export const g = () => lift(++n);`,
    });
    expect([compile().code, compile().code]).toEqual(Array(2).fill("export const value = 1;"));
  });

  test("maps to the brackets that it came from", () => {
    const { code, map } = using("./lib/g.js", FILES).compile({ sourceMaps: true });
    const lines = code.split("\n");
    const line = lines.findIndex((text) => text.includes("missing"));
    const entry = new SourceMap(map).findEntry(line, lines[line].indexOf("missing"));
    expect([entry.originalSource, entry.originalLine + 1]).toEqual(["lib/g.js", 5]);
  });

  test("maps a spliced expression in optimized code", () => {
    const g = `${IMPORTS}const part = (x) => bracket($(x).inner);\nexport const g = () => bracket((x) => 2 * 3 + $(part(bracket(x))));`;
    const { code, map } = using("./g.js", { "g.js": g }).compile({ sourceMaps: true });
    expect(code).toContain("6 + x.inner");
    const entry = new SourceMap(map).findEntry(0, code.indexOf("inner"));
    expect([entry.originalSource, entry.originalLine + 1]).toEqual(["g.js", 2]);
  });

  test("maps each statement of optimized code", () => {
    const g = `${IMPORTS}export const g = () => bracket((x) => {\n  x.first();\n  return x.second(2 * 3);\n});`;
    const { code, map } = using("./g.js", { "g.js": g }).compile({ sourceMaps: true });
    const lines = code.split("\n");
    const line = lines.findIndex((text) => text.includes("second(6)"));
    const entry = new SourceMap(map).findEntry(line, lines[line].indexOf("second"));
    expect([entry.originalSource, entry.originalLine + 1]).toEqual(["g.js", 4]);
  });

  test("is not counted as the calling file's by Istanbul", () => {
    const { compile } = using("./lib/g.js", FILES);
    const { code } = compile({ plugins: [["babel-plugin-istanbul", { exclude: [] }]] });
    expect(code).toContain(".s[0]++");
    expect(code).not.toMatch(/\.f\[0\]\+\+|\.s\[1\]\+\+/);
  });
});

test.each([
  [{ buildTimeout: 0 }, "a positive number of milliseconds, not 0"],
  [{ trustedPackages: true }, "an array of package names"],
  [{ buildMayUse: ["process.env.*"] }, 'or "process.env.NAME"'],
  [{ optimise: true }, 'has no option "optimise"'],
])("the options %j are refused", (options, text) => {
  expect(program("").fail({ options }).message).toContain(text);
});
