/**
 * Times contenders in turns, so that drift in the machine's speed hits all alike. Times are in
 * nanoseconds.
 *
 * mitata and tinybench would not do: they finish one task before they start the next, and sort its
 * samples, so no two times could be paired.
 */
import { mapValues } from "./map-values.ts";
import type { Samples } from "./samples.ts";

type Task = () => unknown;

export interface MeasureOptions {
  readonly rounds?: number;
  /** The least duration of one batch of calls. */
  readonly batchMilliseconds?: number;
  /** How many operations one call of a task makes. The times are for one of them. */
  readonly operations?: number;
}

/** Results go here, so that V8 cannot drop the work. */
export let sink: unknown;

/** One loop serves every contender; a task of a few nanoseconds should hold a loop of its own. */
export function timeCalls(task: Task, calls = 1): number {
  const start = performance.now();
  for (let call = 0; call < calls; call++) sink = task();
  return (performance.now() - start) * 1e6;
}

function processorMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Counts processor time, so that a busy machine warms up as far as a quiet one. */
export function warmUp(task: Task, milliseconds: number): void {
  const end = processorMilliseconds() + milliseconds;
  for (let calls = 1; processorMilliseconds() < end; calls++) timeCalls(task, calls);
}

/** Each timer gives one sample a round. Each round starts with another, so that none is always first. */
export function takeTurns<Name extends string>(
  timers: Record<Name, () => number>,
  rounds: number,
): Record<Name, Samples> {
  const names = Object.keys(timers) as Name[];
  const samples = mapValues(timers, (): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length]!;
      samples[name].push(timers[name]());
    }
  }
  return samples;
}

function callsToFill(task: Task, milliseconds: number): number {
  let calls = 1;
  const isShort = (): boolean => timeCalls(task, calls) < milliseconds * 1e6;
  // Twice in a row, because the first calls are slow until V8 has compiled the task.
  while (isShort() || isShort()) calls *= 2;
  return calls;
}

/** The time of each task in each round, from a batch of calls. */
export function measure<Name extends string>(
  tasks: Record<Name, Task>,
  { rounds = 21, batchMilliseconds = 8, operations = 1 }: MeasureOptions = {},
): Record<Name, Samples> {
  const timers = mapValues(tasks, (task) => {
    const calls = callsToFill(task, batchMilliseconds);
    return () => timeCalls(task, calls) / calls / operations;
  });
  return takeTurns(timers, rounds);
}
