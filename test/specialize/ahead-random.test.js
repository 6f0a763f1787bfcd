// Random programs, specialized as the build does, give the original's results and effects on another instance.
// SPECIALIZE_SEEDS=first-last tries other programs, in every test.
import { shareUnfolded } from "./compare-random.js";

test.each([
  ["as they are", "1-10", {}],
  ["with examples, while their data is changed", "11-20", { hasExamples: true, meddling: 0.2 }],
  ["whichever exit is taken", "21-24", { hasExamples: true, isForced: true, calls: 1 }],
])("%s", async (_name, range, options) => {
  expect(await shareUnfolded(range, { isAhead: true, ...options })).toBeGreaterThan(0.7);
});
