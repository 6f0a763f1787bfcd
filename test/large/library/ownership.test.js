// The command line loses no file of the user's, and publishes no private one.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { CLI, IMPORT, library, REQUIRE } from "../../support/library.js";

const giving = (value) => `${REQUIRE}module.exports = run(bracket(${value}));`;
const failure = (message) => ({ status: 1, stderr: expect.stringMatching(message) });

describe("build", () => {
  test("refuses a file that it did not write, before it writes any", () => {
    const it = library({ "src/a.js": giving(1), "src/z.js": "1", "dist/z.js": "mine" });
    expect(it.tryBuild()).toMatchObject(failure(/dist.z\.js was not written.*Move or delete it/));
    expect(it.output()).toEqual({ "z.js": "mine" });
  });

  test("refuses its own file once that is changed, and keeps one that has lost its source", () => {
    const it = library({ "src/a.js": "1", "src/b.js": "2" });
    it.build();
    it.write("dist/b.js", "mine");
    expect(it.tryBuild()).toMatchObject(failure(/dist.b\.js/));
    rmSync(it.path("src/b.js"));
    it.build();
    it.build("--check");
    expect(it.read("dist/b.js")).toBe("mine");
  });

  test("refuses swapped folders", () => {
    const it = library({ "src/a.js": giving(1) });
    it.build("--import-runtime");
    const swapped = () => it.attempt(CLI, "build", "dist", "-o", "src", "--import-runtime");
    expect(swapped()).toMatchObject(failure(/dist is the output of a build/));
    rmSync(it.path("dist/.staged-js-files"));
    expect(swapped()).toMatchObject(failure(/src.a\.js was not written/));
    expect([readdirSync(it.path("src")), it.read("src/a.js")]).toEqual([["a.js"], giving(1)]);
  });

  test("knows its files in a clone, whose line endings git has changed", () => {
    const first = library({ "src/a.js": giving(1), "src/b.txt": "b\n", "src/old.js": "1;\n" });
    first.build();
    const clone = library({ "src/a.js": giving(2), "src/b.txt": "b\r\n" });
    for (const [name, text] of Object.entries(first.output()))
      clone.write(`dist/${name}`, text.replaceAll("\n", "\r\n"));
    clone.build();
    expect(clone.node("-p", 'require("./dist/a.js")')).toBe("2");
    expect(existsSync(clone.path("dist/old.js"))).toBe(false);
  });

  test("neither writes nor removes through a link", () => {
    const it = library({ "src/a.js": "", "src/sub/b.js": "1" });
    it.build();
    renameSync(it.path("dist/sub"), it.path("elsewhere"));
    symlinkSync(it.path("elsewhere"), it.path("dist/sub"), "junction");
    it.write("src/sub/b.js", "2");
    expect(it.tryBuild()).toMatchObject(failure(/dist.sub is a link/));
    rmSync(it.path("src/sub"), { recursive: true });
    it.build();
    expect(it.read("elsewhere/b.js")).toBe("1");
  });

  test("lets a file become a folder, and a folder a file", () => {
    const it = library({ "src/a": "", "src/b/c/d": "" });
    it.build();
    rmSync(it.path("src"), { recursive: true });
    it.write("src/a/x", "1");
    it.write("src/b", "2");
    it.build();
    expect(it.output()).toMatchObject({ "a/x": "1", b: "2" });
  });

  const PRIVATE = {
    ".gitignore": "secrets.json\n*.key\n!public.key\ngenerated/\ndist\n",
    ".env": "SECRET",
    ".config/token": "SECRET",
    "secrets.json": '"SECRET"',
    "deep/.gitignore": "local.*\n",
    "deep/local.js": "SECRET(",
    "deep/a.key": "SECRET",
    "deep/public.key": "",
    ".settings.json": "1",
    "generated/table.js": 'module.exports = require("./more");',
    "generated/more.js": "module.exports = 2;",
    "generated/other.js": "SECRET",
    "index.js": `module.exports = require("./.settings.json") + require("./generated/table");
      () => require.resolve("./.env");`,
  };
  const PUBLIC = [
    ".settings.json",
    ".staged-js-files",
    "deep/public.key",
    "generated/more.js",
    "generated/table.js",
    "index.js",
    "package.json",
  ];
  const git = (it, ...args) => execFileSync("git", args, { cwd: it.root, stdio: "pipe" });

  test("leaves out dotfiles and ignored files, and links to them, unless they are imported", () => {
    const it = library(PRIVATE);
    symlinkSync(it.path(".env"), it.path("env.txt"));
    symlinkSync(it.path("secrets.json"), it.path("deep/config.json"));
    it.node(CLI, "build", ".", "-o", "dist");
    expect(Object.keys(it.output())).toEqual(PUBLIC);
    expect(it.node("-p", 'require("./dist")')).toBe("3");
  });

  test("asks git for its other rules, and for what it tracks", () => {
    const it = library({ ...PRIVATE, "notes/a.txt": "SECRET", "tracked.key": "" });
    git(it, "init");
    it.write(".git/info/exclude", "notes\n");
    git(it, "add", "--force", "tracked.key");
    it.node(CLI, "build", ".", "-o", "dist");
    expect(Object.keys(it.output())).toEqual([...PUBLIC, "tracked.key"]);
  });

  test("builds an ignored folder that it is given, by the other rules", () => {
    const it = library({ ".gitignore": "src\n*.key", "src/a.js": "", "src/a.key": "SECRET" });
    git(it, "init");
    it.build();
    expect(Object.keys(it.output())).toEqual([".staged-js-files", "a.js"]);
  });

  test("publishes only the types of a private file that only types import", () => {
    const it = library({
      ".gitignore": "gen",
      "src/index.ts":
        'import { key } from "./gen/a"; export type { B } from "./gen/b"; export type Key = typeof key;',
      "src/gen/a.ts": 'export const key: string = "SECRET";',
      "src/gen/b.d.ts": "export type B = 1;",
    });
    it.build();
    expect(Object.keys(it.output()).filter((name) => name.startsWith("gen"))).toEqual([
      "gen/a.d.ts",
      "gen/b.d.ts",
    ]);
    expect(JSON.stringify(it.output())).not.toContain("SECRET");
  });

  test.each([
    ["a.js", "let a = ;", /a\.js: Unexpected token \(1:8\)/],
    ["a.js", 'require("./absent");', /a\.js: There is no file for the import "\.\/absent"/],
    ["a.mjs", 'export * from "../absent.js";', /a\.mjs: There is no file/],
    ["a.ts", 'export const a = () => import("./absent");', /a\.ts: There is no file/],
  ])("fails on %s with `%s`", (name, text, message) => {
    const it = library({ [`src/${name}`]: text });
    expect(it.tryBuild()).toMatchObject(failure(message));
    expect(existsSync(it.path("dist"))).toBe(false);
  });

  test("takes an import that the code is ready to miss", () => {
    const text = 'try { require("./absent"); } catch {} import("./absent.js").catch(() => {});';
    const it = library({ "src/a.js": text });
    it.build();
    expect(it.read("dist/a.js")).toBe(text);
  });
});

