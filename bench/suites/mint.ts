/**
 * Mint's figure 9, repeated on V8. It draws docs/mint.svg.
 *
 * The unstaged code avoids the work that it can avoid without generating code. It takes the count,
 * the matrix, the program or the fields as an argument, as the generator does. Mint's baselines do
 * more, so only the speed-up over those compares with the paper's figures:
 *
 *     benchmark            unstaged                      Mint's baseline
 *     power, fib           a loop                        recursion
 *     sparse mmult         loops that skip zeros         three loops over every entry
 *     eval-fact, eval-fib  names resolved ahead of time  a search for each name
 *     unroll               a loop with a total           a loop that calls its body
 *     serialize            a walk over a list of fields  the same here; Java's reflection in the paper
 */
import assert from "node:assert/strict";
import { run } from "staged-js";
import { barChart } from "../chart.ts";
import { compileAnew } from "../compile-anew.ts";
import { mapValues } from "../map-values.ts";
import { measure } from "../measure.ts";
import * as mint from "../mint/benchmarks.ts";
import { breakEven, duration, ratio, table } from "../report.ts";
import { median, quotients } from "../samples.ts";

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

  const { generation, ...repeated } = measure({
    unstaged: () => repeat(tasks[0]!, input),
    eval: () => repeat(tasks[1]!, input),
    closures: () => repeat(tasks[2]!, input),
    asInPaper: () => repeat(tasks[3]!, input),
    generation: () => load("eval")(input),
  });
  const times = mapValues(repeated, (samples) => samples.map((time) => time / CALLS));
  const paperTime = asInPaper === unstaged ? times.unstaged : times.asInPaper;
  const speedUps = {
    eval: quotients(times.unstaged, times.eval),
    closures: quotients(times.unstaged, times.closures),
    "eval, over Mint's baseline": quotients(paperTime, times.eval),
    "Mint, on the JVM": [reported],
  };
  const row = {
    benchmark: name,
    unstaged: duration(times.unstaged),
    staged: duration(times.eval),
    "speed-up": ratio(times.unstaged, times.eval),
    "on closures": ratio(times.unstaged, times.closures),
    "generation and first call": duration(generation),
    "break-even calls": breakEven(median(generation), times.unstaged, times.eval),
    "over Mint's baseline": ratio(paperTime, times.eval),
    "Mint's, from the paper": `${reported.toFixed(1)}×`,
  };
  const bars = Object.entries(speedUps).map(([series, speedUps]) => ({
    series,
    at: name,
    speedUps,
  }));
  return { row, bars };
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
barChart(
  "docs/mint.svg",
  "Mint's benchmarks: the speed-up from staging",
  results.flatMap(({ bars }) => bars),
);
