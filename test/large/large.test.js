import { compareRandom } from "../specialize/compare-random.js";
import { MODES, REGISTER, runOn } from "../support/child.js";

test("the programs of test262-parser-tests parse back to the same trees, and behave the same", () => {
  // The seven that are not quoted call `eval` directly.
  const { withEffects, ...found } = runOn("eval", "test/large/round-trip.js");
  expect(found).toEqual({ valid: 1731, quoted: 1724, failures: [] });
  expect(withEffects).toBeGreaterThan(650);
});

test("they behave the same through unsafeParse", () => {
  const { compared, refusals, failures } = runOn("eval", "test/large/parse-round-trip.js");
  expect(failures).toEqual([]);
  expect(compared).toBeGreaterThan(1600);
  // Direct `eval`, and `this` and `arguments` outside a function.
  expect(Object.keys(refusals).filter((reason) => !/allowed/.test(reason))).toEqual([]);
});

test("check finds little in acorn and lodash, and most initializations that are deleted from them", () => {
  const { findings, deleted, caught } = runOn("eval", "test/large/findings.js");
  expect(findings).toBeLessThanOrEqual(3);
  expect(deleted).toBeGreaterThan(200);
  expect(caught / deleted).toBeGreaterThan(0.75);
});

describe("specialize", () => {
  test("acorn and lodash, marked whole, give their own results under random divisions", () => {
    const { acorn, lodash } = runOn("eval", "test/large/specialize-libraries.js", REGISTER);
    expect([...acorn.failures, ...lodash.failures]).toEqual([]);
    expect(acorn.unfolded).toBeGreaterThan(1000);
    expect(lodash.unfolded).toBeGreaterThan(4000);
    expect(lodash.specialized).toBe(lodash.calls);
  });

  test("early data of thousands of nodes takes linear work and code, within 500 MB", () => {
    const results = runOn("eval", "test/large/specialize-scale.js", [
      ...REGISTER,
      "--max-old-space-size=450",
    ]);
    expect(Object.keys(results)).toHaveLength(5);
    for (const { agrees, isWhole, growth } of Object.values(results)) {
      expect({ agrees, isWhole }).toEqual({ agrees: true, isWhole: true });
      // Linear is 4, and quadratic 16. Each exit lists the items that a list has so far, up to 128.
      expect(growth).toBeLessThan(5.5);
    }
  });

  test("a rule of 100,000 nodes ends within the budget and 1 GB, and what runs of it unfolds", () => {
    const results = runOn("eval", "test/large/specialize-huge.js", [
      ...REGISTER,
      "--max-old-space-size=900",
    ]);
    const { wide, branching } = results;
    expect([wide.agrees, branching.agrees]).toEqual([true, true]);
    expect(wide.explanation).toContain("the budget has run out");
    expect(branching.explanation).not.toContain("budget");
    expect(branching.unfolded).toBeGreaterThan(20);
  });

  test("learning keeps no argument, and memory stays flat while 10,000 rules come and go", () => {
    const { kept, learned, growth } = runOn("eval", "test/large/specialize-memory.js", [
      ...REGISTER,
      "--expose-gc",
      // While V8 optimizes a function in the background, it holds the callbacks that the function has met.
      "--no-concurrent-recompilation",
    ]);
    expect({ kept, learned }).toEqual({ kept: [], learned: 500 });
    // The texts that the runtime remembers come and go, and take up to 2 MB.
    expect(growth).toBeLessThan(4e6);
  });

  test.each([
    ["as they are", 1001, 50, {}, 0.9],
    ["while their early data is changed", 1051, 60, { meddling: 0.4, calls: 8 }, 0.9],
    ["with examples", 1111, 50, { hasExamples: true, meddling: 0.1 }, 0.9],
    ["when the budget runs out halfway", 1161, 30, { maxSteps: 1000 }, 0.5],
    ["whichever exit is taken", 1191, 6, { isForced: true, calls: 1 }, 0.9],
    [
      "whichever exit is taken, while the data is changed",
      1197,
      4,
      { isForced: true, calls: 1, meddling: 0.01 },
      0.9,
    ],
  ])("more random programs agree, %s", (_name, first, count, options, leastShare) => {
    const seeds = Array.from({ length: count }, (_, at) => first + at);
    const unfolded = seeds.filter((seed) => compareRandom(seed, options));
    expect(unfolded.length / count).toBeGreaterThan(leastShare);
  });

  test("the programs of test262-parser-tests can be marked", () => {
    const { marked, failures } = runOn("eval", "test/large/mark-all.js");
    expect(failures).toEqual([]);
    expect(marked).toBeGreaterThan(500);
  });
});

describe.each(MODES)("on %s", (mode) => {
  test("acorn and lodash, cut full of holes, give the originals' results", () => {
    const { acorn, lodash } = runOn(mode, "test/large/libraries.js");
    expect(Math.min(acorn, lodash)).toBeGreaterThan(1000);
  });

  test("code just inside the limit of depth runs, whatever it nests", () => {
    const results = Object.entries(runOn(mode, "test/large/depth.js", REGISTER));
    expect(results).toEqual(results.map(([form]) => [form, 1]));
    expect(results).toHaveLength(37);
  });

  test("long programs run, and huge or deep ones are refused, within 1 GB", () => {
    const sum = (99_999 * 100_000) / 2;
    expect(runOn(mode, "test/large/scale.js", [...REGISTER, "--max-old-space-size=900"])).toEqual({
      appended: sum,
      prepended: sum,
      declaring: sum,
      manyVariables: "too-large",
      sum: 200_000,
      conjunction: 100_000,
      spread: 69_999,
      spreadInParts: 72_000,
      persisted: 70_000,
      hoisted: (19_999 * 20_000) / 2,
      elseIf: "last",
      doubled: "too-large",
      doubledBlock: "too-large",
      doubledList: "too-large",
      nested: "too-deep",
      nestedBlock: "too-deep",
      nestedList: "too-deep",
      shown: "too-large",
    });
  });
});
