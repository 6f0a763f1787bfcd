// Coverage, lowering and minifying change the generator, and must not change the residual code.
import { transformSync as esbuild } from "esbuild";
import { run, show } from "staged-js";
import staged from "staged-js/babel";
import { minify_sync as terser } from "terser";
import { compile, load, compileAndLoad, toCommonJs } from "../support/compile.js";

/** Full of what those tools rewrite: imports, classes, patterns, loops, `async` and generators. */
const SOURCE = `
  import { posix } from "node:path";
  import { $, bracket, hoist } from "staged-js";

  class Builder {
    scale = 10;
    async term(code, { offset = 1 } = {}) {
      return bracket($(await code) * this.scale + offset + arguments.length);
    }
  }

  export async function generate() {
    const terms = [];
    for (const offset of [1, 2]) terms.push(await new Builder().term(bracket(2 ** offset), { offset }));
    return bracket(async function* (paths, ...rest) {
      class Entry {
        static count = 0;
        #name;
        constructor(name) { this.#name = name; Entry.count++; }
        get name() { return this.#name ?? "none"; }
      }
      const readers = [];
      for (let index = 0; index < 3; index++) $(bracket(readers.push(() => index)));
      for await (const { path, ...others } of paths) {
        $(bracket.block(async function* () {
          if (!path?.length) $(bracket.continue());
          try {
            yield { ...others, name: new Entry(posix.basename(await path)).name };
          } finally {
            yield \`\${typeof this} \${arguments.length} \${rest} \${$(hoist(bracket(Entry.length)))}\`;
          }
        }));
      }
      yield [...$(terms), Entry.count, ...readers.map((read) => read())];
    });
  }

  export const neverCalled = (flag) => (flag ? bracket(1) : bracket(2));
`;

const EXPECTED = [{ size: 1, name: "b.txt" }, "string 2 rest 1", [23, 44, 1, 0, 1, 2]];

async function expectSameCode({ generate }) {
  const code = await generate();
  expect(show(code)).toBe(show(await compileAndLoad(SOURCE).generate()));
  for (const backend of ["eval", "closures"]) {
    const items = [];
    const stream = run(code, { backend }).call("this", [{}, { path: "a/b.txt", size: 1 }], "rest");
    for await (const item of stream) items.push(item);
    expect(items).toEqual(EXPECTED);
  }
}

const preset = (plugin) => ({ plugins: [plugin] });
const ES5 = ["@babel/preset-env", { targets: "ie 11", modules: "commonjs" }];
const istanbul = (coverageVariable) => ["istanbul", { coverageVariable, exclude: [] }];

describe("in one Babel pass", () => {
  test.each([
    ["before preset-env", { plugins: [staged], presets: [ES5] }],
    // Presets run last to first.
    ["after preset-env", { plugins: [], presets: [preset(staged), ES5] }],
  ])("%s", (_title, config) => expectSameCode(load(compile(SOURCE, config))));

  test.each([
    ["before Istanbul", (cover) => [staged, cover]],
    ["after Istanbul", (cover) => [cover, staged]],
  ])("%s, which still counts the generator's own lines", async (title, order) => {
    const variable = `coverage ${title}`;
    await expectSameCode(compileAndLoad(SOURCE, { plugins: order(istanbul(variable)) }));

    const [{ s: counts, statementMap }] = Object.values(globalThis[variable]);
    const missed = Object.keys(counts).filter((id) => !counts[id]);
    const lines = missed.map((id) => SOURCE.split("\n")[statementMap[id].start.line - 1]);
    expect(lines).toEqual([expect.stringContaining("neverCalled")]);
  });

  test("between Istanbul and preset-env", () =>
    expectSameCode(
      load(compile(SOURCE, { plugins: [istanbul("coverage of all"), staged], presets: [ES5] })),
    ));
});

describe("before a minifier", () => {
  test.each([
    ["terser", (code) => terser(code, { module: true, compress: { passes: 2 } }).code],
    ["esbuild", (code) => esbuild(code, { minify: true, format: "esm" }).code],
    [
      "esbuild, told to keep names",
      (code) => esbuild(code, { minify: true, keepNames: true, format: "esm" }).code,
    ],
  ])("%s", (_title, minify) => expectSameCode(load(toCommonJs(minify(compile(SOURCE))))));
});
