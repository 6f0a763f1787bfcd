// Popular packages are the same packages when they are marked, under each tool.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { nodeOf, project, toolbox } from "./support.js";

/** Each package's version, and an expression of `m`, its namespace. */
const PACKAGES = {
  dayjs: ["1.11.13", 'm.default("2020-01-31").add(1, "month").format("YYYY-MM-DD")'],
  // It sends the text of its functions to a worker.
  fflate: [
    "0.8.2",
    `new Promise((resolve, reject) => m.gzip(m.strToU8("abc".repeat(99)), { mtime: 0 },
      (error, bytes) => (error ? reject(error) : resolve(m.strFromU8(m.gunzipSync(bytes)).length))))`,
  ],
  graphql: [
    "16.11.0",
    'm.graphql({ schema: m.buildSchema("type Query { a: Int }"), source: "{ a }", rootValue: { a: 1 } })',
  ],
  immer: ["10.1.1", "m.produce({ a: [1] }, (draft) => void draft.a.push(2))"],
  jexl: ["2.3.0", 'm.default.evalSync("a[.b > 1][0].b * 2", { a: [{ b: 1 }, { b: 2 }] })'],
  joi: [
    "17.13.3",
    'm.default.object({ a: m.default.string().email() }).validate({ a: "b" }).error.message',
  ],
  lodash: ["4.17.21", 'm.default.template("<%= a %>")({ a: m.default.chunk([1, 2, 3], 2) })'],
  // Babel has compiled its `export *`.
  "date-fns": ["2.30.0", "m.addDays(0, m.daysInWeek).getTime()"],
  semver: ["7.7.2", 'm.default.maxSatisfying(["1.2.3", "1.3.0", "2.0.0"], "^1.2")'],
  "ts-pattern": [
    "5.8.0",
    "m.match({ a: 1 }).with({ a: m.P.number.select() }, (a) => a + 1).otherwise(() => 0)",
  ],
  valibot: [
    "1.1.0",
    "m.safeParse(m.object({ a: m.pipe(m.string(), m.email()) }), { a: 'b' }).issues[0].message",
  ],
  yup: [
    "1.7.0",
    "m.object({ a: m.number().min(2) }).validate({ a: 1 }).catch((error) => error.errors)",
  ],
  zod: ["4.1.5", "m.object({ a: m.string().min(2) }).safeParse({ a: 'b' }).error.issues"],
};

const names = Object.keys(PACKAGES);
const parent = toolbox("marking", {
  ...Object.fromEntries(names.map((name) => [name, PACKAGES[name][0]])),
  esbuild: "0.28",
  webpack: "5",
});

const MAIN = `${names.map((name, at) => `import * as m${at} from "${name}";`).join("\n")}
import { bracket } from "staged-js";
import { explain, specialize } from "staged-js/specialize";
const report = async (m, use) => [Object.keys(m).sort(), await use(m)];
const unfolded = (f, ...args) => explain(specialize(bracket((x) => f(x, ...args)))).unfolded > 0;
Promise.all([${names.map((name, at) => `report(m${at}, (m) => ${PACKAGES[name][1]})`)}]).then((reports) => {
  const [valibot, immer] = [m${names.indexOf("valibot")}, m${names.indexOf("immer")}];
  console.log(JSON.stringify({ reports, unfolds: [unfolded(valibot.string), unfolded(immer.isDraft)] }));
});`;

const FILES = {
  "main.js": MAIN,
  "esbuild.js": `import { build } from "esbuild"; import staged from "staged-js/esbuild";
    const banner = { js: 'import { createRequire as make } from "node:module"; const require = make(import.meta.url);' };
    await build({ entryPoints: ["main.js"], outfile: "dist/main.mjs", bundle: true, minify: true, sourcemap: true,
      platform: "node", format: "esm", logLevel: "error", banner,
      plugins: [staged(JSON.parse(process.argv[2]))] });`,
  "webpack.js": `import webpack from "webpack"; import staged from "staged-js/webpack";
    webpack({ mode: "production", target: "node", entry: "./main.js", output: { filename: "main.cjs" },
      plugins: [staged(JSON.parse(process.argv[2]))] },
      (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only")); });`,
};

const underRegister = (node) => (made, options) =>
  made.execute(node(), ["--import", "staged-js/register", "main.js"], {
    STAGED_JS_OPTIONS: options,
  });

const bundled = (script, output) => (made, options) => {
  made.node(script, options);
  return made.node(output);
};

const TOOLS = {
  "register, on this Node": underRegister(() => process.execPath),
  "register, on Node 24": underRegister(() => nodeOf(24)),
  esbuild: bundled("esbuild.js", "dist/main.mjs"),
  "webpack and terser": bundled("webpack.js", "dist/main.cjs"),
};

describe("marked packages have the exports and results of the plain ones", () => {
  for (const [title, runWith] of Object.entries(TOOLS)) {
    test(title, () => {
      const made = project(FILES, parent);
      const [plain, marked] = [{}, { specialize: names }].map((options) =>
        JSON.parse(runWith(made, JSON.stringify(options))),
      );
      assert.deepEqual(marked.reports, plain.reports);
      assert.deepEqual(
        [plain.unfolds, marked.unfolds],
        [
          [false, false],
          [true, true],
        ],
      );
      if (title !== "esbuild") return;
      // immer publishes a map of its own, which ours must lead through.
      const { sources } = JSON.parse(made.read("dist/main.mjs.map"));
      assert.ok(sources.some((path) => /node_modules\/immer\/src\/core\/proxy\.ts$/.test(path)));
    });
  }
});
