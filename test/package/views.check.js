// Under a bundler, a generator sees what the application sees, and other files stay the bundler's.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { outputOf, script, SCRIPTS } from "./build-scripts.js";
import { project } from "./support.js";

const MACROS = 'import { bracket, lift, run } from "staged-js";';

function build(bundler, settings, files) {
  const built = project({ ...files, "build.js": script(bundler, SCRIPTS[bundler], settings) });
  const again = (env) => {
    const { status, stdout, stderr } = built.attempt(
      process.execPath,
      ["build.js", "src/main.js"],
      env,
    );
    assert.equal(status, 0, stdout + stderr);
    return { log: stdout + stderr, printed: built.node(outputOf(bundler)) };
  };
  return { ...built, ...again(), again };
}

const DEFINE = `{ __VERSION__: '"1.2"', "FLAGS.fast": "true" }`;
const SRC = 'process.cwd() + "/src"';
const webpackLike = (name) =>
  `{ resolve: { alias: { "@": ${SRC}, exact$: ${SRC} + "/parts/b.js" }, conditionNames: ["custom", "..."] },
    plugins: [staged(), new ${name}.DefinePlugin(${DEFINE})] }`;

const VIEWS = {
  vite: `{ define: ${DEFINE}, ssr: { noExternal: true, resolve: { conditions: ["custom"] } },
    resolve: { alias: [{ find: "@", replacement: "/src" }, { find: /^exa+ct$/, replacement: "/src/parts/b.js" }] } }`,
  esbuild: `{ define: ${DEFINE}, conditions: ["custom"], alias: { "@": "./src", exact: "./src/parts/b.js" } }`,
  rolldown: `{ transform: { define: ${DEFINE} },
    resolve: { conditionNames: ["custom", "import"], alias: { "@": ${SRC}, exact$: ${SRC} + "/parts/b.js" } } }`,
  webpack: webpackLike("webpack"),
  rspack: webpackLike("rspack"),
};

const SEEN = {
  "node_modules/picky/package.json": {
    exports: { custom: "./custom.js", default: "./default.js" },
  },
  "node_modules/picky/custom.js": 'exports.c = "custom " + __VERSION__;',
  "node_modules/picky/default.js": 'exports.c = "default";',
  "src/parts/a.js": 'export const a = "a";',
  "src/parts/b.js": 'export const b = "b";',
  "src/gen.js": `${MACROS} import { a } from "@/parts/a.js"; import { b } from "exact"; import { c } from "picky";
    export const gen = () => lift([a, b, c, FLAGS.fast].join());
    export const quoted = () => bracket(({ __VERSION__ }).__VERSION__ + FLAGS.fast);`,
  "src/main.js": `${MACROS} import { gen, quoted } from "./gen.js";
    console.log(run.atBuild(gen()), run(gen()), run.atBuild(lift(__VERSION__)));
    console.log(run.atBuild(quoted()), run(quoted(), { backend: "eval" }), run(quoted(), { backend: "closures" }));`,
};

