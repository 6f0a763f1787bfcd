import { runOn } from "../support/child.js";

test("the programs of test262-parser-tests parse back to the same trees, and behave the same", () => {
  // The seven that are not quoted call `eval` directly.
  const { withEffects, ...found } = runOn("eval", "test/large/round-trip.js");
  expect(found).toEqual({ valid: 1731, quoted: 1724, failures: [] });
  expect(withEffects).toBeGreaterThan(650);
});

test("the programs of test262-parser-tests behave the same through unsafeParse", () => {
  const { compared, refusals, failures } = runOn("eval", "test/large/parse-round-trip.js");
  expect(failures).toEqual([]);
  expect(compared).toBeGreaterThan(1600);
  // Direct `eval`, and `this` and `arguments` outside a function.
  expect(Object.keys(refusals).filter((reason) => !/allowed/.test(reason))).toEqual([]);
});

test("the programs of test262-parser-tests can be marked", () => {
  const { marked, failures } = runOn("eval", "test/large/mark-all.js");
  expect(failures).toEqual([]);
  expect(marked).toBeGreaterThan(500);
});
