/** Fused loop nests beside hand-written loops and ndarray-ops, and the quicksort beside the built-ins. */
import assert from "node:assert/strict";
import { $, bracket, run, type Code } from "staged-js";
import { assign, quicksort, view } from "../../examples/shaped-arrays/index.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";
import { median, type Samples } from "../samples.ts";
import { cases, type Case, type Kernel } from "../shaped-arrays/cases.ts";

/** Scattered, and the same on every run. */
const numbers = (length: number, seed: number): Float64Array =>
  Float64Array.from({ length }, (_, index) => (Math.sin(seed + index) * 1e6) % 1);

/** With so few bits every sum is exact, so a loop that adds in another order must agree as well. */
const shortNumbers = (length: number, seed: number): Float64Array =>
  numbers(length, seed).map((value) => Math.floor(value * 2 ** 20) / 2 ** 20);

function stage({ staged }: Case): Kernel {
  const body = (out: Code<Float64Array>, a: Code<Float64Array>, b: Code<Float64Array>) => {
    const source = staged(a, b, out);
    return assign(view(out, source.shape), source);
  };
  return run(
    bracket((out: Float64Array, a: Float64Array, b: Float64Array) => {
      $(body(bracket(out), bracket(a), bracket(b)));
    }),
  );
}

const results = Object.entries(cases).map(([name, subject]) => {
  const out = new Float64Array(subject.length);
  const a = shortNumbers(subject.length, 0.25);
  const b = shortNumbers(subject.length, 0.5);
  const call = (kernel: Kernel) => () => kernel(out, a, b);
  const tasks = {
    staged: call(stage(subject)),
    ndarrayOps: subject.ndarrayOps(out, a, b),
    tuned: call(subject.tuned),
    ...Object.fromEntries(subject.plain.map((loop, index) => [`loop ${index}`, call(loop)])),
  };
  const [expected, ...others] = Object.values(tasks).map((task) => {
    out.set(b);
    task();
    return out.slice();
  });
  for (const other of others) assert.deepEqual(other, expected, name);
  const { staged, ndarrayOps, tuned, ...loops } = measure(tasks);
  const [plain] = Object.values<Samples>(loops).sort((a, b) => median(a) - median(b));
  return { name, staged, ndarrayOps, plain: plain!, tuned };
});

table(
  "Shaped arrays: time, and the peers' as a multiple of it",
  results.map(({ name, staged, plain, tuned, ndarrayOps }) => ({
    computation: name,
    staged: duration(staged),
    "plain loops": ratio(plain, staged),
    "tuned loops": ratio(tuned, staged),
    "ndarray-ops": ratio(ndarrayOps, staged),
  })),
);

// The size of the paper's experiment.
const typed = numbers(200_000, 0);
const plain = Array.from(typed);
const ascending = (a: number, b: number): number => a - b;
const precedes = (a: Code<number>, b: Code<number>) => bracket($(a) < $(b));

function sorting<Items extends Float64Array | number[]>(
  copy: () => Items,
  sort: (items: Items) => void,
) {
  return (): Items => {
    const items = copy();
    sort(items);
    return items;
  };
}

const sorts = {
  "quicksort, Float64Array": sorting(() => typed.slice(), run(quicksort(precedes))),
  "quicksort, Array": sorting(() => plain.slice(), run(quicksort(precedes))),
  "Float64Array's sort()": () => typed.slice().sort(),
  "Float64Array's sort(compare)": () => typed.slice().sort(ascending),
  "Array.prototype.sort(compare)": () => plain.slice().sort(ascending),
};
for (const sort of Object.values(sorts))
  assert.deepEqual(Float64Array.from(sort()), typed.toSorted());
const times = measure(sorts, { rounds: 11 });
table(
  "Sorting 200,000 doubles",
  Object.entries(times).map(([sort, time]) => ({
    sort,
    time: duration(time),
    "× the first": ratio(time, times["quicksort, Float64Array"]),
  })),
);
