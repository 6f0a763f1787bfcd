/** What `optimize` costs as code grows, and what it does to the examples. */
import assert from "node:assert/strict";
import { $, bracket, run, show, type Block, type Code } from "staged-js";
import { optimize } from "staged-js/flow";
import { instantiate } from "../../src/flow/framework/program.ts";
import { expand } from "../../src/flow/optimizer/expand.ts";
import { toFragment } from "../../src/flow/optimizer/to-fragment.ts";
import type { Fragment } from "../../src/runtime/model.ts";
import { examples } from "../flow/examples.ts";
import { compileAnew } from "../compile-anew.ts";
import { geometricMean, measure } from "../measure.ts";
import { duration, ratio, table, target } from "../report.ts";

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

/** The best of a few runs, in nanoseconds for each statement. */
function costAt(statements: number, [size, step]: [number, Step]): number {
  const code = program(statements / size, step);
  const times = Array.from({ length: statements < 100_000 ? 3 : 1 }, () => {
    const start = performance.now();
    optimize(code);
    return performance.now() - start;
  });
  return (Math.min(...times) * 1e6) / statements;
}

const costs = Object.entries(SHAPES).map(([name, shape]) => {
  const [medium, small, large] = [10_000, 1000, 100_000].map((count) => costAt(count, shape)) as [
    number,
    number,
    number,
  ];
  return { name, small, medium, large };
});
table(
  "Optimizer: time for each statement",
  costs.map(({ name, small, medium, large }) => ({
    program: name,
    "1,000 statements": duration(small),
    "10,000": duration(medium),
    "100,000": duration(large),
  })),
);
const growth = Math.max(...costs.map(({ medium, large }) => large / medium));
target(
  "linear: ten times the statements cost less than twice as much each",
  ratio(growth),
  growth < 2,
);

const QUICK = { rounds: 11, batchMilliseconds: 6 };
const sizeOf = (code: Code | Block): number => show(code).replace(/\s/g, "").length;

/** As one text, like optimized code, so that `run` has no more to assemble for either. */
const printed = (code: Code | Block): Code =>
  toFragment(expand(instantiate(code))!, code as unknown as Fragment) as unknown as Code;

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
      size: ratio(shrinkages.at(-1)!),
      "cold time": ratio(cold.after / cold.before),
      "hot time": ratio(hot.after / hot.before),
      "time to optimize": duration(cold.optimizing),
      "÷ `run`": ratio(cold.optimizing / cold.running),
    };
  }),
);
const mean = geometricMean(shrinkages);
target("about 10% smaller, as Ajv's pass makes its code", ratio(mean), mean <= 0.9);
