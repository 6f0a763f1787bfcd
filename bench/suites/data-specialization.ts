/** Each strategy beside the plain code, as the size grows. It draws the example's charts. */
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import {
  DEFAULT_BUDGET,
  specializer,
  type Plan,
  type PlanOptions,
} from "../../examples/data-specialization/index.ts";
import { lineChart } from "../chart.ts";
import { CHEBYSHEV, FFT, ROMBERG, SIZES, warmUpMilliseconds, type Subject } from "../kernels.ts";
import { measure, warmUp } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";
import { quotients } from "../samples.ts";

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
      warmUp((tasks[contender] = taskOf(f)), warmUpMilliseconds(size));
    }
    const plans = STRATEGIES.map((strategy) => plan(n, { strategy }));
    for (const each of plans) enter(each.strategy, { strategy: each.strategy }, each);
    // A second copy of the same program is optimized less well, so each is entered only once.
    const chosen = plan(n);
    const twin = plans.find((each) => isDeepStrictEqual(each, chosen));
    if (!twin) enter("chosen", {}, chosen);
    const times = measure(tasks, { rounds: 11, batchMilliseconds: 3 });
    if (twin) times.chosen = times[twin.strategy]!;
    return { n, unrolledSize: plans[0]!.size, strategy: chosen.strategy, times };
  });

  table(
    `${name}: speed-up over the plain code`,
    results.map(({ n, unrolledSize, strategy, times }) => {
      const speedUp = (contender: string): string =>
        times[contender] ? ratio(times.plain!, times[contender]) : "not run";
      return {
        n,
        plain: duration(times.plain!),
        "operations, unrolled": unrolledSize.toLocaleString("en"),
        ...Object.fromEntries(STRATEGIES.map((each) => [each, speedUp(each)])),
        chosen: `${speedUp("chosen")} (${strategy})`,
      };
    }),
  );

  lineChart(
    `examples/data-specialization/crossover-${name.toLowerCase()}.svg`,
    `${name}: speed-up over the plain code`,
    STRATEGIES.flatMap((series) =>
      results.flatMap(({ n, times }) =>
        times[series] ? [{ series, at: n, speedUps: quotients(times.plain!, times[series]) }] : [],
      ),
    ),
  );
}

compare(CHEBYSHEV);
compare(ROMBERG);
compare(FFT);
