/** `specialize` on the examples' plain code, beside the versions that were staged by hand. */
import assert from "node:assert/strict";
import { bracket, run } from "staged-js";
import { specialize } from "staged-js/specialize";
import { DEFAULT_BUDGET, specializer } from "../../examples/data-specialization/index.ts";
import { interpret, samples, stage } from "../../examples/interpreter/index.ts";
import { CHEBYSHEV, FFT, ROMBERG, SIZES, warmUpMilliseconds, type Subject } from "../kernels.ts";
import { CALLS } from "../interpreters/calls.ts";
import { mapValues } from "../map-values.ts";
import { measure, warmUp } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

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
table(
  "specialize: examples/interpreter",
  programs.map(({ name, tasks }) => {
    const { plain, staged, derived } = measure(tasks);
    return {
      program: name,
      plain: duration(plain),
      "speed-up": ratio(plain, derived),
      "÷ staged.ts": ratio(derived, staged),
    };
  }),
);

const LARGEST_UNROLLED = 32;

function compare<F>({ name, kernel, plain, prepare }: Subject<F>): void {
  const byHand = specializer(kernel);
  const rows = SIZES.map((n) => {
    const original = plain(n);
    const derived = specialized(plain(n) as Call, (original as Call).length) as F;
    assert.deepEqual(prepare(n)(derived), prepare(n)(original));
    const call = prepare(n);
    const contenders: Record<string, F> = {
      original,
      derived,
      ...(n <= LARGEST_UNROLLED && { byHand: byHand.specialize(n, { strategy: "program" }) }),
    };
    const tasks = mapValues(contenders, (f) => () => call(f));
    for (const task of Object.values(tasks)) warmUp(task, warmUpMilliseconds(DEFAULT_BUDGET));
    const times = measure(tasks, { rounds: 11, batchMilliseconds: 3 });
    return {
      n,
      plain: duration(times.original!),
      "speed-up": ratio(times.original!, times.derived!),
      "÷ marked by hand": times.byHand ? ratio(times.derived!, times.byHand) : "",
    };
  });
  table(`specialize: ${name}`, rows);
}

compare(CHEBYSHEV);
compare(ROMBERG);
compare(FFT);
