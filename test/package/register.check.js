import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import fs from "node:fs";
import { describe, test } from "node:test";
import { promisify } from "node:util";
import { nodeOf, project, SOURCES } from "./support.js";

const PARENT = "engines";
const REGISTER = ["--import", "staged-js/register"];
const MACROS = 'import { $, bracket, lift, run } from "staged-js";';

/** Prints, as the program ends, which of the slow parts it has loaded in its own thread. */
const SPY = `process.on("exit", () => console.log(["@babel/types", "enhanced-resolve"].filter((name) =>
  Object.keys(require.cache).some((path) => path.includes("/node_modules/" + name + "/"))).join() || "nothing"));`;

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
const latin1 = (text) => Buffer.from(text, "latin1");

function projectOn(major, files) {
  const made = project(files, PARENT);
  const attempt = (args, env) =>
    made.attempt(nodeOf(major), args, { STAGED_JS_CACHE: made.path("cache"), ...env });

  /** The output of a run that must succeed without a warning. */
  function node(args, env) {
    const { status, stdout, stderr } = attempt(args, env);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
    return stdout.trim();
  }

  return {
    ...made,
    node,
    start: (file, env) => node([...REGISTER, file], env),
    errorsOf: (file, env) => attempt([...REGISTER, file], env).stderr,
    attempt,
  };
}

