// Random programs give the original's results and effects, in their order.
// SPECIALIZE_SEEDS=first-last tries other programs, in every test.
import { shareUnfolded } from "./compare-random.js";

const LEARNING = { pace: 1000, calls: 30 };
const ALLOCATING = { ...LEARNING, keepsInstancesVirtual: false };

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
  ["while they learn", "151-154", LEARNING],
  ["while they learn, and the data is changed", "155-158", { ...LEARNING, meddling: 0.1 }],
  ["while they learn, with instances allocated", "159-162", ALLOCATING],
  [
    "while they learn, with instances allocated and the data changed",
    "163-166",
    { ...ALLOCATING, meddling: 0.1 },
  ],
])("%s", async (_name, range, options) => {
  expect(await shareUnfolded(range, options)).toBeGreaterThan(0.95);
});

test("when the budget runs out halfway", async () => {
  expect(await shareUnfolded("123-150", { maxSteps: 1000 })).toBeGreaterThan(0.5);
});
