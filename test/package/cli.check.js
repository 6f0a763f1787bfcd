import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { eventually, nodeOf, project, REPOSITORY, SOURCES, tool } from "./support.js";

const CLI = tool("staged-js");

const FILES = {
  ...SOURCES,
  "src/helper.js": "export const twice = (n) => 2 * n;",
  "src/more.ts":
    'import { bracket } from "staged-js"; export const one = bracket(1), two = bracket(2);',
  "src/in.ts": `import { $, bracket } from "staged-js";
import { greeter } from "./generate.ts";
import { twice } from "./helper";
export * from "./more.ts";
export interface Point { x: number }
const calls = { count: 0 };
export const greet = greeter(), version = "1.0";
export const size = bracket((point: Point) => twice(point.x) + calls.count++);
export const table = { a: bracket("é"), list: [bracket($(size)({ x: 1 }))] };
const block = bracket.block(() => { return \`a
b\`; });
export { block as "a block" };
export default bracket(() => calls.count);
`,
};

const USE = `console.log(JSON.stringify([m.greet({ text: "you" }), m.version, m.size({ x: 2 }), m.table, m["a block"], m.default(), m.one + m.two]))`;
const RESULT = JSON.stringify(["hello you", "1.0", 5, { a: "é", list: [2] }, "a\nb", 2, 3]);

const TYPED_USE = `import count, { greet, one, size, table } from "./dist/out.js";
const results: [string, number, number, number, string] = [greet({ text: "" }), size({ x: 1 }), count(), one, table.a];
// @ts-expect-error
size({ y: 1 });`;

const TSC = [
  "--noEmit",
  "--strict",
  "--module",
  "preserve",
  "--allowImportingTsExtensions",
  "--allowJs",
  "--ignoreConfig",
];

