// The plain programs in programs/, the ways to cut them, and what can be seen of a run.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { inspect } from "node:util";
import { parse } from "@babel/parser";
import { isExpression, isStatement } from "@babel/types";

const FOLDER = resolve("test/runtime/programs");
const MAX_TICKS = 10_000;

export const programFiles = readdirSync(FOLDER);

export const CUTS = [
  ["every expression", isExpression],
  ["every statement", isStatement],
];

/** Each exported function's name, and a statement that returns it. */
export function programsIn(file) {
  const text = readFileSync(join(FOLDER, file), "utf8");
  return parse(text, { sourceType: "module" }).program.body.map(({ declaration }) => {
    const [{ id, init }] = declaration.declarations;
    return [id.name, `return ${text.slice(init.start, init.end)};`];
  });
}

/** What the program logs and gives, each entry with the number of microtask turns before it. */
export async function trace(program) {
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
