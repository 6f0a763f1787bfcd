// npm run test:suites [-- LIBRARY…]
// Specializes three published interpreters on their official suites, with the verifier, and compares
// each with the unmarked original in the ways of suite-checks.js.
//
// To end within minutes, a check that has a number in `PLANS` takes a seeded sample of so many programs,
// and the others take all. SEED=n draws other samples and changes, and SAMPLE=n multiplies the numbers.
import { join } from "node:path";
import {
  loadJmespath,
  loadJsonLogic,
  loadJsonSchema,
  SUITES,
} from "../../bench/interpreters/libraries.ts";
import { seededRandom } from "../support/random.js";
import { byForce, onData, whileLearning, whileMeddling, withExamples } from "./suite-checks.js";

const SEED = Number(process.env.SEED ?? 1);
const SAMPLE = Number(process.env.SAMPLE ?? 1);
const OTHER_INPUTS = 12;
const ALL = Infinity;

const VIRTUAL = { keepsInstancesVirtual: true };

const PLANS = [
  {
    library: await loadJsonLogic(),
    checks: [
      ["as it is", onData, ALL],
      ["with examples", withExamples, ALL],
      ["while learning", whileLearning, 100],
      ["by force", byForce, 80],
      ["while meddling", whileMeddling, ALL],
    ],
  },
  {
    library: await loadJmespath(),
    checks: [
      ["as it is", onData, 60],
      ["with virtual instances", onData, 50, VIRTUAL],
      ["with examples", withExamples, 40],
      ["while learning", whileLearning, 20],
      ["by force", byForce, 3],
      ["while meddling", whileMeddling, 12],
    ],
  },
  {
    library: await loadJsonSchema(join(SUITES, "json-schema-test-suite/remotes")),
    checks: [
      ["as it is", onData, 60],
      ["with examples", withExamples, ALL],
      ["while learning", whileLearning, 16],
      ["by force", byForce, 4],
      ["while meddling", whileMeddling, 16],
    ],
  },
];

function casesOf(library) {
  const cases = library.readCases(join(SUITES, library.suite));
  const everyInput = cases.flatMap(({ inputs }) => inputs);
  return cases.map((item, index) => ({
    ...item,
    seed: SEED * 10_000 + index,
    others: Array.from(
      { length: OTHER_INPUTS },
      (_, at) => everyInput[(index * 31 + at * 97) % everyInput.length],
    ),
  }));
}

const sampleOf = (items, size, random) =>
  items
    .map((item) => ({ item, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, size)
    .map(({ item }) => item);

const chosen = process.argv.slice(2);
for (const { library, checks } of PLANS) {
  if (chosen.length && !chosen.includes(library.name)) continue;
  const cases = casesOf(library);
  const random = seededRandom(SEED);
  console.log(`${library.name}: ${cases.length} programs`);
  for (const [name, check, size, options] of checks) {
    const sample = sampleOf(cases, size * SAMPLE, random);
    let [calls, failed] = [0, 0];
    for (const item of sample) {
      try {
        calls += check(library, item, options);
      } catch (error) {
        failed++;
        console.log(`${JSON.stringify(item.program)}, ${name}: ${error.stack}`);
      }
    }
    console.log(`  ${name}: ${calls} calls agree; of ${sample.length} programs, ${failed} fail`);
    if (failed || !calls) process.exitCode = 1;
  }
}
