// node findings.js
// Checks acorn and lodash, quoted whole: as they are, and with some initializations deleted.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parse } from "@babel/parser";
import traverse from "@babel/traverse";
import { check } from "staged-js/flow";
import { MACROS } from "../support/cut.js";
import { loadStaged } from "../support/load-staged.js";
import { seededRandom } from "../support/random.js";

const require = createRequire(import.meta.url);
const SHARE_DELETED = 0.15;

function findingsIn(source) {
  const quoted = `${MACROS} module.exports = bracket__(function (module, exports) {${source}\n});`;
  return check(loadStaged(quoted, { backend: "eval" }));
}

/** The declarators whose value something reads. Without it, the variable would be `undefined`. */
function initializations(source) {
  const found = [];
  (traverse.default ?? traverse)(parse(source), {
    VariableDeclarator({ node, scope }) {
      const { id, init } = node;
      const isUndefined = !init || init.name === "undefined" || init.operator === "void";
      const { referenced, path } = scope.getBinding(id.name);
      const declaredAt = path.parent.loc.start.line;
      if (!isUndefined && referenced) found.push({ ...node, declaredAt });
    },
  });
  return found;
}

/** Lines keep their numbers. */
const without = (source, declarators) =>
  declarators.reduceRight(
    (text, { id, end }) =>
      text.slice(0, id.end) + text.slice(id.end, end).replace(/./g, "") + text.slice(end),
    source,
  );

const result = { findings: 0, deleted: 0, caught: 0 };
for (const name of ["acorn", "lodash"]) {
  const source = readFileSync(require.resolve(name), "utf8");
  const random = seededRandom(name.length);
  const chosen = initializations(source).filter(() => random() < SHARE_DELETED);
  // A value with a function in it would take that function's declarations along.
  const deleted = chosen.filter(({ start, end }) => !/\bvar\b/.test(source.slice(start, end)));
  const mutated = without(source, deleted);
  const spell = ({ message, places }) => `${message} ${places[0]}`;
  const before = new Set(findingsIn(source).map(spell));
  const blamed = findingsIn(mutated).filter((finding) => !before.has(spell(finding)));

  // A finding names the line of its variable's first declaration.
  const lineOf = ({ places }) => Number(places.at(-1).split(":")[1]);
  const isCaught = ({ id, declaredAt }) =>
    blamed.some((finding) => finding.variable === id.name && lineOf(finding) === declaredAt);
  result.findings += before.size;
  result.deleted += deleted.length;
  result.caught += deleted.filter(isCaught).length;
}
console.log(JSON.stringify(result));
