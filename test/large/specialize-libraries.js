// node --import staged-js/register specialize-libraries.js
// Marks acorn and lodash whole, and calls them with each argument early or late at random.
import { inspect } from "node:util";
import { $, bracket, run } from "staged-js";
import { load } from "../../bench/interpreters/load.ts";
import { explain, specialize } from "../specialize/support.js";
import { seededRandom } from "../support/random.js";

const DIVISIONS = Number(process.env.DIVISIONS ?? 3);

/** acorn makes instances in each call, so `specialize` would leave it alone, but for this hook. */
const OPTIONS = { acorn: { forcesExit: () => false } };

const people = () =>
  ["ann", "bo", "cy", "ann"].map((name, id) => ({ id, name, at: { x: id % 2 } }));
const parse = (source, options) => ["parse", source, { ecmaVersion: 2024, ...options }];

/** The name of a function, and its arguments. */
const CALLS = {
  acorn: () => [
    parse("a + b * (c - 1)"),
    parse("let [x, { y = 2 }] = f(...z)?.w", { locations: true }),
    parse("class A extends B { #p = `t${1}`; static async *m() {} }"),
    parse("for (const k of l) if (/a+/u.test(k)) break; else continue"),
    parse("export default (a, b) => a ** b", { sourceType: "module" }),
    parse("let a; let a"),
    parse("1 +"),
    ["parseExpressionAt", "x = 1; y * 2", 7, { ecmaVersion: 2020 }],
    ["getLineInfo", "a\nbc\r\nd", 6],
    ["isIdentifierChar", 0x1d7ce, true],
  ],
  lodash: () => [
    ["get", { a: [{ b: 3 }] }, "a[0].b", 9],
    ["set", {}, "a[0].b['c.d']", 5],
    ["has", { a: { b: undefined } }, ["a", "b"]],
    ["map", people(), "at.x"],
    ["filter", people(), { at: { x: 1 } }],
    ["find", people(), ["name", "cy"]],
    ["groupBy", people(), "name"],
    ["orderBy", people(), ["name", "id"], ["desc", "asc"]],
    ["sumBy", people(), "id"],
    ["uniqBy", people(), "name"],
    ["chunk", [1, 2, 3, 4, 5], 2],
    ["flattenDeep", [1, [2, [3, [4]]]]],
    ["difference", [1, 2, NaN, 3], [NaN, 2]],
    ["zip", [1, 2], ["a"]],
    ["pull", [1, 2, 1, 3], 1],
    ["range", 0, 10, 3],
    ["clamp", 15, 0, 10],
    ["sortedIndex", [10, 20, 30], 25],
    ["cloneDeep", { a: [1, { b: new Date(0) }], m: new Map([[1, 2]]) }],
    ["isEqual", { a: [1, { b: 2 }] }, { a: [1, { b: 2 }] }],
    ["merge", { a: [{ b: 1 }] }, { a: [{ c: 2 }] }],
    ["pick", { a: 1, b: { c: 2, d: 3 } }, "a", "b.c"],
    ["defaults", { a: 1 }, { a: 2, b: 3 }],
    ["invert", { a: 1, b: 2 }],
    ["camelCase", "déjà vu, encore"],
    ["truncate", "a b c d e f", { length: 8, separator: " " }],
    ["padStart", "7", 4, "01"],
    ["escape", "<a & b>"],
    ["after", 1, "no function"],
  ],
};

function outcome(call, args) {
  try {
    return inspect([call(...args), args], { depth: null });
  } catch (error) {
    return String(error);
  }
}

const results = {};
for (const [name, calls] of Object.entries(CALLS)) {
  const { original, marked } = await load(name);
  // Both fill caches on first use, and only what is in a cache by now can be read early.
  for (const [key, ...args] of calls()) outcome(marked[key], args);
  const random = seededRandom(name.length);
  const result = (results[name] = { calls: 0, specialized: 0, unfolded: 0, failures: [] });
  for (const index of calls().keys()) {
    for (let division = 0; division < DIVISIONS; division++) {
      const [[key, ...args], [, ...copies]] = [calls()[index], calls()[index]];
      // The first division has all of them early, and the second all but the first.
      const isEarly = args.map((_, at) => (division < 2 ? at >= division : random() < 0.5));
      const operands = (late) =>
        args.map((value, at) => (isEarly[at] ? bracket(value) : bracket($(late)[at])));
      const code = specialize(
        bracket((...late) => marked[key](...$(operands(bracket(late))))),
        { maxSteps: 3e5, ...OPTIONS[name] },
      );
      const { unfolded } = explain(code);
      const specialized = run(code);
      // The second call finds whatever the first has written.
      for (const round of [1, 2]) {
        const expected = outcome((...given) => original[key](...given), copies);
        if (outcome(specialized, args) !== expected)
          result.failures.push({ key, index, isEarly, round });
      }
      result.calls++;
      result.specialized += Number(unfolded > 0);
      result.unfolded += unfolded;
    }
  }
}
console.log(JSON.stringify(results));
