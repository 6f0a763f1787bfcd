import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { samplesOf } from "../support/pages.js";
import { nodeOf, project, REPOSITORY, SOURCES, tool, WORKSPACE } from "./support.js";

const TARBALL = join(WORKSPACE, "staged-js.tgz");
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];
const ENTRIES = ["babel", "vite", "rollup", "webpack", "esbuild", "rspack", "bun"];

const BODY = `
  const power = (x, n) => (n ? bracket($(x) * $(power(x, n - 1))) : bracket(1));
  const cube = () => bracket((x) => $(power(bracket(x), 3)));
  console.log(run(cube())(2), run(cube(), { backend: "closures" })(3), run.atBuild(cube())(4));`;

const APP = {
  "app.mjs": `import { $, bracket, run } from "staged-js";${BODY}`,
  "app.cjs": `const { $, bracket, run } = require("staged-js");${BODY}`,
  "build.mjs": `import { writeFileSync } from "node:fs";
    import { transformFileSync } from "@babel/core";
    for (const file of process.argv.slice(2))
      writeFileSync("out-" + file, transformFileSync(file, { plugins: ["staged-js/babel"] }).code);`,
};

function assertAppRuns({ execute }, node = process.execPath) {
  execute(node, ["build.mjs", "app.mjs", "app.cjs"]);
  for (const file of ["out-app.mjs", "out-app.cjs"]) assert.equal(execute(node, [file]), "8 27 64");
}

test("from the tarball, in ESM and CommonJS", () => {
  const installed = project(APP, ".");
  installed.execute("npm", [...INSTALL, TARBALL]);
  assertAppRuns(installed);
  for (const name of ENTRIES) {
    const both = `import("staged-js/${name}").then((m) => console.log(typeof m.default, typeof require("staged-js/${name}")))`;
    assert.equal(installed.node("--input-type=commonjs", "-e", both), "function function");
  }
});

test("from a git URL", () => {
  const installed = project(APP, ".");
  installed.execute("npm", [...INSTALL, `git+${pathToFileURL(REPOSITORY)}`]);
  assertAppRuns(installed);
  assert.match(installed.read("node_modules/staged-js/dist/index.d.ts"), /export/);
});

test("the README's command specializes its first sample, which otherwise says what is missing", () => {
  const readme = join(REPOSITORY, "README.md");
  const [{ source, output }] = samplesOf(readme);
  const [command] = /^STAGED_JS_OPTIONS=.*/m.exec(readFileSync(readme, "utf8"));
  const { attempt, execute, write } = project({ "app.js": source }, ".");
  execute("npm", [...INSTALL, TARBALL, "zod"]);
  assert.match(attempt(process.execPath, ["app.js"]).stderr, /plugin-missing/);
  const unmarked = attempt(process.execPath, ["--import", "staged-js/register", "app.js"]);
  assert.deepEqual([unmarked.stdout, /option `?specialize/.test(unmarked.stderr)], [output, true]);

  const marked = attempt("sh", ["-c", command]);
  assert.deepEqual([marked.stdout, marked.stderr], [output, ""]);
  write(
    "app.js",
    `${source.replace("run(specialize(", "run(globalThis.code = specialize(")}
    for (let age = 18; age < 5000; age++) parseUser({ name: "Ada", age });
    console.log((await import("staged-js/specialize")).explain(code).left);`,
  );
  assert.ok(Number(execute("sh", ["-c", command]).split("\n").at(-1)) < 0.2);
});

test("beside Babel 8, on Node 24", () => {
  const installed = project({ ...APP, ...SOURCES }, ".");
  installed.execute("npm", [...INSTALL, TARBALL, "@babel/core@8", "@babel/preset-typescript@8"]);
  const node = nodeOf(24);
  assertAppRuns(installed, node);
  assert.equal(
    installed.execute(node, ["--import", "staged-js/register", "src/main.ts"]),
    "hello world",
  );
  installed.write("babel.config.json", { presets: ["@babel/preset-typescript"] });
  installed.write(
    "typed.ts",
    `import { lift, run, type Code } from "staged-js";
    enum Size { Large = 3 }
    const make = <T,>(value: T): Code<T> => lift<T>(value);
    console.log(run.atBuild(make([Size.Large, 1n] as const)), run.atBuild(make(/a/)));`,
  );
  installed.execute(node, ["build.mjs", "typed.ts"]);
  installed.write("typed.mjs", installed.read("out-typed.ts"));
  assert.equal(installed.execute(node, ["typed.mjs"]), "[ 3, 1n ] /a/");
});

test("the types serve ESM and CommonJS, and fit the bundlers' own", () => {
  const use = `import { bracket, run } from "staged-js";
    ${ENTRIES.map((name) => `import ${name} from "staged-js/${name}";`).join("\n")}
    export const n: number = run(bracket(1));
    // @ts-expect-error
    vite({ backend: "jit" });
    export { ${ENTRIES} };`;
  const configs = `import { esbuild, rollup, rspack, vite, webpack } from "./use.mjs";
    const a: import("vite").UserConfig = { plugins: [vite()] };
    const b: import("rollup").RollupOptions = { plugins: [rollup({ optimize: false })] };
    const c: import("esbuild").BuildOptions = { plugins: [esbuild()] };
    const d: import("webpack").Configuration = { plugins: [webpack()] };
    const e: import("@rspack/core").Configuration = { plugins: [rspack()] };`;
  const { execute } = project({ "use.mts": use, "use.cts": use, "configs.mts": configs });
  const flags = ["--noEmit", "--strict", "--module", "node16", "--ignoreConfig"];
  execute(tool("tsc"), [...flags, "use.mts", "use.cts"]);
  execute(tool("tsc"), [...flags, "--skipLibCheck", "configs.mts"]);
});

test("publint and are-the-types-wrong find nothing", () => {
  const { execute } = project({});
  execute(join(REPOSITORY, "node_modules/.bin/publint"), ["run", TARBALL, "--strict"]);
  execute(join(REPOSITORY, "node_modules/.bin/attw"), [TARBALL]);
});
