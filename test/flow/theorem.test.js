// Theorems 4.1.9 and 4.3.2: staging does not change the result of an analysis.
import * as flow from "staged-js/flow";
import { ANALYSES } from "../../src/flow/analyses/all.ts";
import { Solution } from "../../src/flow/analyze.ts";
import { instantiate } from "../../src/flow/framework/program.ts";
import { quoteCut, randomProgram, seeds } from "./random-programs.js";

const NAMES = Object.keys(flow).filter((name) => flow[name].extend);

const STATEMENT_STRIDE = 29;

/** Cutting moves statements, orders variables differently, and gives loops labels. */
function comparable(results) {
  const statements = results.statements.filter(({ kind }) => kind !== "label");
  const numbers = new Map(statements.map((statement, number) => [statement, number]));
  function spell(value) {
    if (numbers.has(value)) return `statement ${numbers.get(value)}`;
    if (Array.isArray(value)) return `[${value.map(spell).sort().join(", ")}]`;
    if (Object(value) !== value) return Object.is(value, -0) ? "-0" : `${typeof value} ${value}`;
    return spell(Object.entries(value).map(([key, item]) => `${key}: ${spell(item)}`));
  }
  const around = statements
    .filter((_, number) => number % STATEMENT_STRIDE === 0)
    .map((each) => [each.kind, spell(results.before(each)), spell(results.after(each))]);
  return { root: spell(results.root), exits: spell(results.exits), around };
}

test("every analysis is tried", () => {
  expect(NAMES.map((name) => flow[name].id).sort()).toEqual(ANALYSES.map((_, id) => id));
});

test.each(seeds(10))("program %i gives the plain results, wherever it is cut", (seed) => {
  const source = randomProgram(seed);
  const whole = quoteCut(source, 0, seed);
  const holed = quoteCut(source, seed % 2 ? 0.03 : 0.25, seed);
  for (const name of NAMES) {
    const plain = comparable(new Solution(instantiate(whole), ANALYSES[flow[name].id], false));
    for (const code of [whole, holed])
      expect({ [name]: comparable(flow.analyze(code, flow[name])) }).toEqual({ [name]: plain });
  }
});
