// Random programs of zod and graphql behave as in the unmarked library, over thousands of calls.
// SPECIALIZE_SEEDS=first-last tries other programs.
import { REGISTER, runOn } from "../support/child.js";

test.each([
  ["zod", ["callback", "getter", "returns", "throws", "resolves", "rejects"]],
  [
    "graphql",
    ["resolver", "method", "resolveType", "isTypeOf", "then", "returns", "throws", "resolves"],
  ],
])("%s gives its own results, errors and order of callbacks", (library, expectedEvents) => {
  const totals = runOn("eval", `test/large/specialize-${library}.js`, REGISTER);
  expect(totals.failures.join("\n\n")).toBe("");
  expect(totals.calls).toBeGreaterThan(0);
  // A few other seeds need not meet every case.
  if (process.env.SPECIALIZE_SEEDS) return;
  expect(Object.keys(totals.events)).toEqual(expect.arrayContaining(expectedEvents));
  expect(totals.clean / totals.calls).toBeGreaterThan(0.4);
  expect(totals.clean / totals.calls).toBeLessThan(0.9);
  expect(totals.unfoldedWithExamples).toBeGreaterThan(100);
  expect(totals.unfoldedWithoutExamples).toBeGreaterThan(3);
});
