import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { compiler, outputOf, script, SCRIPTS } from "./build-scripts.js";
import { eventually, project, SOURCES } from "./support.js";

const EXTENSIONS = ["js", "jsx", "mjs", "ts", "tsx", "mts"];

const everyExtension = {
  ...Object.fromEntries(
    EXTENSIONS.map((extension) => [
      `src/é.${extension}`,
      `\uFEFFimport { bracket, run } from "staged-js";\r\nexport default run.atBuild(bracket("${extension}"${extension.includes("ts") ? " as string" : ""}));`,
    ]),
  ),
  "src/all.js": `${EXTENSIONS.map((extension) => `import ${extension} from "./é.${extension}";`).join("\n")}
    import { bracket, run } from "staged-js";
    import "./a.cjs";
    import "./b.cts";
    console.log(${EXTENSIONS}, run(bracket(1 + 1)));`,
  "src/a.cjs":
    'const { bracket, run } = require("staged-js"); console.log(run.atBuild(bracket("cjs")));',
  "src/b.cts":
    'const { bracket, run } = require("staged-js"); console.log(run.atBuild(bracket("cts" as string)));',
};

const usesLibrary = (how) => `import { bracket, run, show } from "staged-js";
  import { specialize } from "staged-js/specialize";
  import { evaluate } from "calc";
  const rule = Object.freeze(["+", "x", Object.freeze(["*", 2, 3])]);
  console.log(${how});`;

/** A published interpreter. Rollup takes only ES modules, unless it has further plugins. */
const WITH_LIBRARY = {
  "node_modules/calc/package.json": { name: "calc", type: "module", main: "index.js" },
  "node_modules/calc/index.js": `import { OPERATORS as imported } from "./operators.js";
    const OPERATORS = imported;
    export const evaluate = (rule, x) => rule === "x" ? x : Array.isArray(rule) ? OPERATORS[rule[0]](evaluate(rule[1], x), evaluate(rule[2], x)) : rule;`,
  "node_modules/calc/operators.js":
    'export const OPERATORS = Object.freeze({ "+": (a, b) => a + b, "*": (a, b) => a * b });',
  "src/now.js": usesLibrary("show(specialize(bracket((x) => evaluate(rule, x))))"),
  "src/built.js": usesLibrary("run.atBuild(specialize(bracket((x) => evaluate(rule, x))))(1)"),
};

const MARKS_LIBRARY = { OPTIONS: '{"specialize":["calc"]}' };

for (const bundler of Object.keys(SCRIPTS)) {
  const output = outputOf(bundler);

  describe(bundler, () => {
    test("ships the residual code alone, mapped to its bracket", () => {
      const { node, read, attempt } = project({ ...SOURCES, "build.js": script(bundler) });
      node("build.js");
      assert.equal(node("--disallow-code-generation-from-strings", output), "hello world");
      assert.doesNotMatch(read(output), /readFileSync|StagingError|textOf/);
      const { stderr } = attempt(process.execPath, ["--enable-source-maps", output, "fail"]);
      assert.match(stderr, /TypeError.*\n\s+at .*src\/generate\.ts:7:/);
    });

    test("takes every extension, and brackets that run at run time", () => {
      const { node } = project({ ...everyExtension, "build.js": script(bundler) });
      node("build.js", "src/all.js");
      assert.equal(node(output), `cjs\ncts\n${EXTENSIONS.join(" ")} 2`);
    });

    test("marks a package, and leaves none of it behind a specialized call at build time", () => {
      const { execute, node, read } = project({ ...WITH_LIBRARY, "build.js": script(bundler) });
      execute(process.execPath, ["build.js", "src/now.js"], MARKS_LIBRARY);
      assert.equal(node(output), "x => x + 6");
      execute(process.execPath, ["build.js", "src/built.js"], MARKS_LIBRARY);
      assert.equal(node(output), "7");
      assert.doesNotMatch(read(output), /Surrender/);
    });

    test("refuses JSX in a bracket", () => {
      const source = 'import { bracket } from "staged-js";\nconsole.log(bracket(<p />));';
      const { attempt } = project({ "a.jsx": source, "build.js": script(bundler) });
      const { status, stderr } = attempt(process.execPath, ["build.js", "a.jsx"]);
      assert.equal(status, 1);
      assert.match(stderr, /unsupported-syntax\] JSX/);
    });

    test("rebuilds when anything that the generator read changes, also after a failure", async () => {
      const { read, write, whileRunning } = project({ ...SOURCES, "build.js": script(bundler) });
      /** A watcher says nothing when it has begun to listen, so the edit is made until it is seen. */
      const edit = (name, text, observe, expected) => {
        let tries = 0;
        return eventually(() => (tries++ % 30 || write(name, text), observe()), expected);
      };
      await whileRunning(process.execPath, ["build.js", "src/main.ts", "watch"], async (log) => {
        await eventually(() => read(output), "hello");
        await edit("src/greeting.txt", "ahoy", () => read(output), "ahoy");
        await edit("src/read.mjs", 'export { read } from "./new.mjs";', log, "Cannot find module");
        await edit(
          "src/new.mjs",
          'export const read = () => "mended";',
          () => read(output),
          "mended",
        );
      });
    });
  });
}

