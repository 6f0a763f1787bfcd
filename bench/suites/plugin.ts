/** What the plugin adds to a build. */
import { equal } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { transformSync, type PluginItem } from "@babel/core";
import staged from "staged-js/babel";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

const compile = (source: string, ...plugins: PluginItem[]): string =>
  transformSync(source, { configFile: false, compact: true, plugins })!.code!;

const library = readFileSync(createRequire(import.meta.url).resolve("acorn"), "utf8");
equal(compile(library, staged), compile(library));
const bystander = measure(
  { plain: () => compile(library), staged: () => compile(library, staged) },
  { rounds: 61 },
);

const withBrackets = (count: number): string =>
  'import { $, bracket } from "staged-js";\n' +
  Array.from(
    { length: count / 2 },
    (_, index) =>
      `export const f${index} = (g, n) => bracket((x) => $(g(bracket(x + n))) * ${index});`,
  ).join("\n");

function timeEachBracket(count: number): string {
  const source = withBrackets(count);
  const options = { rounds: count < 10_000 ? 7 : 1, operations: count };
  return duration(measure({ staged: () => compile(source, staged) }, options).staged);
}

table("Plugin: Babel's time for a file that does not import the package (acorn)", [
  {
    "without the plugin": duration(bystander.plain),
    "with it": ratio(bystander.staged, bystander.plain),
  },
]);
table("Plugin: Babel's time per bracket, by the number in the file", [
  Object.fromEntries(
    [100, 1000, 10_000].map((count) => [`${count} brackets`, timeEachBracket(count)]),
  ),
]);
