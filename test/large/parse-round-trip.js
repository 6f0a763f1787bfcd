// Gives `unsafeParse` the valid strict programs of test262-parser-tests, and compares what they do with
// the originals. The suite's one-letter variables are globals, and then given. Prints JSON.
import { readdirSync, readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import { run, show } from "staged-js";
import { check, optimize } from "staged-js/flow";
import { unsafeParse } from "staged-js/parse";
import { spyOnGlobals, trace } from "../support/trace.js";

const FOLDER = "node_modules/test262-parser-tests/pass";
const LETTERS = "abcdefghijklmnopqrstuvwxyz";

const compile = (body) => runInThisContext(`(function () { "use strict"; ${body}\n})`);

function compileIfValid(body) {
  try {
    return compile(body);
  } catch {
    return undefined;
  }
}

spyOnGlobals(LETTERS);
const globals = Object.fromEntries(Array.from(LETTERS, (name) => [name, unsafeParse(name)]));

const failures = [];
const refusals = {};
let compared = 0;

function compare(file, source, expected) {
  const codes = {
    "as a function": unsafeParse(`function () { ${source}\n}`),
    "with given variables": unsafeParse(`function () { ${source}\n}`, globals),
    "as statements": unsafeParse(`;${source}`),
  };
  for (const [form, code] of Object.entries(codes)) {
    check(code);
    for (const variant of [code, optimize(code)]) {
      const text = show(variant);
      const programs =
        form === "as statements"
          ? [() => run(variant), compile(text)]
          : [run(variant), compile(`return ${text}`)()];
      for (const actual of programs.map((program) => trace(program, 10_000)))
        if (actual !== expected) failures.push({ file, form, source, text, expected, actual });
    }
  }
  compared++;
}

for (const file of readdirSync(FOLDER)) {
  const source = readFileSync(`${FOLDER}/${file}`, "utf8");
  const original = compileIfValid(source);
  const expected = original && trace(original, 100);
  try {
    if (expected) compare(file, source, expected);
  } catch (error) {
    if (!error.reason) throw error;
    refusals[error.reason] = (refusals[error.reason] ?? 0) + 1;
  }
}
console.log(JSON.stringify({ compared, refusals, failures }));
