/** Compares and times functions that do one job, after the same warm-up for each. */
import assert from "node:assert/strict";
import type { Evaluate } from "./interpreters/libraries.ts";
import { mapValues } from "./map-values.ts";
import { measure, timeCalls, warmUp, type MeasureOptions } from "./measure.ts";
import { passOver } from "./pass-over.ts";
import type { Samples } from "./samples.ts";

/** Enough for code that learns from its calls to have settled. */
export const WARM_UP_CALLS = 20_000;

export interface Times {
  /** Of the first calls together, so with whatever is compiled during them. */
  readonly first: Samples;
  /** Of the longest among them. */
  readonly pause: Samples;
  /** Of one call after those. */
  readonly hot: Samples;
}

export interface Pace extends Omit<MeasureOptions, "operations"> {
  readonly firstCalls?: number;
  readonly warmUpMilliseconds?: number;
}

/** `comparable` gives the part of a result that must be the same as the original's. */
export function race<Name extends string>(
  contenders: Record<Name | "original", Evaluate>,
  inputs: readonly unknown[],
  comparable: (result: unknown) => unknown,
  { firstCalls = WARM_UP_CALLS, warmUpMilliseconds = 400, ...options }: Pace = {},
): Record<Name | "original", Times> {
  const expected = inputs.map((input) => comparable(contenders.original(input)));
  function compare(): void {
    for (const [name, call] of Object.entries<Evaluate>(contenders)) {
      const actual = inputs.map((input) => comparable(call(input)));
      assert.deepEqual({ [name]: actual }, { [name]: expected });
    }
  }
  const tasks = mapValues(contenders, (call) => {
    const calls = inputs.map(() => call);
    return (): unknown => passOver(calls, inputs);
  });

  compare();
  const first = mapValues(contenders, (call) =>
    Array.from({ length: firstCalls }, (_, at) =>
      timeCalls(() => call(inputs[at % inputs.length])),
    ),
  );
  for (const task of Object.values(tasks)) warmUp(task, warmUpMilliseconds);
  // Again, since the code that is timed need not be the code that took the first calls.
  compare();
  const hot = measure(tasks, { ...options, operations: inputs.length });
  return mapValues(hot, (samples, name) => ({
    first: [first[name].reduce((sum, time) => sum + time, 0)],
    pause: [first[name].reduce((most, time) => Math.max(most, time), 0)],
    hot: samples,
  }));
}
