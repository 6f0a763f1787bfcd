// Tools that read a file's types get them as they were written.
import assert from "node:assert/strict";
import { test } from "node:test";
import { compiler, script } from "./build-scripts.js";
import { nodeOf, project, SOURCES, tool } from "./support.js";

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: "es2022",
    module: "preserve",
    types: ["node"],
    allowJs: true,
    skipLibCheck: true,
    rewriteRelativeImportExtensions: true,
    rootDir: "src",
    outDir: "lib",
  },
  include: ["src"],
};

for (const entry of ["rolldown", "rollup"]) {
  test(`tsdown with staged-js/${entry} writes a library's types`, () => {
    const { execute, node, read, write } = project({
      ...SOURCES,
      "package.json": { name: "library", type: "module", dependencies: { "staged-js": "*" } },
      "tsconfig.json": TSCONFIG,
      "tsdown.config.js": `import staged from "staged-js/${entry}"; export default { entry: "src/index.ts", dts: true, plugins: [staged()] };`,
      "src/index.ts": `import { $, bracket, run, type Code } from "staged-js"; import { greeter } from "./generate.ts";
          export const twice = (x: Code<number>) => bracket(2 * $(x));
          export const greet = run.atBuild(greeter());`,
      "use.js": `import { lift, run } from "staged-js"; import { greet, twice } from "./dist/index.mjs";
          console.log(greet({ text: run(twice(lift(2))) }));`,
    });
    const build = () => (execute(nodeOf(24), [tool("tsdown")]), node("use.js"));
    assert.equal(build(), "hello 4");
    assert.match(read("dist/index.d.mts"), /twice: \(x: Code<number>\) => Code<number/);
    assert.match(read("dist/index.d.mts"), /greet: \(name: \{\s+text: string;\s+\}\) => string/);
    write("src/greeting.txt", "ahoy");
    assert.equal(build(), "ahoy 4");
  });
}

const WEBPACK_CACHE =
  'experiments: { typescript: false }, cache: { type: "filesystem", cacheDirectory: process.cwd() + "/cache" }';

for (const [bundler, name, imported, cache] of [
  ["webpack", "webpack", "webpack", WEBPACK_CACHE],
  ["rspack", "@rspack/core", "{ rspack }", "cache: false"],
]) {
  test(`ts-loader under ${bundler} checks the source, and sees the generators change`, () => {
    const settings = `resolve: { extensionAlias: { ".js": [".ts", ".js"] } }, module: { rules: [{ test: /\\.ts$/, loader: "ts-loader" }] },
    ${cache}`;
    const typed = (
      type,
    ) => `import { bracket, run } from "staged-js"; import { greeter } from "./generate.ts";
    export const greet = run.atBuild(greeter()), pair = run(bracket({ n: 1 as ${type} }));`;
    const { attempt, node, write } = project({
      ...SOURCES,
      "tsconfig.json": TSCONFIG,
      "src/staged.ts": typed("number"),
      "src/main.ts":
        'import { greet, pair } from "./staged.ts"; console.log(greet({ text: pair.n.toFixed(1) }));',
      "build.js": script(bundler, compiler(name, imported, settings)),
    });
    const build = () => (node("build.js"), node("out.cjs"));
    assert.equal(build(), "hello 1.0");
    write("src/greeting.txt", "ahoy");
    assert.equal(build(), "ahoy 1.0");
    // Under Rspack, ts-loader crashes on any type error as it reports it.
    if (bundler === "rspack") return;
    write("src/staged.ts", typed("string"));
    assert.match(attempt(process.execPath, ["build.js"]).stderr, /staged\.ts.*TS2352/s);
  });
}