test("webpack's file-system cache sees generators, their files and the options", () => {
  const body = compiler(
    "webpack",
    "webpack",
    'cache: { type: "filesystem", cacheDirectory: process.cwd() + "/cache" }',
  );
  const counted = SOURCES["src/read.mjs"].replace(
    "readFileSync(",
    'console.log("loaded") ?? readFileSync(',
  );
  const { attempt, node, write } = project({
    ...SOURCES,
    "src/read.mjs": counted,
    "build.js": script("webpack", body),
  });
  const build = (env) => [
    attempt(process.execPath, ["build.js"], env).stderr.trim(),
    node("out.cjs"),
  ];
  assert.deepEqual(build(), ["loaded", "hello world"]);
  assert.deepEqual(build(), ["", "hello world"]);
  write("src/greeting.txt", "ahoy");
  assert.deepEqual(build(), ["loaded", "ahoy world"]);
  assert.deepEqual(build({ OPTIONS: '{"optimize":false}' }), ["loaded", "ahoy world"]);
  write("src/read.mjs", 'export const read = () => "hi";');
  assert.deepEqual(build(), ["", "hi world"]);
});

test("Vite's dev server compiles a module again, even one that imports its generator", () => {
  const { node } = project({
    ...SOURCES,
    "src/main.ts": `import { lift, run } from "staged-js";
      import { readdirSync } from "node:fs";
      import { greeter } from "@/generate.ts";
      export const built = [run.atBuild(greeter()), run.atBuild(lift(readdirSync(import.meta.dirname + "/pages"))), greeter];`,
    "src/published/home": "",
    "src/drafts/draft": "",
    "serve.js": `import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
      import { createServer } from "vite";
      import staged from "staged-js/vite";
      import { eventually } from ${JSON.stringify(import.meta.resolve("./support.js"))};
      symlinkSync("published", "src/pages");
      const server = await createServer({ plugins: [staged()], logLevel: "silent", optimizeDeps: { noDiscovery: true },
        resolve: { alias: { "@": process.cwd() + "/src" } }, server: { middlewareMode: true, ws: false } });
      const code = async () => (await server.transformRequest("/src/main.ts")).code;
      await eventually(code, "hello");
      await eventually(() => JSON.stringify(server.watcher.getWatched()), "greeting.txt");
      writeFileSync("src/greeting.txt", "ahoy");
      await eventually(code, "ahoy");
      writeFileSync("src/generate.ts", readFileSync("src/generate.ts", "utf8").replace("read();", '"edited";'));
      await eventually(code, "edited");
      writeFileSync("src/pages/about", "");
      await eventually(code, "about");
      rmSync("src/pages");
      symlinkSync("drafts", "src/pages");
      await eventually(code, "draft");
      await server.close();
      console.log("done");`,
  });
  assert.equal(node("serve.js"), "done");
});

test("Vite's dev server does not wait to specialize", () => {
  const { node } = project({
    ...WITH_LIBRARY,
    "serve.js": `import { createServer } from "vite";
      import staged from "staged-js/vite";
      const server = await createServer({ plugins: [staged({ specialize: ["calc"] })], logLevel: "silent",
        optimizeDeps: { noDiscovery: true }, server: { middlewareMode: true, ws: false } });
      const { code } = await server.transformRequest("/src/built.js");
      await server.close();
      console.log(code.includes("evaluate(rule, x)"), code.includes("Gate"));`,
  });
  assert.equal(node("serve.js"), "true false");
});

