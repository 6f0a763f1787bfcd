// Every program that goes through the tools, as the text of an ES module.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { cutAtRandom, randomProgram, seeds } from "../flow/random-programs.js";
import { CUTS, programFiles, programsIn } from "../runtime/plain-programs.js";
import { cut, IMPORTED_MACROS } from "../support/cut.js";
import { expectedText, fixtureNames, sourcePath } from "../support/fixture-files.js";

const RANDOM_PROGRAMS = 30;
const SHARE_OF_HOLES = 0.05;

const fromFile = (filename) => ({ filename, staged: readFileSync(filename, "utf8") });
const generating = (expression) => `export const generate = () => ${expression};`;

const fixtures = fixtureNames
  .filter((name) => expectedText(name, "result.txt"))
  .map((name) => ({
    name: `fixtures/${name}`,
    kind: "fixture",
    expected: [expectedText(name, "result.txt")],
    ...fromFile(sourcePath(name)),
  }));

const cutPrograms = programFiles.flatMap((file) =>
  programsIn(file).flatMap(([name, source]) =>
    CUTS.map(([title, isChosen]) => ({
      name: `${basename(file, ".js")}/${name}/${title.replaceAll(" ", "-")}`,
      kind: "cut",
      plain: generating(`{ ${source} }`),
      staged: IMPORTED_MACROS + generating(`bracket__.block(() => { ${cut(source, isChosen)} })`),
    })),
  ),
);

const randomPrograms = seeds(RANDOM_PROGRAMS).map((seed) => {
  const source = randomProgram(seed);
  return {
    name: `random/${seed}`,
    kind: "random",
    plain: generating(source),
    staged: IMPORTED_MACROS + generating(`bracket__(${cutAtRandom(source, SHARE_OF_HOLES, seed)})`),
  };
});

const hygiene = {
  name: "hygiene",
  kind: "hygiene",
  expected: ["1500\n"],
  ...fromFile("test/runtime/hygiene-fragments.js"),
};

/**
 * `kind` picks an observer in observe.js. A program has either what it is `expected` to give, or a
 * `plain` twin without brackets. Hygiene sets globals, so it comes last.
 */
export const programs = [...fixtures, ...cutPrograms, ...randomPrograms, hygiene];