for (const major of [20, 24, 26]) {
  const app = (files) => projectOn(major, files);

  describe(`staged-js/register on Node ${major}`, () => {
    test("sees an edit to a generator, and to what it reads", () => {
      const { start, write } = app(SOURCES);
      assert.equal(start("src/main.ts"), "hello world");
      write("src/greeting.txt", "bye");
      assert.equal(start("src/main.ts"), "bye world");
      write("src/read.mjs", 'export const read = () => "hi";');
      assert.equal(start("src/main.ts"), "hi world");
    });

    test("runs ES modules and CommonJS, in TypeScript or not", () => {
      const value = (name) => `run(bracket("${name}")) + run.atBuild(bracket("!"))`;
      const esm = (name) => `${MACROS} export const ${name} = ${value(name)};`;
      const cjs = (name) =>
        `const { bracket, run } = require("staged-js"); exports.${name} = ${value(name)};`;
      const { start, node } = app({
        "app.ts": `import { a } from "./a.js"; import { b } from "./b"; import { c } from "./c.cjs";
          import { d } from "./old/d.js"; import { g } from "./old/g.js";
          enum E { e = "e" } console.log(a, b, c, d, E.e as string, g);`,
        "a.ts": esm("a"),
        "b/index.js": esm("b"),
        "c.cjs": cjs("c"),
        "old/package.json": {},
        "old/d.js": 'exports.d = require("./d2.ts").d;',
        "old/d2.ts": esm("d"),
        "old/g.js": esm("g"),
        "app.cts": `#!/usr/bin/env node
          ${cjs("f")} console.log(exports.f as string, require("./a.js").a, require.main === module);`,
      });
      assert.equal(start("app.ts"), "a! b! c! d! e g!");
      assert.equal(start("app.cts"), "f! a! true");
      assert.equal(node(["--require", "staged-js/register", "app.cts"]), "f! a! true");
    });

    test("respects a package's type, and where it has none, the syntax without the types", () => {
      const typed = `import type { Code } from "staged-js"; const { bracket, run } = require("staged-js");
        export type One = Code<1>; module.exports = run(bracket(1));`;
      const { start } = app({
        "main.js": `import a from "./cjs/typed.ts"; import b from "./none/typed.ts"; import { c, d } from "./cjs/all.ts";
          import e from "./none/equals.ts"; import { f } from "./none/awaits.ts"; import { g } from "./equals.ts";
          console.log(a, b, c, d, e, f, g);`,
        "cjs/package.json": { type: "commonjs" },
        "cjs/typed.ts": typed,
        "cjs/all.ts": 'export * from "./c"; export const d: string = typeof require.cache;',
        "cjs/c.ts": 'import { basename } from "node:path"; export const c = basename(__filename);',
        "none/package.json": {},
        "none/typed.ts": typed,
        "none/equals.ts": `${MACROS} import path = require("node:path"); export = run(bracket(path.posix.sep));`,
        "none/awaits.ts": "export const f: number = await 2;",
        "equals.ts": 'import path = require("node:path"); export const g = path.win32.delimiter;',
      });
      assert.equal(start("main.js"), "1 1 c.ts object / 2 ;");
    });

    test("in a CommonJS package, a file may still await, and import a package that has no CommonJS", () => {
      const { start } = app({
        "package.json": { type: "commonjs" },
        "node_modules/only/package.json": { type: "module", exports: { import: "./index.js" } },
        "node_modules/only/index.js": "export const n = 1;",
        "main.ts": 'import { a } from "./a"; console.log(await a);',
        "a.ts": 'import { n } from "only"; export const a: number = n;',
      });
      assert.equal(start("main.ts"), "1");
    });

    test("loads CommonJS once, whether it is imported or required, in a cycle too", () => {
      const { start } = app({
        "main.js": 'import { a } from "./a.cts"; import { b } from "./b.cts"; console.log(a(), b);',
        "a.cts":
          'import { b } from "./b.cts"; console.log("a"); export function a(): number { return b; }',
        "b.cts": 'import { a } from "./a.cts"; console.log(typeof a); export const b: number = 1;',
      });
      assert.equal(start("main.js"), "function\na\n1 1");
    });

    for (const type of ["module", undefined])
      test(`keeps one copy of a file that is imported and required, in a package of type ${type}`, () => {
        const { start, errorsOf } = app({
          "package.json": { type },
          "state.ts": "export let count: number = 0; export const add = () => ++count;",
          "adds.cjs": 'require("./state.ts").add();',
          "first.mjs":
            'import "./adds.cjs"; import { count } from "./state.ts"; console.log(count);',
          "later.cjs":
            'require("./adds.cjs"); import("./state.ts").then(({ count }) => console.log(count));',
        });
        assert.equal(start("first.mjs"), "1");
        if (type && major > 20) assert.equal(start("later.cjs"), "1");
        else assert.match(errorsOf("later.cjs"), /state\.ts is imported after `require`/);
      });

    test("takes a name in the tsconfig's `paths` before a package, as generators do", () => {
      const body = `${MACROS} import { n } from "config"; import { n as m } from "other";
        console.log(n, m, run.atBuild(lift(n + " " + m)));`;
      const { start } = app({
        "tsconfig.json": { compilerOptions: { paths: { "*": ["./lib/*"] } } },
        "lib/config.ts": 'export const n = "own";',
        "node_modules/config/index.js": 'exports.n = "installed";',
        "node_modules/other/index.js": 'exports.n = "installed";',
        "main.ts": body,
        "main.cts": body,
      });
      for (const main of ["main.ts", "main.cts"])
        assert.equal(start(main), "own installed own installed");
    });

    test("runs the TypeScript that Node cannot", () => {
      const files = {
        "enum.ts": "enum E { a = 1 } export default E.a;",
        "namespace.ts": "namespace N { export const a = 1; } export default N.a;",
        "parameter.ts": "export default new (class { constructor(public a = 1) {} })().a;",
        "assertion.ts": "export default <number>1;",
        "unmarked.ts": 'import { T } from "./types.ts"; const a: T = 1; export default a;',
        "key.ts": 'import { T } from "./types.ts"; export default { T: 1 as T }.T;',
        "shadow.ts": 'import { T } from "./types.ts"; export default ((T: T) => T)(1);',
        "dropped.ts": 'import { type T } from "./types.ts"; export default 1 as T;',
        "exported.ts": "interface I {} export { I }; export default 1;",
        "decorator.ts":
          "const one = () => () => 1; class A { @one a = 0; } export default new A().a;",
        "using.ts": "let a = 0; { using _ = { [Symbol.dispose]: () => a++ }; } export default a;",
        "view.tsx": "const h = (_: string, { a }: any) => a; export default <p a={1} />;",
        "old/field.ts": "class A { a?: 1; } export default 1 + Object.keys(new A()).length;",
        "old/legacy.ts": `let a = 0; const d = (_: object, key: string) => { a = key.length; };
          class A { @d b() {} } export default a;`,
      };
      const { start } = app({
        ...files,
        "types.ts": 'export type T = number; throw new Error("Only its types are used");',
        "tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "h" } },
        "old/tsconfig.json": {
          compilerOptions: { experimentalDecorators: true, target: "es2020" },
        },
        "main.js": `for (const name of ${JSON.stringify(Object.keys(files))})
          console.log(name, (await import("./" + name)).default);`,
      });
      assert.deepEqual(
        start("main.js").split("\n"),
        Object.keys(files).map((name) => `${name} 1`),
      );
    });

    test("picks the file that a generator picks", () => {
      const names = ["./gen", "./gen.js", "./data", "./folder", "@/aliased"];
      const body = `${MACROS} ${names.map((name, index) => `import { n as n${index} } from "${name}";`).join("")}
        console.log([n0, n1, n2, n3, n4].join(), run.atBuild(lift([n0, n1, n2, n3, n4].join())));`;
      const files = [
        "gen.js",
        "gen.ts",
        "data.ts",
        "folder.ts",
        "folder/index.js",
        "lib/aliased.ts",
      ];
      const { start } = app({
        ...Object.fromEntries(files.map((name) => [name, `export const n = "${name}";`])),
        "data.json": { n: "data.json" },
        "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./lib/*"] } } },
        "main.ts": body,
        "main.cts": body,
      });
      const picked = "gen.js,gen.js,data.ts,folder.ts,lib/aliased.ts";
      for (const main of ["main.ts", "main.cts"]) assert.equal(start(main), `${picked} ${picked}`);
    });

    test("keeps the query of an import that it has to look for", () => {
      const { start } = app({
        "main.js": 'import "./a.js?1"; import "./a.js?2";',
        "a.ts": "console.log(new URL(import.meta.url).search as string);",
      });
      assert.equal(start("main.js"), "?1\n?2");
    });

    test("gives generators its --conditions, and prints a warning once", () => {
      const main = `${MACROS} import { n } from "#n"; console.log(run.atBuild(lift(n())), String(n).includes('"a"'));`;
      const { node, attempt } = app({
        "package.json": { imports: { "#n": { a: "./a.mjs", b: "./b.mjs", default: "./n.mjs" } } },
        "a.mts": 'export const n = () => "a";',
        "b.mjs": "export const n = () => document.title;",
        "n.mjs": 'export const n = () => "n";',
        "main.mts": main,
        "main.cts": main,
      });
      assert.equal(node(["-C", "a", ...REGISTER, "main.mts"]), "a true");
      for (const file of ["main.mts", "main.cts"]) {
        const { stderr } = attempt([...REGISTER, file], { NODE_OPTIONS: "--conditions=b" });
        assert.match(stderr, /run-time-dependency.*which needs `document`/s);
      }
    });

    test("gives a generator the file that Node takes for `module-sync`", () => {
      const { start } = app({
        "node_modules/dual/package.json": {
          exports: { "module-sync": "./a.mjs", default: "./b.mjs" },
        },
        "node_modules/dual/a.mjs": 'export default "a";',
        "node_modules/dual/b.mjs": 'export default "b";',
        "main.js": `${MACROS} import name from "dual"; console.log(run.atBuild(lift(name)), name);`,
      });
      assert.equal(start("main.js"), "a a");
    });

    test("works before and after tsx", () => {
      for (const type of ["module", "commonjs"]) {
        const { node } = app({
          ...SOURCES,
          "package.json": { type },
          "src/read.mjs": 'export const read = () => "hello";',
          "src/main.ts": `${SOURCES["src/main.ts"]} console.log(run(greeter())({ text: "you" }));`,
        });
        const tsx = ["--import", "tsx"];
        for (const flags of [
          [...tsx, ...REGISTER],
          [...REGISTER, ...tsx],
        ])
          assert.equal(node([...flags, "src/main.ts"]), "hello world\nhello you");
      }
    });

    test("keeps what another loader does, before it or after", () => {
      const replace = 'String(source).replaceAll("WORD", "loaded")';
      const { node } = app({
        "main.ts": `${MACROS} import { a } from "./a.ts"; import b from "./b.cjs";
          console.log(run(bracket("WORD")), a, b);`,
        "a.ts": 'export const a: string = "WORD";',
        "b.cjs":
          'const { bracket, run } = require("staged-js"); module.exports = run(bracket("WORD"));',
        "hooks.js": `export async function load(url, context, next) {
            const { source, ...rest } = await next(url, context);
            return { ...rest, source: source && ${replace} };
          }`,
        "threaded.js": `import Module from "node:module";
          Module.register("./hooks.js", import.meta.url);
          const next = Module._extensions[".js"];
          Module._extensions[".js"] = (module, file) => {
            const compile = module._compile;
            module._compile = (source, ...rest) => compile.call(module, ${replace}, ...rest);
            next(module, file);
          };`,
        "inline.js": `import { registerHooks } from "node:module";
          registerHooks({ load(url, context, next) {
            const { source, ...rest } = next(url, context);
            return { ...rest, source: source && ${replace} };
          } });`,
      });
      for (const loader of major === 20 ? ["./threaded.js"] : ["./threaded.js", "./inline.js"]) {
        // Node 26 deprecates the threaded kind.
        const other = ["--no-deprecation", "--import", loader];
        for (const flags of [
          [...other, ...REGISTER],
          [...REGISTER, ...other],
        ])
          assert.equal(node([...flags, "main.ts"]), "loaded loaded loaded");
      }
    });

    test("reads UTF-16, and refuses Latin-1 outside packages", () => {
      const staged = `${MACROS} export const a = run(bracket("é"));`;
      const { start, errorsOf } = app({
        "main.ts":
          utf16(`import { a } from "./a.js"; import b from "./b.cjs"; import { a as c } from "old";
          import d from "old/plain.cjs"; console.log(a, b, c, d, "é" as string);`),
        "a.js": utf16(staged).swap16(),
        "b.cjs": utf16('module.exports = "é";'),
        "node_modules/old/package.json": { type: "module", main: "index.js" },
        "node_modules/old/index.js": latin1(`// é\n${staged.replace("é", "c")}`),
        "node_modules/old/plain.cjs": latin1('// é\nmodule.exports = "d";'),
        "bad.js": latin1(`\n${staged}`),
        "bad.cts": latin1('\nconsole.log("é");'),
      });
      assert.equal(start("main.ts"), "é é c d é");
      for (const file of ["bad.js", "bad.cts"])
        assert.match(errorsOf(file), /bad\.\w+:2: This is not UTF-8/);
    });

    test("shows the bracket's file and line for an error in a spliced fragment", () => {
      const calls = [
        'run(greeter(), { backend: "eval" })',
        'run(greeter(), { backend: "closures" })',
        "run.atBuild(greeter())",
      ];
      for (const [type, call] of [
        ...calls.map((call) => ["module", call]),
        ["commonjs", calls[2]],
      ]) {
        const main = SOURCES["src/main.ts"].replace("run.atBuild(greeter())", call);
        const { attempt } = app({ ...SOURCES, "package.json": { type }, "src/main.ts": main });
        const { stderr } = attempt(["--enable-source-maps", ...REGISTER, "src/main.ts", "fail"]);
        assert.match(stderr, /TypeError.*\n\s+at .*src\/generate\.ts:7:/);
      }
    });

    test("marks a package that Babel itself uses", () => {
      const { start } = app({
        "main.js": `${MACROS} import semver from "semver"; import { explain, specialize } from "staged-js/specialize";
          const code = specialize(bracket((text) => semver.compareIdentifiers(text, "9")));
          console.log(explain(code).unfolded > 0, run(code)("10"));`,
      });
      assert.equal(start("main.js", { STAGED_JS_OPTIONS: '{"specialize":["semver"]}' }), "true 1");
    });

    test("reports bad options, bad syntax and missing modules", () => {
      const { errorsOf } = app({ "bad.ts": "\nlet a: = 1;", "lost.ts": 'import "./nowhere";' });
      assert.match(errorsOf("bad.ts"), /bad\.ts: Unexpected token \(2:7\)/);
      assert.match(errorsOf("lost.ts"), /Cannot find module .*nowhere/);
      assert.match(errorsOf("bad.ts", { STAGED_JS_OPTIONS: "{" }), /STAGED_JS_OPTIONS is not JSON/);
      assert.match(errorsOf("bad.ts", { STAGED_JS_OPTIONS: "1" }), /must be an object/);
    });

    if (major === 20) return;

    test("needs no Babel for plain TypeScript", () => {
      const { node } = app({
        "spy.cjs": SPY,
        "main.ts":
          'import { a, type T } from "./a"; import b from "./b.cjs"; console.log(a as T, b);',
        "a.ts": "export type T = number; export const a: T = 1;",
        "b.cjs": 'module.exports = require("./c.mts").c;',
        "c.mts": "export const c = 2 as number;",
      });
      assert.equal(node(["--require", "./spy.cjs", ...REGISTER, "main.ts"]), "1 2\nnothing");
    });

    test("has one copy of an ES module that is both imported and required", () => {
      const { start } = app({
        "main.js": 'import { a } from "./a.ts"; import b from "./b.cjs"; console.log(a === b);',
        "a.ts": `${MACROS} export const a = run(bracket({}));`,
        "b.cjs": 'module.exports = require("./a.ts").a;',
      });
      assert.equal(start("main.js"), "true");
    });
  });
}

