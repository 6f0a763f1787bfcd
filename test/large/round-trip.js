// Quotes the valid strict programs of test262-parser-tests, whole and then cut full of holes, and
// compares them with the originals: the text that the assembler writes, and what each back end's
// function does when it is called. Prints what it found as JSON.
import { readdirSync, readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import { parse } from "acorn";
import { run, show } from "staged-js";
import { contains, cut, MACROS } from "../support/cut.js";
import { loadStaged } from "../support/load-staged.js";
import { seededRandom } from "../support/random.js";
import { spyOnGlobals, trace } from "../support/trace.js";

const FOLDER = "node_modules/test262-parser-tests/pass";
const BATCH = 100;

const parseStrict = (source) =>
  parse(`"use strict";(${source}\n)`, { ecmaVersion: "latest" }).body[1].expression;

function isValid(source) {
  try {
    return Boolean(parseStrict(source));
  } catch {
    return false;
  }
}

const flatten = (node, isSame, parts) =>
  isSame(node) ? parts(node).flatMap((part) => flatten(part, isSame, parts)) : [node];

/** To delete what is no member is to evaluate it, and the printer writes it so. */
const isSequence = (node) =>
  node?.type === "SequenceExpression" ||
  (node?.operator === "delete" && !/Member|Chain/.test(node.argument.type));
const itemsOf = (node) => node.expressions ?? [node.argument, { type: "Literal", value: true }];

/** Forgets spelling, renaming, and the grouping of operators that associate. */
function plain(key, value) {
  if (value?.type === "LogicalExpression") {
    const isSame = ({ operator }) => operator === value.operator;
    return { [value.operator]: flatten(value, isSame, ({ left, right }) => [left, right]) };
  }
  if (isSequence(value)) return { sequence: flatten(value, isSequence, itemsOf) };
  if (["start", "end", "shorthand"].includes(key) || (key === "raw" && "type" in this))
    return undefined;
  if (typeof value === "bigint") return `${value}n`;
  return key === "name" && typeof value === "string" ? value.replace(/(\$\d+)+$/, "") : value;
}

/** Forgets, too, what a hole may change: it is a value, and the assembler drops what is needless. */
function loose(key, node) {
  if (key === "directive") return undefined;
  if (isSequence(node)) {
    const parts = flatten(node, isSequence, itemsOf);
    const kept = parts.filter((part, index) => part.value !== 0 || index === parts.length - 1);
    return kept.length === 1 ? loose(key, kept[0]) : { sequence: kept };
  }
  if (node?.type === "BlockStatement" && node.body.length === 1) return loose(key, node.body[0]);
  if (node && "computed" in Object(node)) {
    const field = node.type === "MemberExpression" ? "property" : "key";
    const name =
      node.computed || node[field].type === "Literal" ? node[field].value : node[field].name;
    if (typeof name === "string") return { ...node, computed: undefined, [field]: name };
  }
  return plain.call(this, key, node);
}

const isImplicit = ({ type, name }) =>
  /^(ThisExpression|MetaProperty)$/.test(type) || name === "arguments";

const programs = readdirSync(FOLDER)
  .map((file) => ({
    file,
    source: `function () {\n${readFileSync(`${FOLDER}/${file}`, "utf8")}\n}`,
  }))
  .filter(({ source }) => isValid(source));
// Rule 1 refuses direct eval.
const quotable = programs.filter(
  ({ source }) =>
    !JSON.stringify(parseStrict(source), plain).includes(
      '"CallExpression","callee":{"type":"Identifier","name":"eval"',
    ),
);

const random = seededRandom(262);
// A `this` that crosses a hole becomes a variable, and an overflowing literal `1/0`.
const cutExpressions = (source) =>
  cut(
    `(${source})`,
    (node) =>
      !node.type.endsWith("Statement") &&
      node.start > 1 &&
      node.value !== Infinity &&
      random() < 0.6 &&
      !contains(node, isImplicit),
  ).replace(/;$/, "");

// The suite calls nearly all of its variables by one letter.
spyOnGlobals("abcdefghijklmnopqrstuvwxyz");
const traces = new Map(
  quotable.map(({ source }) => [source, trace(runInThisContext(`"use strict";(${source})`), 100)]),
);

const failures = [];
for (const [quote, normalize] of [
  [(source) => source, plain],
  [cutExpressions, loose],
]) {
  for (let start = 0; start < quotable.length; start += BATCH) {
    const batch = quotable.slice(start, start + BATCH);
    const codes = loadStaged(
      `${MACROS} module.exports = [${batch.map(({ source }) => `bracket__(${quote(source)})`)}];`,
    );
    batch.forEach(({ file, source }, index) => {
      const expected = JSON.stringify(parseStrict(source), normalize);
      for (const backend of traces.get(source) ? ["eval", "closures"] : []) {
        const actual = trace(run(codes[index], { backend }), 10_000);
        if (actual !== traces.get(source)) failures.push({ file, source, backend, actual });
      }
      for (const text of [show(codes[index]), String(run(codes[index], { backend: "eval" }))]) {
        if (!isValid(text) || JSON.stringify(parseStrict(text), normalize) !== expected)
          failures.push({ file, source, text });
      }
    });
  }
}
const withEffects = [...traces.values()].filter((events) => events?.includes("\n")).length;
console.log(
  JSON.stringify({ valid: programs.length, quoted: quotable.length, withEffects, failures }),
);
