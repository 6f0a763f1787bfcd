/**
 * Runs a chunked scan on worker threads, over shared memory.
 *
 * A free thread finishes a chunk if the accumulator before it is known. Otherwise it works out a later
 * chunk's total, which is extra work. So one thread does no extra work, and more do what they must.
 */
import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import type { ChunkedScan } from "./chunked.ts";

interface TypedArray {
  readonly buffer: ArrayBufferLike;
  readonly length: number;
  subarray(from: number, to: number): TypedArray;
}

/** Arrays of one length, for input and output. A chunk has a part of each. */
type Columns<C> = { readonly [Name in keyof C]: TypedArray };

export interface Threads<C, T, R> {
  /** The result, and the last accumulator. */
  scan(columns: C): Promise<[R, T]>;
  close(): Promise<void>;
}

/** If totals cost what finishing does, n threads take n + 1 chunks in two rounds. More rounds even out the load. */
export const chunksFor = (threads: number): number => 6 * (threads + 1);

function cut<C extends Columns<C>>(columns: C, count: number): C[] {
  const entries = Object.entries<TypedArray>(columns);
  const length = entries[0]?.[1].length ?? 0;
  for (const [name, array] of entries) {
    // A worker would get a copy, and what it wrote there would be lost.
    if (!(array.buffer instanceof SharedArrayBuffer))
      throw new TypeError(`\`${name}\` is not on a SharedArrayBuffer`);
    if (array.length !== length)
      throw new RangeError(`\`${name}\` has ${array.length} items, and not ${length}`);
  }
  const start = (chunk: number): number => Math.floor((chunk * length) / count);
  return Array.from(
    { length: count },
    (_, at) =>
      Object.fromEntries(
        entries.map(([name, array]) => [name, array.subarray(start(at), start(at + 1))]),
      ) as C,
  );
}

/** Functions cannot be sent to a thread, so each imports the `module`, whose default export is the scan. */
export async function startThreads<C extends Columns<C>, T, R>(
  module: URL,
  threads = availableParallelism(),
): Promise<Threads<C, T, R>> {
  if (!Number.isInteger(threads) || threads < 1)
    throw new RangeError(`There cannot be ${threads} threads`);
  const { unit, combine, join }: ChunkedScan<C, T, R> = (await import(module.href)).default;
  const filename = new URL("worker.ts", import.meta.url).href;
  const pool = new Piscina({
    filename,
    workerData: module.href,
    minThreads: threads,
    maxThreads: threads,
  });

  async function scan(columns: C): Promise<[R, T]> {
    const chunks = cut(columns, chunksFor(threads));
    const [befores, totals, results] = [[unit()], [] as T[], [] as R[]];
    let [toFinish, toTotal] = [0, 0];

    async function finish(at: number): Promise<void> {
      const [result, after] = await pool.run([chunks[at], befores[at]], { name: "finish" });
      results[at] = result;
      if (befores.length === at + 1) befores.push(after);
    }

    async function total(at: number): Promise<void> {
      totals[at] = await pool.run(chunks[at], { name: "total" });
    }

    function next(): Promise<void> | undefined {
      for (let at; (at = befores.length - 1) in totals;)
        befores.push(combine(befores[at]!, totals[at]!));
      if (toFinish < Math.min(befores.length, chunks.length)) return finish(toFinish++);
      toTotal = Math.max(toTotal, toFinish);
      return toTotal < chunks.length - 1 ? total(toTotal++) : undefined;
    }

    const running = new Set<Promise<unknown>>();
    try {
      for (;;) {
        const task: Promise<unknown> | undefined =
          running.size < threads ? next()?.then(() => running.delete(task!)) : undefined;
        if (task) running.add(task);
        else if (running.size) await Promise.race(running);
        else return [join(results), befores.at(-1)!];
      }
    } finally {
      // After an error, no thread may go on writing to the caller's arrays.
      await Promise.allSettled(running);
    }
  }

  return { scan, close: () => pool.destroy() };
}
