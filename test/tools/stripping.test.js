// A bundle without the specializer keeps only the marks that its links name.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { minify_sync as terser } from "terser";

import { fingerprintOf, markName } from "../../src/tree/fingerprint.ts";
import { compile } from "../support/compile.js";
import { project } from "../support/project.js";

const TOOLS = ["esbuild", "rollup", "vite", "webpack", "rspack"];

const LIBRARY = `"use specialize";
export function makeScaler(by) { return (x) => x * by; }
export const toObject = (x) => ({ x });
export const both = (x) => (globalThis.seen = x, x + 1);
export const toFunction = () => function () { return 3; };
export function nothing() {}
export class Base { size = [1].length; #hidden = 2; get hidden() { return this.#hidden; } }
export class Derived extends Base { method() { return super.hidden; } }
export async function* stream(x) { yield x; }
export const bindTo = (f, x) => f.bind(null, x);
export const bindToCall = (f, x) => f.bind(null, Number(x));
export function generate(n) { const factory = new Function("n", "return function () { return n; }"); return factory(n); }
export const pick = (f) => (typeof nothing === "function" ? f : (x) => x);
export function fail(x) {
  if (x) throw new Error("failed");
}`;

/** It asks as the linker does. The library is a chunk of its own, apart from the links. */
const mainWith = (extra) => `${extra}
import("./library.js").then(async (library) => {
  const { makeScaler, toObject, both, toFunction, nothing, Derived, stream, bindTo, bindToCall, generate, pick, fail } = library;
  const [double, bound, generated] = [makeScaler(2), bindTo(both, 1), generate(7)];
  const results = [double(4), toObject(1), both(1), toFunction()(), nothing(), new Derived().method(), new Derived().size,
    await stream(5).next(), bound(), bindToCall(both, "2")(), generated(), pick(both)(1)];
  function ask(f) {
    let heard = null;
    globalThis.__stagedMark = (unit, index, accessors) => {
      const { tree, settled } = unit();
      heard = { tree, settled, index: typeof index === "number" ? index : null, values: accessors && Object.values(accessors()).map((read) => read()) };
    };
    f();
    globalThis.__stagedMark = undefined;
    return heard;
  }
  const answers = [double, toObject, makeScaler, both].map(ask);
  const stamps = [bound, generated].map((f) => Boolean(globalThis[Symbol.for("staged-js.mark")]?.of(f)));
  let thrownAt;
  try { fail(1); } catch (error) { thrownAt = error.stack.match(/library\\.js:\\d+:/)?.[0]; }
  console.log(JSON.stringify({ results, answers, stamps, thrownAt, extra: globalThis.extra }));
});`;

/** It notes all that `specialize` and `explain` give, throw and warn of. */
const SPECIALIZING = `import { bracket, run } from "staged-js";
    import { early, explain, late, specialize } from "staged-js/specialize";
    const said = (globalThis.extra = []);
    console.warn = (text) => said.push(text);
    function attempt(action) {
      try { said.push(action()); } catch ({ name, code, message }) { said.push({ name, code, message }); }
    }
    for (const code of [bracket((x) => late(x) + early(1)), bracket(1)]) {
      attempt(() => explain(code));
      attempt(() => specialize(code, { strict: true }) === code);
      for (const options of [undefined, { examples: [[1]] }, { maxSteps: 0 }, { other: 1 }])
        attempt(() => specialize(code, options) === code);
      const notes = explain(code), { left, causes, exits, unfolded } = notes;
      said.push(notes, left, causes, exits, unfolded, String(notes), String(run(code)).length > 0);
    }
    attempt(() => specialize(1));`;

const CLOSURES = { extra: SPECIALIZING, options: { backend: "closures" } };

const runIn = (path) =>
  JSON.parse(execFileSync(process.execPath, ["--enable-source-maps", path], { encoding: "utf8" }));

/** Gives what each bundle prints, with its text. */
function bundle(jobs) {
  const roots = jobs.map(({ extra = "", library = LIBRARY }) =>
    project({ "main.js": mainWith(extra), "library.js": library }).path("."),
  );
  const input = JSON.stringify(jobs.map((job, at) => ({ ...job, root: roots[at] })));
  execFileSync(process.execPath, ["test/tools/bundle-with.js"], { input });
  return roots.map((root) => ({
    ...runIn(`${root}/out/main.js`),
    text: readdirSync(`${root}/out`)
      .filter((name) => name.endsWith(".js"))
      .map((name) => readFileSync(`${root}/out/${name}`, "utf8"))
      .join("\n"),
  }));
}

const countOf = (pattern, text) => text.match(pattern)?.length ?? 0;