describe("the cache of staged-js/register", () => {
  const COMPILED = "1\n@babel/types";
  const CACHED = "1\nnothing";

  function cachedApp(files) {
    const made = projectOn(24, {
      "spy.cjs": SPY,
      "main.ts": 'import { a } from "./a"; console.log(a);',
      "a.ts": `${MACROS} export const a = run(bracket(1));`,
      ...files,
    });
    const start = (env) =>
      made
        .node(["--require", "./spy.cjs", ...REGISTER, "main.ts"], env)
        .replace(",enhanced-resolve", "");
    const entries = () =>
      fs.readdirSync(made.path("cache")).map((name) => made.path(`cache/${name}`));
    return { ...made, start, entries };
  }

  test("spares Babel until the source or the options change", () => {
    const { start, write, read, node, errorsOf, entries } = cachedApp();
    assert.equal(start(), COMPILED);
    assert.equal(node(["--require", "./spy.cjs", ...REGISTER, "main.ts"]), CACHED);
    write("a.ts", read("a.ts").replace("(1))", '(2), { backend: "closures" })'));
    assert.equal(start(), "2\n@babel/types");
    assert.equal(entries().length, 2);
    assert.match(errorsOf("main.ts", { STAGED_JS_OPTIONS: '{"backend":"eval"}' }), /eval-blocked/);
  });

  test("keeps what a generator made of files, until one changes or is hidden by another", () => {
    const { start, write } = cachedApp({
      "a.ts": `${MACROS} import { read } from "./read"; export const a = run.atBuild(lift(read()));`,
      "read.ts":
        'import fs from "node:fs"; export const read = () => fs.readFileSync("n.txt", "utf8"); // A word such as Date is no obstacle.',
      "n.txt": "1",
    });
    const value = () => start().split("\n")[0];
    assert.equal(value(), "1");
    assert.equal(start(), CACHED);
    write("n.txt", "2");
    assert.equal(value(), "2");
    write("read.js", "export const read = () => 3;");
    assert.equal(value(), "3");
  });

  test("sees a tsconfig appear, and the one that it extends appear and change", () => {
    const { attempt, write } = cachedApp({
      "a.ts": "class A { a?: 1; } export const a = Object.keys(new A()).length;",
    });
    const fields = () => attempt([...REGISTER, "main.ts"]).stdout.trim();
    assert.equal(fields(), "1");
    write("tsconfig.json", { compilerOptions: { target: "es2020" } });
    assert.equal(fields(), "0");
    write("tsconfig.json", { extends: "./base.json" });
    assert.equal(fields(), "1");
    write("base.json", { compilerOptions: { target: "es2020" } });
    assert.equal(fields(), "0");
    write("base.json", {});
    assert.equal(fields(), "1");
  });

  test("lies beside the package, and sees the package change", () => {
    const { start, path, write, read } = cachedApp();
    const own = "node_modules/staged-js";
    fs.cpSync(path(`../${own}`), path(own), { recursive: true });
    const env = { STAGED_JS_CACHE: "" };
    assert.deepEqual([start(env), start(env)], [COMPILED, CACHED]);
    assert.equal(fs.readdirSync(path("node_modules/.cache/staged-js")).length, 2);
    write(`${own}/dist/compiler.cjs`, `${read(`${own}/dist/compiler.cjs`)}\n`);
    assert.equal(start(env), COMPILED);
  });

  test("mends entries that are damaged, or that others could have written", () => {
    const { start, entries } = cachedApp();
    const edit = (change) => (path) =>
      fs.writeFileSync(path, change(fs.readFileSync(path, "utf8")));
    const harms = [
      edit((text) => text.slice(0, 60)),
      edit((text) => text.replace("const a", "const b")),
      (path) => fs.chmodSync(path, 0o666),
      ...(process.geteuid() === 0 ? [(path) => fs.chownSync(path, 1, 1)] : []),
    ];
    start();
    for (const harm of harms) {
      entries().forEach(harm);
      assert.deepEqual([start(), start()], [COMPILED, CACHED]);
    }
  });

  test("can be off, or impossible to write", () => {
    const { start, path } = cachedApp();
    for (const STAGED_JS_CACHE of ["off", path("a.ts/cache")])
      assert.deepEqual(
        [start({ STAGED_JS_CACHE }), start({ STAGED_JS_CACHE })],
        [COMPILED, COMPILED],
      );
  });

  test("takes several writers at once", async () => {
    const { root, path, start, entries } = cachedApp();
    const settings = { cwd: root, env: { STAGED_JS_CACHE: path("cache") } };
    const run = () => promisify(execFile)(nodeOf(24), [...REGISTER, "main.ts"], settings);
    for (const { stdout } of await Promise.all([run(), run(), run(), run()]))
      assert.equal(stdout, "1\n");
    assert.deepEqual([start(), entries().length], [CACHED, 2]);
  });
});
