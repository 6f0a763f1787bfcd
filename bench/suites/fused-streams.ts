/** Fused pipelines beside the loops that one would write by hand, and beside array methods. */
import { deepStrictEqual } from "node:assert";
import { $, bracket, run, type Code } from "staged-js";
import {
  count,
  from,
  max,
  min,
  sum,
  together,
  type Stream,
} from "../../examples/fused-streams/index.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

type Pipeline = (xs: number[], ys: number[]) => unknown;

interface Case {
  fused(xs: Stream<number>, ys: Stream<number>): Code;
  byHand: Pipeline;
  chained: Pipeline;
  /** The length of `ys`, where it is not that of `xs`. */
  innerLength?: number;
}

const plus = (a: number, b: number): number => a + b;
const add = (a: Code<number>, b: Code<number>) => bracket($(a) + $(b));
const multiply = (a: Code<number>, b: Code<number>) => bracket($(a) * $(b));
const isEven = (n: Code<number>) => bracket($(n) % 2 === 0);
const dot = (xs: number[], ys: number[]): number =>
  xs
    .slice(0, ys.length)
    .map((x, index) => x * ys[index]!)
    .reduce(plus, 0);

const cases: Record<string, Case> = {
  "filter, map": {
    fused: (xs) =>
      xs
        .filter(isEven)
        .map((x) => multiply(x, x))
        .into(sum),
    byHand(xs) {
      let total = 0;
      for (let i = 0; i < xs.length; i++) {
        const x = xs[i]!;
        if (x % 2 === 0) total += x * x;
      }
      return total;
    },
    chained: (xs) =>
      xs
        .filter((x) => x % 2 === 0)
        .map((x) => x * x)
        .reduce(plus, 0),
  },
  zip: {
    fused: (xs, ys) => xs.zip(ys, multiply).into(sum),
    byHand(xs, ys) {
      const length = Math.min(xs.length, ys.length);
      let total = 0;
      for (let i = 0; i < length; i++) total += xs[i]! * ys[i]!;
      return total;
    },
    chained: dot,
  },
  scan: {
    fused: (xs) => xs.scan(bracket(0), add).into(max),
    byHand(xs) {
      let balance = 0;
      let peak = -Infinity;
      for (let i = 0; i < xs.length; i++) {
        balance += xs[i]!;
        peak = Math.max(peak, balance);
      }
      return peak;
    },
    chained(xs) {
      let balance = 0;
      return xs.map((x) => (balance += x)).reduce((a, b) => Math.max(a, b), -Infinity);
    },
  },
  "flatMap, take": {
    innerLength: 10,
    fused: (xs, ys) =>
      xs
        .flatMap((x) => ys.map((y) => multiply(x, y)))
        .take(bracket(75_005))
        .into(sum),
    byHand(xs, ys) {
      let total = 0;
      let left = 75_005;
      for (let i = 0; i < xs.length; i++) {
        const x = xs[i]!;
        for (let j = 0; j < ys.length; j++) {
          total += x * ys[j]!;
          if (--left === 0) return total;
        }
      }
      return total;
    },
    chained: (xs, ys) =>
      xs
        .flatMap((x) => ys.map((y) => x * y))
        .slice(0, 75_005)
        .reduce(plus, 0),
  },
  "zip of two filters": {
    fused: (xs, ys) => xs.filter(isEven).zip(ys.filter(isEven), multiply).into(sum),
    byHand(xs, ys) {
      let total = 0;
      for (let i = 0, j = 0; i < xs.length; i++) {
        const x = xs[i]!;
        if (x % 2 !== 0) continue;
        while (j < ys.length && ys[j]! % 2 !== 0) j++;
        if (j === ys.length) break;
        total += x * ys[j++]!;
      }
      return total;
    },
    chained: (xs, ys) =>
      dot(
        xs.filter((x) => x % 2 === 0),
        ys.filter((y) => y % 2 === 0),
      ),
  },
  "zip of two flatMaps": {
    innerLength: 10,
    fused: (xs, ys) =>
      xs
        .flatMap((x) => ys.map((y) => add(x, y)))
        .zip(
          ys.flatMap((y) => xs.map((x) => add(x, y))),
          multiply,
        )
        .into(sum),
    byHand(xs, ys) {
      let total = 0;
      let outer = 0;
      let inner = 0;
      for (let i = 0; i < xs.length; i++) {
        const x = xs[i]!;
        for (let j = 0; j < ys.length; j++) {
          if (inner === xs.length) {
            inner = 0;
            if (++outer === ys.length) return total;
          }
          total += (x + ys[j]!) * (xs[inner++]! + ys[outer]!);
        }
      }
      return total;
    },
    chained: (xs, ys) =>
      dot(
        xs.flatMap((x) => ys.map((y) => x + y)),
        ys.flatMap((y) => xs.map((x) => x + y)),
      ),
  },
  "four folds": {
    fused: (xs) => xs.into(together({ count, sum, min, max })),
    byHand(xs) {
      let total = 0;
      let least = Infinity;
      let most = -Infinity;
      for (let i = 0; i < xs.length; i++) {
        const x = xs[i]!;
        total += x;
        least = Math.min(least, x);
        most = Math.max(most, x);
      }
      return { count: xs.length, sum: total, min: least, max: most };
    },
    chained: (xs) => ({
      count: xs.length,
      sum: xs.reduce(plus, 0),
      min: xs.reduce((a, b) => Math.min(a, b), Infinity),
      max: xs.reduce((a, b) => Math.max(a, b), -Infinity),
    }),
  },
};

const LENGTH = 10_000;
const numbers = (length: number, seed: number): number[] =>
  Array.from({ length }, () => (seed = (seed * 48_271) % 2_147_483_647) % 100);

const results = Object.entries(cases).map(([name, { fused, byHand, chained, innerLength }]) => {
  const [xs, ys] = [numbers(LENGTH, 1), numbers(innerLength ?? LENGTH, 2)];
  const staged = run(
    bracket((xs: number[], ys: number[]) => $(fused(from(bracket(xs)), from(bracket(ys))))),
  );
  deepStrictEqual(staged(xs, ys), byHand(xs, ys));
  deepStrictEqual(chained(xs, ys), byHand(xs, ys));
  const times = measure(
    { fused: () => staged(xs, ys), byHand: () => byHand(xs, ys), chained: () => chained(xs, ys) },
    { rounds: 41, batchMilliseconds: 4 },
  );
  return { name, ...times };
});

table(
  `Fused streams, over ${LENGTH} numbers`,
  results.map(({ name, fused, byHand, chained }) => ({
    Pipeline: name,
    Fused: duration(fused),
    "By hand": duration(byHand),
    "Array methods": duration(chained),
    "Fused ÷ by hand": ratio(fused, byHand),
    "Array methods ÷ fused": ratio(chained, fused),
  })),
);
