// The arithmetic behind the benchmark's figures. Nothing here is timed.
import fc from "fast-check";
import { takeTurns } from "../bench/measure.ts";
import { breakEven, duration, ratio } from "../bench/report.ts";
import { meanByRound, median, quantile, quotients, spread } from "../bench/samples.ts";

const time = fc.integer({ min: 1, max: 1e6 });
const holds = (...property) => fc.assert(fc.property(...property), { seed: 1 });

test("a quantile lies between its neighbours, in the order of numbers", () => {
  expect([0, 0.25, 0.5, 1].map((share) => quantile([100, 9, 20, 5], share))).toEqual([
    5, 8, 14.5, 100,
  ]);
  expect(() => median([])).toThrow(RangeError);
});

test("a ratio shows the farther quartile, rounded up, and ignores one wild round", () => {
  const baseline = [100, 100, 100, 100, 100];
  expect(ratio([200, 9000, 198, 209, 150], baseline)).toBe("2.00× ±5%");
  expect(ratio([200, 9000, 179, 202, 150], baseline)).toBe("2.00× ±11%");
});

test("the spread covers the middle half of the rounds, and no more than it must", () => {
  holds(fc.array(time, { minLength: 9, maxLength: 9 }), (samples) => {
    const [, , lower, , middle, , upper] = samples.toSorted((a, b) => a - b);
    const reach = spread(samples) * middle;
    expect(Math.min(lower - (middle - reach), middle + reach - upper)).toBeCloseTo(0);
  });
});

test("drift that hits both contenders leaves no spread", () => {
  holds(fc.array(time, { minLength: 1 }), (drift) => {
    const tripled = drift.map((value) => 3 * value);
    expect(ratio(tripled, drift)).toBe("3.00× ±0%");
  });
});

test("samples are combined within a round, and only if their rounds match", () => {
  const [first, second] = [
    [1, 4],
    [9, 25],
  ];
  expect(meanByRound([first, second])).toEqual([expect.closeTo(3), expect.closeTo(10)]);
  expect(() => quotients([1, 2], [1])).toThrow(RangeError);
});

test("each round starts with the next contender", () => {
  let turn = 0;
  const timer = () => turn++;
  expect(takeTurns({ a: timer, b: timer, c: timer }, 3)).toEqual({
    a: [0, 5, 7],
    b: [1, 3, 8],
    c: [2, 4, 6],
  });
});

test("a duration is rounded before its unit is chosen", () => {
  expect([[0.5], [999.9], [1, 12_345, 1e9], [2e12]].map(duration)).toEqual([
    "0.5 ns",
    "1 µs",
    "12.3 µs",
    "2000 s",
  ]);
});

test("a cost is repaid only by a gain", () => {
  expect(breakEven(12_340, [30], [20])).toBe("1,200");
  expect(breakEven(12_340, [20], [30])).toBe("never");
});
