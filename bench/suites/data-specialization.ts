/** Each strategy beside the plain code, as the size grows. Writes docs/crossover-KERNEL.svg. */
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import {
  DEFAULT_BUDGET,
  specializer,
  type Plan,
  type PlanOptions,
} from "../../examples/data-specialization/index.ts";
import { lineChart } from "../chart.ts";
import { CHEBYSHEV, FFT, ROMBERG, SIZES, warmUp, type Subject } from "../kernels.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table, target } from "../report.ts";

const STRATEGIES = ["program", "data", "combined"] as const;
/** Far past V8's limit for optimizing; a larger program only takes longer to show the same. */
const MAX_PROGRAM_SIZE = 16 * DEFAULT_BUDGET;

function compare<F>({ name, kernel, plain, prepare }: Subject<F>): void {
  const { plan, specialize } = specializer(kernel);

  const results = SIZES.map((n) => {
    const expected = prepare(n)(plain(n));
    // All are timed on the same arrays, whose place in memory alone can change the time by a third.
    const call = prepare(n);
    const taskOf = (f: F) => () => call(f);
    const tasks: Record<string, () => unknown> = { plain: taskOf(plain(n)) };
    function enter(contender: string, options: PlanOptions, { size }: Plan): void {
      if (size > MAX_PROGRAM_SIZE) return;
      const f = specialize(n, options);
      assert.deepEqual(prepare(n)(f), expected);
      warmUp((tasks[contender] = taskOf(f)), size);
    }
    const plans = STRATEGIES.map((strategy) => plan(n, { strategy }));
    for (const each of plans) enter(each.strategy, { strategy: each.strategy }, each);
    // A second copy of the same program is optimized less well, so each is entered only once.
    const chosen = plan(n);
    const twin = plans.find((each) => isDeepStrictEqual(each, chosen));
    if (!twin) enter("chosen", {}, chosen);
    const times = measure(tasks, { rounds: 11, batchMilliseconds: 3 });
    if (twin) times.chosen = times[twin.strategy]!;
    const speedUp = (contender: string): number => times.plain! / (times[contender] ?? Infinity);
    const { strategy } = chosen;
    return { n, unrolledSize: plans[0]!.size, strategy, plainTime: times.plain!, speedUp };
  });

  table(
    `${name}: speed-up over the plain code`,
    results.map(({ n, unrolledSize, strategy, plainTime, speedUp }) => ({
      n,
      plain: duration(plainTime),
      "operations, unrolled": unrolledSize.toLocaleString("en"),
      ...Object.fromEntries(
        STRATEGIES.map((each) => [each, speedUp(each) ? ratio(speedUp(each)) : "not run"]),
      ),
      chosen: `${ratio(speedUp("chosen"))} (${strategy})`,
    })),
  );

  function worst(score: (speedUp: (contender: string) => number) => number) {
    const scores = results.map(({ n, speedUp }) => ({ n, value: score(speedUp) }));
    return scores.reduce((a, b) => (b.value > a.value ? b : a));
  }
  const lag = worst((speedUp) => Math.max(...STRATEGIES.map(speedUp)) / speedUp("chosen"));
  target(
    `${name}: the chosen strategy is within 20% of the best`,
    `at worst ${ratio(lag.value)} its time, at n = ${lag.n}`,
    lag.value <= 1.2,
  );
  const loss = worst((speedUp) => 1 / speedUp("chosen"));
  target(
    `${name}: the chosen strategy is never slower than the plain code`,
    `at worst ${ratio(loss.value)} its time, at n = ${loss.n}`,
    loss.value <= 1,
  );

  const line = (contender: string) =>
    results.flatMap(({ n, speedUp }) =>
      speedUp(contender) ? [[n, speedUp(contender)] as const] : [],
    );
  lineChart(`crossover-${name.toLowerCase()}`, {
    title: `${name}: where unrolling stops paying`,
    x: { label: "n", log: true, ticks: SIZES, format: String },
    y: { label: "speed-up over the plain code", log: true, baseline: 1 },
    series: {
      unrolled: line("program"),
      "loader and reader": line("data"),
      combined: line("combined"),
    },
  });
}

compare(CHEBYSHEV);
compare(ROMBERG);
compare(FFT);