describe("compile", () => {
  test("writes an ES module and its types, with no runtime and no generator", () => {
    const { execute, node, read } = project({ ...FILES, "use.ts": TYPED_USE });
    execute(CLI, ["compile", "src/in.ts", "-o", "dist/out.js"]);
    assert.equal(
      node("--input-type=module", "-e", `import * as m from "./dist/out.js"; ${USE}`),
      RESULT,
    );
    assert.doesNotMatch(read("dist/out.js") + read("dist/out.d.ts"), /"staged-js|greeter/);
    assert.match(read("dist/out.js"), /export const greet = /);
    execute(tool("tsc"), [...TSC, "use.ts"]);
  });

  test("writes types where the project's TypeScript has no API", () => {
    const { execute, read } = project({
      ...FILES,
      "use.ts": TYPED_USE,
      "src/node_modules/typescript/index.js": "",
    });
    execute(CLI, ["compile", "src/in.ts", "-o", "dist/out.js"]);
    assert.match(read("dist/out.d.ts"), /size: \(point: Point\) => number/);
    execute(tool("tsc"), [...TSC, "use.ts"]);
  });

  test("writes CommonJS, and a source map", () => {
    const { execute, node, attempt, path } = project(FILES);
    execute(CLI, ["compile", "src/in.ts", "-o", "out.cjs", "--source-map"]);
    assert.equal(node("-e", `const m = require("./out.cjs"); ${USE}`), RESULT);
    assert.ok(existsSync(path("out.d.cts")));
    const { stderr } = attempt(process.execPath, [
      "--enable-source-maps",
      "-e",
      'require("./out.cjs").greet(null)',
    ]);
    assert.match(stderr, /TypeError.*\n\s+at .*src\/generate\.ts:7:/);
  });

  test("gives a generator that imports the input its code, and its other values", () => {
    const { execute } = project({
      "g.js": `import { $, bracket } from "staged-js"; import { n, one } from "./in.js";
        export const add = () => bracket($(one) + n);`,
      "in.js": `import { bracket } from "staged-js"; import { add } from "./g.js";
        export const n = 2, one = bracket(1), three = add();`,
    });
    assert.match(execute(CLI, ["compile", "in.js"]), /export const three = 3;/);
  });

  test("reads CommonJS", () => {
    const { execute } = project({
      "in.cjs": 'const { bracket } = require("staged-js"); exports.four = bracket(4);',
    });
    assert.equal(execute(CLI, ["compile", "in.cjs"]), "export const four = 4;");
  });

  test("gives the same bytes in any folder, for a source saved in any way", () => {
    const source = FILES["src/in.ts"];
    const compile = (text, name = "src/in.ts") =>
      project({ ...FILES, [name]: text }).execute(CLI, ["compile", name]);
    const clean = compile(source);
    assert.equal(compile(`\uFEFF${source.replaceAll("\n", "\r\n")}`), clean);
    assert.equal(compile(Buffer.from(`\uFEFF${source}`, "utf16le"), "src/größe #1 100%.ts"), clean);
    assert.equal(compile(`#!/usr/bin/env node\n${source}`), `#!/usr/bin/env node\n${clean}`);
  });

  test("--check fails when the output is missing or out of date, and writes nothing", () => {
    const { attempt, execute, write, read } = project(FILES);
    const command = ["compile", "src/in.ts", "-o", "out.js"];
    const check = () => attempt(CLI, [...command, "--check"]).status;
    assert.equal(check(), 1);
    execute(CLI, command);
    assert.equal(check(), 0);
    write("src/greeting.txt", "ahoy");
    assert.equal(check(), 1);
    assert.match(read("out.js"), /hello/);
  });

  for (const [title, source, message] of [
    [
      "a generator that throws",
      'export const a = (() => { throw new Error("no"); })();',
      /Error: no\n.*in\.js:1:33/,
    ],
    ["a syntax error", "export const = 1", /Unexpected token \(1:13\)/],
    [
      "a value that cannot be written",
      'import { bracket } from "staged-js"; export const a = ((f) => bracket(f))(() => 1);',
      /not-liftable\] `f`/,
    ],
    ["a module with no code", "export const a = 1;", /exports no code/],
    [
      "a legacy encoding",
      Buffer.from('\nexport const a = "é";', "latin1"),
      /in\.js:2: This is not UTF-8/,
    ],
  ]) {
    test(`leaves the old output whole after ${title}`, () => {
      const { attempt, read, root } = project({ "in.js": source, "out.js": "old" });
      const { status, stderr } = attempt(CLI, ["compile", "in.js", "-o", "out.js"]);
      assert.deepEqual(
        [status, read("out.js"), readdirSync(root)],
        [1, "old", ["in.js", "out.js", "package.json"]],
      );
      assert.match(stderr, message);
    });
  }

  test("does not write over an input", () => {
    const source = 'import { bracket } from "staged-js"; export const a = bracket(1);';
    const { attempt, read } = project({ "in.js": source });
    assert.match(
      attempt(CLI, ["compile", "in.js", "-o", "./in.js"]).stderr,
      /is one of the inputs/,
    );
    assert.equal(read("in.js"), source);
  });

  test("--watch follows what the generator reads, and outlives an error", async () => {
    const { read, write, whileRunning } = project(FILES);
    await whileRunning(CLI, ["compile", "src/in.ts", "-o", "out.js", "--watch"], async (log) => {
      await eventually(() => read("out.js"), "hello");
      write("src/greeting.txt", "ahoy");
      await eventually(() => read("out.js"), "ahoy");
      write("src/read.mjs", "broken(");
      await eventually(log, "Unexpected token");
      write("src/read.mjs", 'export const read = () => "mended";');
      await eventually(() => read("out.js"), "mended");
    });
  });

  test("--watch sees an edit made during the first build, whatever time it carries", async () => {
    const { read, whileRunning } = project({
      ...FILES,
      "src/read.mjs": `import { readFileSync, utimesSync, writeFileSync } from "node:fs";
const file = new URL("./greeting.txt", import.meta.url);
export function read() {
  const text = readFileSync(file, "utf8");
  if (text !== "hello") return text;
  writeFileSync(file, "ahoy");
  utimesSync(file, new Date(), new Date(Date.now() + 60_000));
  return text;
}`,
    });
    const command =
      "compile src/in.ts -o out.js --watch --build-may-use writing --build-may-use clock";
    await whileRunning(CLI, command.split(" "), () => eventually(() => read("out.js"), "ahoy"));
  });
});

