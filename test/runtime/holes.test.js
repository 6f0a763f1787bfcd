// Holes change nothing. Each plain program in programs/ is cut into brackets and escapes, and must
// then do what the engine does with the original, in the same order and at the same ticks.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { parse } from "@babel/parser";
import { isExpression, isStatement } from "@babel/types";
import { run } from "staged-js";
import { compileAndLoad } from "../support/compile.js";
import { MACROS, cut } from "../support/cut.js";

const FOLDER = join(__dirname, "programs");
const MAX_TICKS = 10_000;

const CUTS = [
  ["every expression", isExpression],
  ["every statement", isStatement],
];

/** Each exported function's name, and a statement that returns it. */
function programsIn(file) {
  const text = readFileSync(join(FOLDER, file), "utf8");
  return parse(text, { sourceType: "module" }).program.body.map(({ declaration }) => {
    const [{ id, init }] = declaration.declarations;
    return [id.name, `return ${text.slice(init.start, init.end)};`];
  });
}

/** What the program logs and gives, each entry with the number of microtask turns before it. */
async function trace(program) {
  const entries = [];
  let ticks = 0;
  let isRunning = true;
  const log = (...values) => void entries.push(`${ticks}: ${inspect(values, { depth: null })}`);
  function attempt(compute) {
    try {
      log(compute());
    } catch (error) {
      log("throws", error.name ?? error);
    }
  }
  (async () => {
    while (isRunning && ticks < MAX_TICKS) await ticks++;
  })();
  try {
    log(await program(log, attempt));
  } finally {
    isRunning = false;
  }
  return entries;
}

describe.each(readdirSync(FOLDER))("%s", (file) => {
  describe.each(programsIn(file))("%s", (_name, source) => {
    test.each(CUTS)("with a hole at %s", async (_title, isChosen) => {
      const expected = await trace(Function(`"use strict"; ${source}`)());
      const { code } = compileAndLoad(
        `${MACROS} exports.code = bracket__.block(() => { ${cut(source, isChosen)} });`,
        { options: { summaries: false } },
      );
      expect(await trace(run(code, { backend: "eval" }))).toEqual(expected);
      expect(await trace(run(code, { backend: "closures" }))).toEqual(expected);
    });
  });
});