describe("compile", () => {
  const source = (value) => `${IMPORT}export const a = bracket(${value});`;
  const compile = (it, ...flags) =>
    it.attempt(CLI, "compile", "a.mjs", "-o", "index.mjs", ...flags);

  test.each(["index.mjs", "index.d.mts", "index.mjs.map"])("refuses %s of the user's", (name) => {
    const it = library({ "a.mjs": source(1), [name]: "mine" });
    expect(compile(it, "--source-map")).toMatchObject(failure(`${name} was not written`));
    expect([it.read(name), readdirSync(it.root).length]).toEqual(["mine", 3]);
  });

  test("replaces its own files in a copy of the project, until one is changed", () => {
    const [first, it] = [library({ "a.mjs": source(1) }), library({})];
    expect(compile(first, "--source-map").status).toBe(0);
    cpSync(first.root, it.root, { recursive: true });
    it.write("index.mjs", it.read("index.mjs").replaceAll("\n", "\r\n"));
    it.write("a.mjs", source('"two"'));
    expect(compile(it).status).toBe(0);
    expect([it.read("index.mjs").includes("two"), existsSync(it.path("index.mjs.map"))]).toEqual([
      true,
      false,
    ]);
    it.write("index.mjs", `${it.read("index.mjs")}export const mine = 1;`);
    expect(compile(it)).toMatchObject(failure("index.mjs was not written"));
  });

  test("refuses an output that the input loads, even one of its own", () => {
    const it = library({ "a.mjs": source(1) });
    compile(it);
    const before = it.read("index.mjs");
    it.write("a.mjs", `${source(2)} export const later = () => import("./index.mjs");`);
    expect(compile(it)).toMatchObject(failure("index.mjs is one of the inputs"));
    expect(it.read("index.mjs")).toBe(before);
  });

  test("refuses a folder in the output's place", () => {
    const it = library({ "a.mjs": source(1) });
    mkdirSync(it.path("index.mjs"));
    expect(compile(it)).toMatchObject(failure("index.mjs is a folder"));
  });

  test.each([
    ['Promise.reject(new Error("lost"));', /a\.mjs.*Error: lost/s],
    ['import("node:fs/promises").then((fs) => fs.readFile("absent.txt"));', /a\.mjs.*absent\.txt/s],
  ])("fails on the unhandled rejection of `%s`", (statement, message) => {
    const it = library({ "a.mjs": `${source(1)} ${statement}` });
    expect(compile(it)).toMatchObject(failure(message));
    expect(existsSync(it.path("index.mjs"))).toBe(false);
  });
});
