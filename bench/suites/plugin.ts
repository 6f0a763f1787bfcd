/** What the plugin adds to a build. */
import { equal } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { transformSync, type PluginItem } from "@babel/core";
import staged from "staged-js/babel";
import { measure } from "../measure.ts";
import { duration, ratio, table, target } from "../report.ts";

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

const counts = [100, 1000, 10_000];
const perBracket = counts.map((count) => {
  const source = withBrackets(count);
  return (
    measure({ compile: () => compile(source, staged) }, { rounds: count < 10_000 ? 7 : 1 })
      .compile / count
  );
});

table("Plugin: Babel's time per bracket, by the number in the file", [
  Object.fromEntries(
    counts.map((count, index) => [`${count} brackets`, duration(perBracket[index]!)]),
  ),
]);
const overhead = bystander.staged / bystander.plain;
target("a file without the import (acorn) costs under 2% more", ratio(overhead), overhead < 1.02);
const growth = perBracket[2]! / perBracket[1]!;
target(
  "time is linear: a bracket among 10,000 costs under 1.5× one among 1,000",
  ratio(growth),
  growth < 1.5,
);