describe("aliases, conditions and define", () => {
  for (const [bundler, settings] of Object.entries(VIEWS)) {
    test(bundler, () => {
      const { printed, log } = build(bundler, settings, SEEN);
      assert.equal(printed, "a,b,custom 1.2,true a,b,custom 1.2,true 1.2\n1.2true 1.2true 1.2true");
      assert.doesNotMatch(log, /staged-js\//);
    });
  }
});

describe("NODE_ENV is the application's", () => {
  const browser = (output) =>
    `{ platform: "browser", output: { file: "out.cjs", format: "cjs", ${output} } }`;
  const MINIFIED = "minifyWhitespace: true, minifyIdentifiers: true, minifySyntax: true";
  for (const [bundler, settings, expected] of [
    ["rolldown", browser(""), "development"],
    ["rolldown", browser("minify: true"), "production"],
    ["rolldown", "{}", "late"],
    ["esbuild", '{ platform: "browser", minifySyntax: true }', "development"],
    ["esbuild", `{ platform: "browser", ${MINIFIED} }`, "production"],
    ["esbuild", "{}", "late"],
    ["vite", '{ ssr: { target: "webworker", noExternal: true } }', "production"],
    ["vite", "{}", "late"],
    ["webpack", "{}", "production"],
    ["rspack", '{ mode: "development" }', "development"],
  ]) {
    test(`${bundler} ${settings}`, () => {
      // What the bundler leaves to the running program, only a bracket may read.
      const stage = expected === "late" ? "bracket" : "lift";
      const { execute } = build(bundler, settings, {
        "src/main.js": `${MACROS} console.log(process.env.NODE_ENV, run.atBuild(${stage}(process.env.NODE_ENV)));`,
      });
      assert.equal(
        execute(process.execPath, [outputOf(bundler)], { NODE_ENV: "late" }),
        `${expected} ${expected}`,
      );
    });
  }
});

describe("a package with a `module-sync` condition gives the application's file", () => {
  const DUAL = {
    "node_modules/dual/package.json": { exports: { "module-sync": "./a.mjs", default: "./b.cjs" } },
    "node_modules/dual/a.mjs": 'export const name = "sync";',
    "node_modules/dual/b.cjs": 'exports.name = "other";',
    "src/main.js": `${MACROS} import { name } from "dual"; console.log(run.atBuild(lift(name)), name);`,
  };
  for (const [bundler, settings, expected] of [
    ["webpack", "{}", "sync"],
    ["rspack", "{}", "other"],
    ["esbuild", "{}", "other"],
    ["esbuild", '{ external: ["dual"] }', "sync"],
    ["rolldown", "{}", "other"],
    ["rolldown", '{ external: ["dual"] }', "sync"],
    ["vite", "{}", "other"],
    ["vite", "{ ssr: {} }", "sync"],
  ]) {
    test(`${bundler} ${settings}`, () =>
      assert.equal(build(bundler, settings, DUAL).printed, `${expected} ${expected}`));
  }

  test("Vite's dev server", () => {
    const { node } = project({
      ...DUAL,
      "serve.js": `import { createServer } from "vite"; import staged from "staged-js/vite";
        for (const noExternal of [[], ["du*"]]) {
          const server = await createServer({ plugins: [staged()], ssr: { noExternal }, logLevel: "silent",
            cacheDir: "cache", server: { middlewareMode: true, ws: false } });
          await server.ssrLoadModule("/src/main.js");
          await server.close();
        }`,
      "node_modules/dual/package.json": {
        exports: { "module-sync": "./a.mjs", default: "./b.mjs" },
      },
      "node_modules/dual/b.mjs": 'export const name = "other";',
    });
    assert.equal(node("serve.js"), "sync sync\nother other");
  });
});

test("Vite's import.meta.env", () => {
  const { printed } = build("vite", '{ mode: "staging" }', {
    ".env.staging": "VITE_NAME=demo",
    "src/gen.js": `${MACROS} const { VITE_NAME } = import.meta.env;
      export const gen = () => lift(import.meta.env.MODE + VITE_NAME + import.meta.env.SSR);
      export const quoted = () => bracket(() => import.meta.env.MODE);`,
    "src/main.js": `${MACROS} import { gen, quoted } from "./gen.js";
      console.log(run.atBuild(gen()), run(gen()), run.atBuild(lift(import.meta.env.MODE)), run.atBuild(bracket(() => import.meta.env.MODE))(),
        run.atBuild(quoted())(), run(quoted())(), run(quoted(), { backend: "closures" })());`,
  });
  assert.equal(printed, `${"stagingdemotrue ".repeat(2)}${"staging ".repeat(5)}`.trim());
});

test("a define reaches specialized code", () => {
  const { printed } = build("vite", `{ define: ${DEFINE} }`, {
    "src/main.js": `${MACROS} import { specialize } from "staged-js/specialize";
      function tag(x) { "use specialize"; return x + __VERSION__; }
      console.log(run(specialize(bracket((x) => tag(x))))("v"));`,
  });
  assert.equal(printed, "v1.2");
});

test("Rollup's plugins decide what a generator imports", () => {
  const resolver = `{ resolveId: (id) => /^(virtual|package)$/.test(id) ? ${SRC} + "/a.js" : null }`;
  const { printed } = build("rollup", `{ plugins: [staged(), installed, ${resolver}] }`, {
    "src/a.js": "export default 7;",
    "node_modules/package/index.js": "module.exports = 0;",
    "src/main.js": `${MACROS} import a from "virtual"; import b from "package"; console.log(run.atBuild(lift(a + b)));`,
  });
  assert.equal(printed, "14");
});

test("a generator fails with a package's browser stub, unless an alias gives it Node's version", () => {
  const files = {
    "node_modules/server/package.json": { main: "node.js", browser: "stub.js" },
    "node_modules/server/node.js": "exports.read = () => 7;",
    "node_modules/server/stub.js": 'exports.read = () => { throw new Error("not in browsers"); };',
    "src/main.js": `${MACROS} import { read } from "server"; console.log(run.atBuild(lift(read())));`,
  };
  assert.throws(() => build("esbuild", '{ platform: "browser" }', files), /not in browsers/);
  const alias = '{ server: process.cwd() + "/node_modules/server/node.js" }';
  const settings = `{ platform: "browser", plugins: [staged({ alias: ${alias} })] }`;
  assert.equal(build("esbuild", settings, files).printed, "7");
});

test("webpack's file-system cache sees a define change, with the loader alone", () => {
  const settings = `{ cache: { type: "filesystem", cacheDirectory: process.cwd() + "/cache" },
    module: { rules: [{ test: /\\.js$/, loader: "staged-js/loader" }] }, plugins: [new webpack.EnvironmentPlugin({ N: "1" })] }`;
  const { printed, again } = build("webpack", settings, {
    "src/main.js": `${MACROS} console.log(run.atBuild(lift(process.env.N)));`,
  });
  assert.deepEqual([printed, again({ N: "2" }).printed], ["1", "2"]);
});

describe("a raw import has the file's own text", () => {
  const rules = '{ module: { rules: [{ resourceQuery: /raw|text/, type: "asset/source" }] } }';
  const text = `${MACROS} export default bracket(1);`;
  for (const [bundler, settings, specifier] of [
    ["webpack", rules, '"./gen.js?raw"'],
    ["webpack", rules, '"./gen.js?text"'],
    ["rspack", rules, '"./gen.js?text"'],
    ["vite", "{}", '"./gen.js?raw"'],
    ["esbuild", "{}", '"./gen.js" with { type: "text" }'],
  ]) {
    test(`${bundler} ${specifier}`, () => {
      const main = `import text from ${specifier}; console.log(text);`;
      assert.equal(
        build(bundler, settings, { "src/gen.js": text, "src/main.js": main }).printed,
        text,
      );
    });
  }
});

test("an image and a CSS module's class are those that the application has", () => {
  const { printed } = build("vite", "{}", {
    "src/ui/logo.svg": "<svg/>",
    "src/ui/a.module.css": ".button { color: red }",
    "src/ui/gen.js": `${MACROS} import logo from "./logo.svg"; import styles from "./a.module.css";
      const named = (name) => bracket([logo, name, styles.button].join(" "));
      export const gen = () => named(styles.button);`,
    "src/main.js": `${MACROS} import { gen } from "./ui/gen.js"; console.log(run.atBuild(gen())); console.log(run(gen()));`,
  });
  const [built, later] = printed.split("\n");
  assert.match(built, /^data:image\S+ _button_\S+ _button_/);
  assert.equal(built, later);
});

describe("a JSX factory keeps its import", () => {
  for (const [bundler, settings] of [
    ["rolldown", "{}"],
    [
      "rollup",
      `{ plugins: [staged(), installed, { transform: async (code) =>
      (await import("esbuild")).transform(code, { loader: "jsx", jsxFactory: "h" }).then((it) => it.code) }] }`,
    ],
  ]) {
    test(bundler, () => {
      const { printed } = build(bundler, settings, {
        "tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "h" } },
        "src/h.js": "export const h = (tag, _, child) => tag + child;",
        "src/view.tsx": `${MACROS} import { h } from "./h.js"; console.log(<p>{run(bracket(1 as number))}</p>);`,
        "src/main.js": 'import "./view.tsx";',
      });
      assert.equal(printed, "p1");
    });
  }
});

describe("a macro that cannot be compiled draws a warning", () => {
  const ASKS_FOR_JS = {
    esbuild: '{ loader: { ".page": "js" } }',
    rolldown: '{ moduleTypes: { ".page": "js" } }',
  };
  for (const bundler of Object.keys(SCRIPTS)) {
    test(bundler, () => {
      const { log } = build(bundler, ASKS_FOR_JS[bundler] ?? "{}", {
        "src/barrel.js": 'export * from "staged-js";',
        "src/a.page": `${MACROS} export const a = () => bracket(1);`,
        "src/main.js":
          'import { bracket } from "./barrel.js"; import { a } from "./a.page"; console.log(bracket, a);',
      });
      assert.match(log, /barrel\.js:1:1: \[staged-js\/uncompiled-macro\] This exports/);
      assert.match(log, /a\.page: \[staged-js\/uncompiled-macro\] The plugin does not/);
    });
  }
});

test("Vite's dev server compiles a package's brackets ahead, and leaves the application to the plugin", () => {
  const { attempt } = project({
    "node_modules/raw/package.json": { name: "raw", type: "module", main: "index.js" },
    "node_modules/raw/index.js": `${MACROS} export const one = run(bracket(1));`,
    "index.html": '<script type="module" src="/main.js"></script>',
    "main.js": `${MACROS} import { one } from "raw"; console.log(one, run.atBuild(lift(__VERSION__ + "!")));`,
    "serve.js": `import { readFileSync } from "node:fs"; import { createServer } from "vite"; import staged from "staged-js/vite";
      import { eventually } from ${JSON.stringify(import.meta.resolve("./support.js"))};
      const server = await createServer({ plugins: [staged()], define: ${DEFINE}, cacheDir: "cache", server: { middlewareMode: true, ws: false } });
      await eventually(async () => (await server.transformRequest("/main.js")).code, '"1.2!"');
      await eventually(() => readFileSync("cache/deps/raw.js", "utf8"), "dualTemplate");
      await server.close();`,
  });
  const { status, stderr } = attempt(process.execPath, ["serve.js"]);
  assert.deepEqual([status, stderr], [0, ""]);
});
