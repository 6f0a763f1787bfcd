/** Times contenders in alternating batches, so that drift in the machine's speed hits all alike. */

export interface MeasureOptions {
  readonly rounds?: number;
  /** The least duration of one batch of calls. */
  readonly batchMilliseconds?: number;
}

/** Results go here, so that V8 cannot drop the work. */
export let sink: unknown;

type Batch = (calls: number) => number;

/** One loop serves every contender; a task of a few nanoseconds should hold a loop of its own. */
const batchOf =
  (task: () => unknown): Batch =>
  (calls) => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) sink = task();
    return performance.now() - start;
  };

function calibrate(batch: Batch, milliseconds: number): number {
  let calls = 1;
  // Twice in a row, because the first calls are slow until V8 has compiled the task.
  while (batch(calls) < milliseconds || batch(calls) < milliseconds) calls *= 2;
  return calls;
}

export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1]!;

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** The median time of one call of each task, in nanoseconds. */
export function measure<Name extends string>(
  tasks: Record<Name, () => unknown>,
  { rounds = 21, batchMilliseconds = 8 }: MeasureOptions = {},
): Record<Name, number> {
  const contenders = Object.entries<() => unknown>(tasks).map(([name, task]) => {
    const batch = batchOf(task);
    return { name, batch, calls: calibrate(batch, batchMilliseconds), times: [] as number[] };
  });
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const { batch, calls, times } = contenders[(round + turn) % contenders.length]!;
      times.push((batch(calls) * 1e6) / calls);
    }
  }
  const medians = contenders.map(({ name, times }) => [name, median(times)]);
  return Object.fromEntries(medians) as Record<Name, number>;
}
