/** Mint's figure 9, repeated on V8. It draws docs/mint.svg. */
import assert from "node:assert/strict";
import { run } from "staged-js";
import { barChart } from "../chart.ts";
import { compileAnew } from "../compile-anew.ts";
import { measure } from "../measure.ts";
import * as mint from "../mint/benchmarks.ts";
import { duration, ratio, table } from "../report.ts";

compileAnew();

const CALLS = 100;

/** All contenders share this call site, so V8 inlines none of them, and cannot fold their input. */
function repeat<Input>(task: (input: Input) => unknown, input: Input): unknown {
  for (let call = 1; call < CALLS; call++) task(input);
  return task(input);
}
for (const task of [Number, String, Boolean]) for (let turn = 0; turn < 10; turn++) repeat(task, 0);

function compare<Input>(benchmark: mint.Benchmark<Input>) {
  const { name, reported, input, unstaged, asInPaper = unstaged, generate } = benchmark;
  const load = (backend: "eval" | "closures") => run(generate(), { backend });
  // V8 would see through a constant, but not through an element.
  const tasks = [unstaged, load("eval"), load("closures"), asInPaper];
  const [expected, ...results] = tasks.map((task) => {
    mint.clearOutputs();
    return structuredClone(task(input));
  });
  for (const result of results) assert.deepEqual(result, expected, name);

  const times = measure({
    unstaged: () => repeat(tasks[0]!, input),
    eval: () => repeat(tasks[1]!, input),
    closures: () => repeat(tasks[2]!, input),
    asInPaper: () => repeat(tasks[3]!, input),
    generation: () => load("eval")(input),
  });
  const paperTime = asInPaper === unstaged ? times.unstaged : times.asInPaper;
  const speedUps = {
    eval: times.unstaged / times.eval,
    closures: times.unstaged / times.closures,
    "eval, over Mint's baseline": paperTime / times.eval,
    "Mint, on the JVM": reported,
  };
  const gain = (times.unstaged - times.eval) / CALLS;
  const row = {
    benchmark: name,
    unstaged: duration(times.unstaged / CALLS),
    staged: duration(times.eval / CALLS),
    "speed-up": ratio(speedUps.eval),
    "on closures": ratio(speedUps.closures),
    "generation and first call": duration(times.generation),
    "break-even calls":
      gain > 0
        ? Number(Math.ceil(times.generation / gain).toPrecision(2)).toLocaleString("en")
        : "never",
    "over Mint's baseline": ratio(speedUps["eval, over Mint's baseline"]),
    "Mint's": `${reported.toFixed(1)}×`,
  };
  return { row, speedUps };
}

const results = [
  compare(mint.power),
  compare(mint.fib),
  compare(mint.mmult),
  compare(mint.evalFact),
  compare(mint.evalFib),
  compare(mint.unroll),
  compare(mint.serialize),
];

table(
  "Mint's benchmarks",
  results.map(({ row }) => row),
);
console.log("Break-even assumes hot code; V8 takes some thousands of calls more to optimize it.");
barChart("mint", {
  title: "Mint's benchmarks: staged against unstaged",
  axis: {
    label: "speed-up",
    log: true,
    baseline: 1,
    format: (value) => `${Number(value.toPrecision(2))}×`,
  },
  groups: Object.fromEntries(results.map(({ row, speedUps }) => [row.benchmark, speedUps])),
});