test("expand prints the plugin's output", () => {
  const { execute } = project(SOURCES);
  assert.match(execute(CLI, ["expand", "src/generate.ts", "--backend", "eval"]), /_template\(/);
  assert.match(execute(CLI, ["expand", "src/main.ts"]), /^const greet.*hello/);
});

test("check lists its findings", () => {
  const { attempt, execute } = project({
    ...SOURCES,
    "bad.js": 'import { $ } from "staged-js";\n$(1);',
  });
  assert.equal(execute(CLI, ["check", "src"]), "No problems found.");
  const { status, stdout } = attempt(CLI, ["check", "bad.js", "--json"]);
  assert.deepEqual(
    [status, JSON.parse(stdout).map(({ line, code }) => [line, code])],
    [1, [[2, "escape-outside-bracket"]]],
  );
});

test("--help and --version", () => {
  const { execute } = project({});
  assert.match(execute(CLI, ["compile", "--help"]), /^Usage: staged-js compile/);
  assert.equal(
    execute(CLI, ["--version"]),
    JSON.parse(readFileSync(join(REPOSITORY, "package.json"))).version,
  );
});

for (const [line, status, message] of [
  ["", 2, /Give a command/],
  ["bundle a.js", 2, /no command "bundle"/],
  ["compile", 2, /needs a file/],
  ["compile a.js --frobnicate", 2, /--frobnicate/],
  ["compile a.js --check", 2, /needs an output/],
  ["compile a.js -o a.cjs --format esm", 2, /does not fit/],
  ["expand a.js --json", 2, /expand has no option --json/],
  ["expand a.js --backend jit", 2, /"auto", "eval", "closures"/],
  ["expand a.js", 1, /a\.js: There is no such file/],
  ["compile .", 1, /This is a folder/],
]) {
  test(`"${line}" exits with ${status}`, () => {
    const result = project({}).attempt(CLI, line.split(" ").filter(Boolean));
    assert.deepEqual([result.status, result.stdout], [status, ""]);
    assert.match(result.stderr, message);
  });
}

test("compile takes a module that calls run.atBuild itself, and passes on what generators print", () => {
  const { attempt } = project({
    "in.js": `import { lift, run } from "staged-js";
      export const six = run.atBuild((process.stdout.write("out "), process.stderr.write("err "), lift(6)));`,
  });
  const { stdout, stderr } = attempt(CLI, ["compile", "in.js"]);
  assert.equal(stdout, "export const six = 6;\n");
  assert.match(stderr, /^out err /);
});

test("a glob with an absolute pattern depends on its own folder, and on none above", () => {
  const { execute, path } = project({
    "pages/a.txt": "",
    "in.js": `import { lift, run } from "staged-js"; import fs from "node:fs";
      const pattern = import.meta.dirname + "/pages/*.txt";
      run.atBuild(lift([fs.globSync(pattern), await Array.fromAsync(fs.promises.glob(pattern))]));`,
    "list.js": `import { transformFileSync } from "@babel/core";
      console.log(transformFileSync("in.js", { plugins: ["staged-js/babel"] }).metadata.stagedJs.dependencies.join("\\n"));`,
  });
  const paths = execute(nodeOf(24), ["list.js"]).split("\n");
  assert.deepEqual(
    paths.filter((it) => it !== path("pages/a.txt")),
    [path("pages")],
  );
});
