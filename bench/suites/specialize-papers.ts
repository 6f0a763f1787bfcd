/** `specialize` on the examples' plain code, beside the versions that were staged by hand. */
import assert from "node:assert/strict";
import { bracket, run } from "staged-js";
import { specialize } from "staged-js/specialize";
import { DEFAULT_BUDGET, specializer } from "../../examples/data-specialization/index.ts";
import { interpret, samples, stage } from "../../examples/interpreter/index.ts";
import { CHEBYSHEV, FFT, ROMBERG, SIZES, warmUp, type Subject } from "../kernels.ts";
import { CALLS } from "../interpreters/calls.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table, target } from "../report.ts";

type Call = (...args: unknown[]) => unknown;

/** A function with as many parameters, which calls `f`. */
function specialized(f: Call, arity: number): Call {
  const calls = [
    bracket((a: unknown) => f(a)),
    bracket((a: unknown, b: unknown) => f(a, b)),
    bracket((a: unknown, b: unknown, c: unknown) => f(a, b, c)),
  ];
  return run(specialize(calls[arity - 1]!)) as Call;
}

const programs = CALLS.map(([name, ...args]) => {
  const plain = interpret(samples, name);
  const [staged, derived] = [run(stage(samples, name)), specialized(plain as Call, args.length)];
  assert.equal(derived(...args), plain(...args));
  return {
    name,
    tasks: {
      plain: () => plain(...args),
      staged: () => staged(...args),
      derived: () => derived(...args),
    },
  };
});
const lags = programs.map(({ name, tasks }) => {
  const times = measure(tasks);
  return { name, times, lag: times.derived / times.staged };
});
table(
  "specialize: examples/interpreter",
  lags.map(({ name, times, lag }) => ({
    program: name,
    plain: duration(times.plain),
    "speed-up": ratio(times.plain / times.derived),
    "÷ staged.ts": ratio(lag),
  })),
);
const worstLag = Math.max(...lags.map(({ lag }) => lag));
target(
  "plain.ts, specialized, within 1.5 times of staged.ts",
  `at worst ${ratio(worstLag)}`,
  worstLag <= 1.5,
);

const LARGEST_UNROLLED = 32;

function compare<F>({ name, kernel, plain, prepare }: Subject<F>): void {
  const byHand = specializer(kernel);
  const results = SIZES.map((n) => {
    const original = plain(n);
    const derived = specialized(plain(n) as Call, (original as Call).length) as F;
    assert.deepEqual(prepare(n)(derived), prepare(n)(original));
    const call = prepare(n);
    const contenders = {
      original,
      derived,
      ...(n <= LARGEST_UNROLLED && { byHand: byHand.specialize(n, { strategy: "program" }) }),
    };
    const tasks = Object.fromEntries(
      Object.entries(contenders).map(([contender, f]) => [contender, () => call(f)]),
    );
    for (const task of Object.values(tasks)) warmUp(task, DEFAULT_BUDGET);
    const times = measure(tasks, { rounds: 11, batchMilliseconds: 3 });
    return {
      n,
      time: times.original!,
      gain: times.original! / times.derived!,
      lag: times.derived! / (times.byHand ?? NaN),
    };
  });
  table(
    `specialize: ${name}`,
    results.map(({ n, time, gain, lag }) => ({
      n,
      plain: duration(time),
      "speed-up": ratio(gain),
      "÷ marked by hand": lag ? ratio(lag) : "",
    })),
  );
  const lag = Math.max(...results.map((result) => result.lag || 0));
  const gain = Math.min(...results.map((result) => result.gain));
  target(
    `${name}: within 1.25 times of the hand-marked program, up to n = ${LARGEST_UNROLLED}`,
    `at worst ${ratio(lag)}`,
    lag <= 1.25,
  );
  target(`${name}: never below 0.9 of the plain code`, `at worst ${ratio(gain)}`, gain >= 0.9);
}

compare(CHEBYSHEV);
compare(ROMBERG);
compare(FFT);
