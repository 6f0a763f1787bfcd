import type { RowReader } from "./index.ts";

const ROUNDS = 15;
const CELLS_PER_ROUND = 200_000;

/**
 * The nanoseconds that each reader takes for a row, at its best. The readers take turns, so that a
 * busy machine slows all alike.
 */
export function timeReaders(readers: readonly RowReader[], rows: readonly string[][]): number[] {
  const count = Math.ceil(CELLS_PER_ROUND / rows[0]!.length);
  // The records are kept for a while, so that V8 cannot skip building them.
  const records = new Array<unknown>(16);
  const best = readers.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [turn, read] of readers.entries()) {
      const start = performance.now();
      for (let index = 0; index < count; index++)
        records[index % records.length] = read(rows[index % rows.length]!);
      best[turn] = Math.min(best[turn]!, ((performance.now() - start) * 1e6) / count);
    }
  }
  return best;
}
