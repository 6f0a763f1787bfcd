// node libraries.js eval|closures|optimized
// Quotes whole libraries, cuts them full of holes, and runs them beside the originals.
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { cut, MACROS } from "../support/cut.js";
import { loadStaged } from "../support/load-staged.js";
import { seededRandom } from "../support/random.js";
import { backend, evaluate } from "../support/command-line.js";

const require = createRequire(import.meta.url);
const sourceOf = (name) => readFileSync(require.resolve(name), "utf8");

function tryAcorn(acorn) {
  const parse = (source) =>
    JSON.stringify(
      acorn.parse(source, { ecmaVersion: "latest", sourceType: "module", locations: true }),
    );
  const errors = [
    "let a; let a",
    "1 +",
    "/(?<a>.)(?<a>.)/",
    "class A { #a; m() { this.#b } }",
    "`${",
  ].map((source) => {
    try {
      return parse(source);
    } catch (error) {
      return error.message;
    }
  });
  return [
    errors,
    ...["./libraries.js", "./round-trip.js", "../support/cut.js"].map((file) =>
      parse(sourceOf(file)),
    ),
  ];
}

function tryLodash(_) {
  const people = _.times(40, (id) => ({
    id,
    name: _.startCase(`person_number${id % 7}`),
    tags: _.range(id % 4),
    at: { x: id % 3 },
  }));
  const cyclic = { people };
  cyclic.self = cyclic;
  const sum3 = _.curry((a, b, c) => a + b * c);
  return [
    _.mapValues(_.groupBy(people, "at.x"), (group) => _.sumBy(group, "id")),
    _.orderBy(people, ["name", "id"], ["desc", "asc"]),
    _(_.range(500))
      .filter((n) => n % 3)
      .map((n) => n * n)
      .drop(2)
      .take(5)
      .value(),
    _.cloneDeep(cyclic),
    _.isEqual(_.cloneDeep(new Map([[1, people]])), new Map([[1, people]])),
    _.merge({ a: [{ b: 1 }] }, { a: [{ c: 2 }], d: /x/g }),
    _.set({}, "a[0].b['c.d']", 5),
    [
      _.camelCase("déjà vu, encore"),
      _.truncate("a b c d e f", { length: 8, separator: " " }),
      _.escape("<&>"),
    ],
    [
      sum3(1)(2)(3),
      sum3(_, 2)(1, 3),
      _.flow(_.flattenDeep, _.uniq, _.partialRight(_.chunk, 2))([1, [2, [1, [3]]]]),
    ],
    [
      _.xor([1, 2], [2, 3]),
      _.zip([1], [2, 3]),
      _.sortedIndexBy(people, { id: 9.5 }, "id"),
      _.attempt(_.after, 1, 2).message,
    ],
    _.functions(_).map((name) => [name, _[name].length]),
  ];
}

const holes = {};
for (const [name, exercise] of [
  ["acorn", tryAcorn],
  ["lodash", tryLodash],
]) {
  const random = seededRandom(name.length);
  const source = cut(
    `(function (module, exports) {${sourceOf(name)}\n})`,
    (node) => node.start > 1 && random() < 0.08,
  );
  const code = loadStaged(`${MACROS} module.exports = bracket__(${source.replace(/;$/, "")});`, {
    backend,
  });
  const module = { exports: {} };
  evaluate(code).call(module.exports, module, module.exports);
  deepStrictEqual(exercise(module.exports), exercise(require(name)));
  holes[name] = source.match(/escape__/g).length;
}
console.log(JSON.stringify(holes));
