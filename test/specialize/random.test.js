// SPECIALIZE_SEEDS=first-last tries other programs.
import { compareRandom } from "./compare-random.js";

const [first, last] = (process.env.SPECIALIZE_SEEDS ?? "1-150").split("-").map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, at) => first + at);

function shareUnfolded(options) {
  const counts = seeds.map((seed) => {
    const { source, expected, actual, earlyEffects, explanation } = compareRandom(seed, options);
    expect({ seed, source, earlyEffects, trace: actual }).toEqual({
      seed,
      source,
      earlyEffects: 0,
      trace: expected,
    });
    return explanation.unfolded;
  });
  return counts.filter(Boolean).length / seeds.length;
}

test("random programs give the original's results and effects, in their order", () => {
  expect(shareUnfolded()).toBeGreaterThan(0.95);
});

test("and so they do when the budget runs out halfway", () => {
  expect(shareUnfolded({ maxSteps: 300 })).toBeGreaterThan(0.5);
});
