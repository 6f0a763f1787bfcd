// Random programs give the original's results and effects, in their order.
// SPECIALIZE_SEEDS=first-last tries other programs, in every test.
import { compareRandom } from "./compare-random.js";

function shareUnfolded(range, options) {
  const [first, last] = (process.env.SPECIALIZE_SEEDS ?? range).split("-").map(Number);
  const seeds = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  return seeds.filter((seed) => compareRandom(seed, options)).length / seeds.length;
}

test.each([
  ["as they are", "1-40", {}],
  ["while their early data is changed", "41-80", { meddling: 0.4, calls: 8 }],
  ["with examples, on other inputs too", "81-110", { hasExamples: true, meddling: 0.1 }],
  ["whichever exit is taken", "111-118", { isForced: true, calls: 1 }],
  [
    "whichever exit is taken, while the data is changed",
    "119-122",
    { isForced: true, calls: 1, meddling: 0.01 },
  ],
])("%s", (_name, range, options) => {
  expect(shareUnfolded(range, options)).toBeGreaterThan(0.95);
});

test("when the budget runs out halfway", () => {
  expect(shareUnfolded("123-150", { maxSteps: 1000 })).toBeGreaterThan(0.5);
});
