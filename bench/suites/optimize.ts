/**
 * What `optimize` costs as code grows, and what it does to the examples. Cold time is from `run` to
 * the first result. The last column is the time to optimize over that of `run` on eval.
 */
import assert from "node:assert/strict";
import { $, bracket, run, show, type Block, type Code } from "staged-js";
import { optimize } from "staged-js/flow";
import { expandCode } from "../../src/tree/expand.ts";
import { toFragment } from "../../src/tree/to-fragment.ts";
import type { Fragment } from "../../src/runtime/model.ts";
import { examples } from "../flow/examples.ts";
import { compileAnew } from "../compile-anew.ts";
import { measure, timeCalls } from "../measure.ts";
import { duration, factor, ratio, table } from "../report.ts";
import { geometricMean, type Samples } from "../samples.ts";
import { times } from "../times.ts";

type Step = (index: number, sum: Code<number>, x: Code<number>) => Block;

/** Each step has `size` statements. */
const SHAPES: Record<string, [size: number, step: Step]> = {
  assignments: [
    1,
    (index, sum, x) =>
      bracket.block(() => {
        $.ref(sum).value += $(x) * index;
      }),
  ],
  "variables and early returns": [
    4,
    (index, sum, x) =>
      bracket.block(() => {
        const term = $(x) * index;
        if (term > $(sum) * $(x)) return $(sum) * $(x);
        $.ref(sum).value += term;
      }),
  ],
  "loops and handlers": [
    5,
    (index, sum, x) =>
      bracket.block(() => {
        const scale = index + 1;
        for (let i = 0; i < $(x); i++) {
          try {
            $.ref(sum).value += $(x) * scale + i;
          } catch {
            break;
          }
        }
      }),
  ],
};

const program = (steps: number, step: Step): Code =>
  bracket((input: number) => {
    const x = +input;
    // eslint-disable-next-line prefer-const -- it is assigned through `escape.ref`
    let sum = 0;
    $(Array.from({ length: steps }, (_, index) => step(index, bracket(sum), bracket(x))));
    return sum;
  });

function timeEachStatement(statements: number, [size, step]: [number, Step]): Samples {
  const code = program(statements / size, step);
  return times(statements < 100_000 ? 3 : 1, () => timeCalls(() => optimize(code)) / statements);
}

table(
  "Optimizer: time for each statement",
  Object.entries(SHAPES).map(([name, shape]) => {
    // The middle size comes first, to warm V8 up for the smallest.
    const medium = timeEachStatement(10_000, shape);
    return {
      program: name,
      "1,000 statements": duration(timeEachStatement(1000, shape)),
      "10,000": duration(medium),
      "100,000": duration(timeEachStatement(100_000, shape)),
    };
  }),
);

const QUICK = { rounds: 11, batchMilliseconds: 6 };
const sizeOf = (code: Code | Block): number => show(code).replace(/\s/g, "").length;

/** As one text, like optimized code, so that `run` has no more to assemble for either. */
const printed = (code: Code | Block): Code =>
  toFragment(
    expandCode(code as unknown as Fragment)!,
    code as unknown as Fragment,
  ) as unknown as Code;

compileAnew();

// V8 sees every example before any is timed.
for (const { generate } of examples)
  measure({ optimizing: optimize.bind(null, generate()) }, QUICK);

const shrinkages: number[] = [];
table(
  "Optimizer: the examples, as optimized ÷ original",
  examples.map(({ name, generate, use }) => {
    const code = generate();
    const optimized = optimize(code);
    const [before, after] = [run(code, { backend: "eval" }), run(optimized, { backend: "eval" })];
    assert.deepEqual(use(after), use(before));
    const hot = measure({ before: () => use(before), after: () => use(after) }, QUICK);
    const unchanged = printed(code);
    const cold = measure(
      {
        before: () => use(run(unchanged, { backend: "eval" })),
        after: () => use(run(optimized, { backend: "eval" })),
        running: () => run(code, { backend: "eval" }),
        optimizing: () => optimize(code),
      },
      QUICK,
    );
    shrinkages.push(sizeOf(optimized) / sizeOf(code));
    return {
      example: name,
      characters: sizeOf(code),
      size: factor(shrinkages.at(-1)!),
      "cold time": ratio(cold.after, cold.before),
      "hot time": ratio(hot.after, hot.before),
      "time to optimize": duration(cold.optimizing),
      "÷ `run`": ratio(cold.optimizing, cold.running),
    };
  }),
);
console.log(`The geometric mean of the sizes is ${factor(geometricMean(shrinkages))}.`);
