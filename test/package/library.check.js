// Libraries that are built with the packed package, packed in turn, and installed without it.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { samplesOf } from "../support/pages.js";
import { nodeOf, project, REPOSITORY, tool, toolbox, WORKSPACE } from "./support.js";

const NO_EVAL = "--disallow-code-generation-from-strings";
const QUIET = ["--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];

// No folder above these projects has a package.
const BARE = "bare";
mkdirSync(join(WORKSPACE, BARE), { recursive: true });

const PAGE = join(REPOSITORY, "docs/libraries.md");
const SAMPLES = samplesOf(PAGE).map(({ source }) => source);
const MANIFESTS = [...readFileSync(PAGE, "utf8").matchAll(/```json\n(.*?)```/gs)].map(([, text]) =>
  JSON.parse(text),
);

const pack = (library, env) =>
  library.path(library.execute("npm", ["pack", "--silent"], env).split("\n").at(-1));

function application(files, ...tarballs) {
  const app = project(files, BARE);
  app.execute("npm", ["install", ...QUIET, ...tarballs]);
  return app;
}

test("a CommonJS package with no build step adopts it as docs/libraries.md says", () => {
  const [[before, after], [settings]] = [SAMPLES, MANIFESTS];
  const scripts = { test: "node test.js" };
  const manifest = { name: "rows", version: "1.0.0", main: "lib/index.js", scripts };
  const library = project(
    {
      "package.json": manifest,
      "lib/index.js": before,
      "test.js": `const read = require("./lib").rowReader(["id", "a b"]);
        require("node:assert").deepStrictEqual(read([1, "x"]), { id: 1, "a b": "x" });`,
    },
    BARE,
  );
  library.execute("npm", ["test"]);
  assert.notEqual(library.attempt(process.execPath, [NO_EVAL, "test.js"]).status, 0);

  library.write("package.json", {
    ...manifest,
    ...settings,
    scripts: { ...scripts, ...settings.scripts },
  });
  library.execute("npm", ["install", "--save-dev", ...QUIET, join(WORKSPACE, "staged-js.tgz")]);
  renameSync(library.path("lib"), library.path("src"));
  library.write("src/index.js", after);
  library.execute("npm", ["test"]);
  library.execute("npm", ["run", "build", "--", "--check"]);
  rmSync(library.path("lib"), { recursive: true });

  const app = application(
    {
      "main.js": `import { rowReader } from "rows";
        console.log(JSON.stringify(rowReader(["__proto__"])([1])));`,
    },
    pack(library),
  );
  const installed = readdirSync(app.path("node_modules")).filter((name) => name[0] !== ".");
  assert.deepEqual(installed, ["rows"]);
  for (const flags of [[], [NO_EVAL]])
    assert.equal(app.node(...flags, "main.js"), '{"__proto__":1}');
  app.execute(tool("esbuild"), ["main.js", "--bundle", "--minify", "--outfile=bundle.cjs"]);
  assert.equal(app.node("bundle.cjs"), '{"__proto__":1}');
});

const TERMS = `import { $, bracket, type Code, type Members } from "staged-js";
export const square = (x: Code<number>) => bracket($(x) * $(x));
export const classWith = <M extends object>(members: Members<M>) => bracket(class Point extends $.members(members) {});`;

const SUMS = `import { $, bracket, run, type Code } from "staged-js";
import type { Range } from "./range";
export const sum = (term: (i: Code<number>) => Code<number>) =>
  run(bracket(({ to }: Range) => {
    let total = 0;
    for (let i = 1; i <= to; i++) total += $(term(bracket(i)));
    return total;
  }));`;

const TYPED_USE = `import { sum } from "sums";
import { square } from "terms";
const total: number = sum(square)({ to: 3 });
console.log(total);
// @ts-expect-error
() => sum(square)({ from: 3 });
// @ts-expect-error
() => sum((i) => 1);`;

for (const version of ["5.6", "6", "7"]) {
  test(`an ESM and a CommonJS library share code and its types, built with TypeScript ${version}`, () => {
    const parent = toolbox(`library-typescript-${version}`, { typescript: version });
    const [terms, sums] = [
      ["terms", "module", { "src/index.ts": TERMS }],
      [
        "sums",
        "commonjs",
        { "src/index.ts": SUMS, "src/range.ts": "export interface Range { to: number }" },
      ],
    ].map(([name, type, sources]) => {
      const library = project(
        {
          "package.json": {
            name,
            version: "1.0.0",
            type,
            exports: "./dist/index.js",
            files: ["dist"],
          },
          "tsconfig.json": { compilerOptions: { strict: true, module: "nodenext", noEmit: true } },
          "test/outside.ts": "not TypeScript at all",
          ...sources,
        },
        parent,
      );
      library.execute(tool("staged-js", parent), ["build", "src", "-o", "dist"]);
      return pack(library);
    });
    const compilerOptions = { strict: true, module: "nodenext", types: [], skipLibCheck: false };
    const app = application(
      { "main.ts": TYPED_USE, "tsconfig.json": { compilerOptions } },
      terms,
      sums,
    );
    app.execute(tool("tsc", parent), []);
    for (const flags of [[], [NO_EVAL]]) assert.equal(app.node(...flags, "main.js"), "14");
  });
}

test("one source is published as ESM and CommonJS, as docs/libraries.md says", () => {
  const library = project({
    "package.json": { name: "sums", version: "1.0.0", type: "module", ...MANIFESTS[1] },
    "tsconfig.json": { compilerOptions: { strict: true, module: "preserve" } },
    "tsdown.config.mjs": SAMPLES[2],
    "src/index.ts": `${SUMS} export const square = (x: Code<number>) => bracket($(x) * $(x));`,
    "src/range.ts": "export interface Range { to: number }",
  });
  const PATH = [dirname(nodeOf(24)), dirname(tool("tsdown")), process.env.PATH].join(":");
  const use = TYPED_USE.replace('"terms"', '"sums"');
  const compilerOptions = { strict: true, module: "node16", types: [], skipLibCheck: false };
  const app = application(
    { "main.mts": use, "main.cts": use, "tsconfig.json": { compilerOptions } },
    pack(library, { PATH }),
  );
  app.execute(tool("tsc"), []);
  for (const main of ["main.mjs", "main.cjs"])
    for (const flags of [[], [NO_EVAL]])
      assert.equal(app.node("--no-experimental-require-module", ...flags, main), "14");
});
