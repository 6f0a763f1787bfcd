import { MODES, REGISTER, runOn } from "../support/child.js";

test("check finds little in acorn and lodash, and most initializations that are deleted from them", () => {
  const { findings, deleted, caught } = runOn("eval", "test/large/findings.js");
  expect(findings).toBeLessThanOrEqual(3);
  expect(deleted).toBeGreaterThan(200);
  expect(caught / deleted).toBeGreaterThan(0.75);
});

test("acorn and lodash, marked whole, give their own results under random divisions", () => {
  const { acorn, lodash } = runOn("eval", "test/large/specialize-libraries.js", REGISTER);
  expect([...acorn.failures, ...lodash.failures]).toEqual([]);
  expect(acorn.unfolded).toBeGreaterThan(1000);
  expect(lodash.unfolded).toBeGreaterThan(4000);
  expect(lodash.specialized).toBe(lodash.calls);
});

test.each(MODES)(
  "acorn and lodash, cut full of holes, give the originals' results on %s",
  (mode) => {
    const { acorn, lodash } = runOn(mode, "test/large/libraries.js");
    expect(Math.min(acorn, lodash)).toBeGreaterThan(1000);
  },
);