const withoutFolder = (said) => JSON.stringify(said).replace(/tmp\/[^:]*\//g, "");

let marked, withSpecializer, links;

beforeAll(() => {
  [marked, withSpecializer] = bundle([
    { tool: "esbuild" },
    { tool: "esbuild", ...CLOSURES, external: ["staged-js"] },
  ]);
  const names = marked.answers
    .slice(0, 2)
    .map(({ tree, index }) => markName(fingerprintOf(tree), index));
  links = `globalThis.links = ${JSON.stringify(JSON.stringify(names))};`;
});

function expectStripped({ results, answers, stamps, text }) {
  const kept = marked.answers
    .slice(0, 2)
    .map((answer) => ({ ...answer, tree: fingerprintOf(answer.tree) }));
  expect({ results, answers, stamps }).toEqual({
    results: marked.results,
    answers: [...kept, null, null],
    stamps: [true, false],
  });
  expect(countOf(/__stagedMark\(/g, text)).toBe(2);
}

test("a bundle that specializes nothing keeps its marks, as a library must", () => {
  const plain = project({ "main.js": mainWith(""), "library.js": LIBRARY }).path("main.js");
  expect(marked.results).toEqual(runIn(plain).results);
  expect(marked.answers.map(({ values }) => values)).toEqual([[2], 0, 0, 0]);
  expect(marked.answers[2].tree).toContain("makeScaler");
  expect(marked.stamps).toEqual([true, true]);
});

describe.each(TOOLS)("%s", (tool) => {
  let linked, open, forClosures;

  beforeAll(() => {
    const importing = (name) => ({
      tool,
      external: [name],
      extra: `import * as outside from "${name}"; globalThis.outside = outside; ${links}`,
    });
    [linked, open, forClosures] = bundle([
      importing("node:path"),
      importing("staged-js"),
      { tool, ...CLOSURES },
    ]);
  });

  test("keeps the marks that links name, without their trees, and only the helpers of `bind`", () => {
    expectStripped(linked);
    expect(countOf(/staged:\w+["'`]/g, linked.text)).toBe(2);
    expect(linked.text).not.toMatch(/\.toString\.call/);
  });

  test("keeps its source maps right", () => {
    expect(linked.thrownAt).toBe("library.js:15:");
  });

  test("keeps all marks if a package stays outside", () => {
    expect(open.answers).toEqual(marked.answers);
  });

  test("for closures, ships no specializer and no mark, and `specialize` says the same", () => {
    const { extra, results, stamps, text } = forClosures;
    expect(withoutFolder(extra)).toContain("it will run without eval");
    expect(withoutFolder(extra)).toBe(withoutFolder(withSpecializer.extra));
    expect([results, stamps]).toEqual([marked.results, [false, false]]);
    expect(text).not.toMatch(/__stagedMark\(|"__stagedMark"|isSloppy|hosted/);
  });
});

describe("with links", () => {
  test("esbuild: in memory, unminified, lowered, and with each kind of source map", () => {
    const configs = [
      { write: false },
      { write: false, sourcemap: "inline", minify: false },
      { sourcemap: "both", splitting: false, format: "iife", keepNames: true },
      { sourcemap: "inline", target: "es2018" },
      { sourcemap: false },
    ];
    const bundles = bundle(configs.map((config) => ({ tool: "esbuild", extra: links, config })));
    bundles.forEach(expectStripped);
    expect(bundles.map(({ thrownAt }) => thrownAt)).toEqual([
      ...Array(4).fill("library.js:15:"),
      undefined,
    ]);
  });

  test("a library that was published marked and minified loses its marks too", () => {
    const compiled = compile(LIBRARY);
    const libraries = [
      transformSync(compiled, { minify: true, format: "esm" }).code,
      terser(compiled, { module: true }).code,
    ];
    const jobs = libraries.map((library) => ({ tool: "rollup", extra: links, library }));
    for (const { results, answers } of bundle(jobs)) {
      expect(results).toEqual(marked.results);
      expect(answers.map((answer) => answer?.tree)).toEqual([
        ...marked.answers.slice(0, 2).map(({ tree }) => fingerprintOf(tree)),
        undefined,
        undefined,
      ]);
    }
  });

  test("marks of another version stay", () => {
    const library = compile(LIBRARY).replace("version: 3", "version: 4");
    const [{ answers, stamps }] = bundle([{ tool: "esbuild", extra: links, library }]);
    expect([answers, stamps]).toEqual([marked.answers, marked.stamps]);
  });

  test("all marks stay beside the specializer, and in a library of Vite's", () => {
    const extra = `import { specialize } from "staged-js/specialize"; globalThis.specialize = specialize; ${links}`;
    const config = { lib: { entry: "main.js", formats: ["es"] } };
    const jobs = [
      { tool: "esbuild", extra },
      { tool: "vite", extra },
      { tool: "vite", extra: links, config },
    ];
    for (const { answers } of bundle(jobs)) expect(answers).toEqual(marked.answers);
  });
});

test("the constructor that marking adds is the first member of its class", () => {
  expect(compile(`"use specialize"; export class A { m() {} }`)).toMatch(
    /class A \{\s*constructor/,
  );
});
