import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { project, SOURCES, tool } from "./support.js";

const PARENT = "binaries";

function bunProject(entry, files, options = {}) {
  const head = `import staged from "staged-js/${entry}"; const plugin = staged(${JSON.stringify(options)});`;
  const made = project(
    {
      ...SOURCES,
      "bunfig.toml": `preload = ["./staged.js"]\ntelemetry = false\n[test]\npreload = ["./staged.js"]\n[install]\nauto = "disable"`,
      "staged.js": `${head} Bun.plugin(plugin);`,
      "bare.toml": "telemetry = false",
      "build.js": `${head} await Bun.build({ entrypoints: ["src/main.ts"], outdir: "out", target: "node", define: { VERSION: "1" }, plugins: [plugin] });`,
      ...files,
    },
    PARENT,
  );
  const bun = tool("bun", PARENT);
  const env = { BUN_RUNTIME_TRANSPILER_CACHE_PATH: made.path("cache") };
  return {
    ...made,
    bun: (...args) => made.execute(bun, args, env),
    errorsOf: (...args) => made.attempt(bun, args, env).stderr,
  };
}

const BUILD = ["--config=bare.toml", "build.js"];

for (const entry of ["bun", "esbuild"]) {
  describe(`staged-js/${entry} in Bun`, () => {
    test("runs and bundles, and sees a generator change", () => {
      const { bun, node, read, write } = bunProject(entry);
      function assertPrints(expected) {
        assert.equal(bun("src/main.ts"), expected);
        bun(...BUILD);
        assert.equal(node("out/main.js"), expected);
        assert.doesNotMatch(read("out/main.js"), /staged-js/);
      }
      assertPrints("hello world");
      write("src/generate.ts", read("src/generate.ts").replace("read();", '"edited";'));
      assertPrints("edited world");
    });

    test("serves bun test, with CommonJS, JSX and both back ends", () => {
      const { bun, errorsOf } = bunProject(entry, {
        "tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "h" } },
        "plain.cjs": 'exports.plain = "plain";',
        "old.cjs": `const { bracket, run } = require("staged-js"); exports.old = run.atBuild(bracket("old"));`,
        "a.test.tsx": `import { expect, test } from "bun:test";
          import { run } from "staged-js";
          import { greeter } from "./src/generate";
          import { plain } from "./plain.cjs";
          const h = (tag: string) => tag;
          test.each(["eval", "closures"] as const)("%s", (backend) => {
            const text = [plain, require("./old.cjs").old, <p />].join();
            expect(run(greeter(), { backend })({ text })).toBe("hello plain,old,p");
          });`,
      });
      bun("test");
      assert.match(errorsOf("test"), /2 pass/);
    });

    test("reports a generator that throws, and one that never ends", () => {
      const files = {
        "src/read.mjs": 'export function read() { throw new Error("no greeting"); }',
      };
      const { errorsOf, write } = bunProject(entry, files, { buildTimeout: 2000 });
      for (const args of [["src/main.ts"], BUILD])
        assert.match(errorsOf(...args), /generator-failed[^]*no greeting/);
      write("src/read.mjs", "export function read() { for (;;); }");
      assert.match(errorsOf("src/main.ts"), /generator-timeout/);
    });
  });
}

test("staged-js/bun marks a package that Babel itself uses", () => {
  const main = `import semver from "semver"; import { bracket, run } from "staged-js";
    import { explain, specialize } from "staged-js/specialize";
    const code = specialize(bracket((text) => semver.compareIdentifiers(text, "9")));
    console.log([explain(code).unfolded > 0, run(code)("10")].join());`;
  const { bun } = bunProject("bun", { "main.js": main }, { specialize: ["semver"] });
  assert.equal(bun("main.js"), "true,1");
});

test("a generator gets the files and constants that the application gets", () => {
  const { bun, node, write } = bunProject("bun", {
    "package.json": { imports: { "#n": { bun: "./bun.js", default: "./other.js" } } },
    "bun.js": 'export const n = "bun";',
    "other.js": 'export const n = "other";',
    "src/gen.js": 'export const g = () => "js";',
    "src/gen.ts": 'export const g = () => "ts";',
    "src/main.ts": `import { lift, run } from "staged-js"; import { g } from "./gen"; import { n } from "#n";
      console.log(g() + n, run.atBuild(lift(g() + n)));`,
  });
  assert.equal(bun("src/main.ts"), "tsbun tsbun");
  write("src/gen.ts", 'export const g = () => "ts" + typeof VERSION;');
  bun(...BUILD);
  assert.equal(node("out/main.js"), "tsnumberother tsnumberother");
});

test("a generator gets Bun's own NODE_ENV, inlined variables and `module-sync`", () => {
  const { bun, node, read, write } = bunProject("bun", {
    ".env": "PUBLIC_WORD=word",
    "package.json": { imports: { "#n": { "module-sync": "./sync.js", default: "./other.js" } } },
    "sync.js": 'export const n = "sync";',
    "other.js": 'export const n = "other";',
    "src/main.ts": `import { lift, run } from "staged-js"; import { n } from "#n";
      const all = () => [n, process.env.PUBLIC_WORD, process.env.NODE_ENV].join();
      console.log(run.atBuild(lift(all())), all());`,
  });
  write("build.js", read("build.js").replace("outdir", 'env: "PUBLIC_*", outdir'));
  bun(...BUILD);
  assert.match(node("out/main.js"), /^(sync,word,\w+) \1$/);
});