test("Vite's dev server marks a package that it bundles ahead", () => {
  const { node } = project({
    ...WITH_LIBRARY,
    "serve.js": `import { readFileSync } from "node:fs";
      import { createServer } from "vite";
      import staged from "staged-js/vite";
      import { eventually } from ${JSON.stringify(import.meta.resolve("./support.js"))};
      const server = await createServer({ plugins: [staged({ specialize: ["calc"] })], logLevel: "silent", cacheDir: "cache",
        optimizeDeps: { include: ["calc"], noDiscovery: true }, server: { middlewareMode: true, ws: false } });
      await eventually(() => readFileSync("cache/deps/calc.js", "utf8"), "__stagedMark");
      await server.close();
      console.log("done");`,
  });
  assert.equal(node("serve.js"), "done");
});

test("staged-js/register marks packages of both module formats", () => {
  const { execute } = project({
    ...WITH_LIBRARY,
    "node_modules/old/index.js":
      "(function (exports) { exports.twice = function (x) { return 2 * x; }; })(exports);",
    "src/both.js": `import old from "old"; ${usesLibrary("show(code()), run(code())(1)")}
      function code() { return specialize(bracket((x) => old.twice(evaluate(rule, x)))); }`,
  });
  const env = { STAGED_JS_OPTIONS: '{"specialize":["calc","old"]}' };
  const command = ["--import", "staged-js/register", "src/both.js"];
  // The exports of CommonJS can be assigned, so a guard on `old.twice` comes first.
  assert.match(execute(process.execPath, command, env), /return 2 \* \(x \+ 6\);\n} 14$/);
});

test("staged-js/register marks a package that Babel itself uses", () => {
  const { execute } = project({
    "main.cjs": `const semver = require("semver"), { bracket, run } = require("staged-js");
      const { explain, specialize } = require("staged-js/specialize");
      const code = specialize(bracket((text) => semver.compareIdentifiers(text, "9")));
      console.log(explain(code).unfolded > 0, run(code)("10"));`,
  });
  const env = { STAGED_JS_OPTIONS: '{"specialize":["semver"]}' };
  const command = ["--import", "staged-js/register", "main.cjs"];
  assert.equal(execute(process.execPath, command, env), "true 1");
});

test("babel-loader takes a generator in the call's own file, and refuses another", () => {
  const rule = `module: { rules: [{ test: /\\.ts$/, loader: "babel-loader" }] }, plugins: []`;
  const { node, attempt, write } = project({
    ...SOURCES,
    "babel.config.json": { plugins: ["staged-js/babel"], presets: ["@babel/preset-typescript"] },
    "build.js": script("webpack", compiler("webpack", "webpack", rule)),
  });
  assert.match(
    attempt(process.execPath, ["build.js"]).stderr,
    /untracked-dependency.*Use staged-js\/webpack/,
  );
  const generator = SOURCES["src/generate.ts"].replace(
    /import { read.*/,
    'const read = () => "hello";',
  );
  write("src/main.ts", generator + SOURCES["src/main.ts"].replace(/import { greeter.*/, ""));
  node("build.js");
  assert.equal(node("out.cjs"), "hello world");
  const { stderr } = attempt(process.execPath, ["--enable-source-maps", "out.cjs", "fail"]);
  assert.match(stderr, /TypeError.*\n\s+at .*src\/main\.ts:7:/);
});

test("webpack hands the residual code to the project's own loader", () => {
  const presets = [["@babel/preset-env", { targets: "ie 11" }], "@babel/preset-typescript"];
  const rule = `module: { rules: [{ test: /\\.ts$/, loader: "babel-loader", options: ${JSON.stringify({ presets })} }] }`;
  const { node, read } = project({
    ...SOURCES,
    "build.js": script("webpack", compiler("webpack", "webpack", rule)),
  });
  node("build.js");
  assert.equal(node("out.cjs"), "hello world");
  assert.match(read("out.cjs"), /function \(name\)/);
});
