import { compareRandom } from "../specialize/compare-random.js";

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
