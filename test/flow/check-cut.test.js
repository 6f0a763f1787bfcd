// Staging does not change what `check` finds: a program has the same mistakes wherever it is cut.
import { check } from "staged-js/flow";
import { cut, MACROS } from "../support/cut.js";
import { loadStaged } from "../support/load-staged.js";
import { seededRandom } from "../support/random.js";
import { randomProgram, seeds } from "./random-programs.js";

const kinds = new Set();

/** Random programs make few mistakes, so some variables lose their value or become constants. */
function withMistakes(seed) {
  const random = seededRandom(seed);
  return randomProgram(seed).replace(/let (v\d+) = /g, (whole, name) => {
    const choices = [`let ${name}; `, `let ${name}; `, `const ${name} = `, whole];
    return choices[Math.floor(random() * choices.length)];
  });
}

function mistakes(source, share, seed) {
  const random = seededRandom(seed);
  const holed = cut(source, (node) => node.start > 1 && random() < share).replace(/;$/, "");
  const code = loadStaged(
    `${MACROS} module.exports = bracket__(${holed});`,
    { backend: "eval" },
    require,
  );
  const findings = check(code).filter(({ kind }) => /uninitialized|constant/.test(kind));
  for (const { kind } of findings) kinds.add(kind);
  return [...new Set(findings.map(({ message }) => message))].sort();
}

test.each(seeds(20))("program %i", (seed) => {
  const source = withMistakes(seed);
  expect(mistakes(source, seed % 2 ? 0.05 : 0.3, seed)).toEqual(mistakes(source, 0, seed));
});

test("the programs had mistakes", () => {
  expect([...kinds].sort()).toEqual(["constant-assigned", "uninitialized"]);
});
