/**
 * The late half of a kernel. Where the row is known during generation, cached values are literals
 * and loops can be unrolled; inside a loop that is kept, they are reads from the cache.
 */
import { $, bracket, hoist, lift, type Block, type Code } from "staged-js";
import type { Cache } from "./cache.ts";
import { block, repeat, runPass, type Kernel, type Pass } from "./marks.ts";
import { follow, type Loop, type LoopBody, type Outline } from "./outline.ts";

interface Columns {
  values(column: number): Code<Float64Array>;
  starts(column: number): Code<Int32Array>;
  /** The loop's count, if it is known to be the same in every row. */
  fixedCount(column: number): number | undefined;
}

const reading = (columns: Columns, outline: Outline, row: Code<number>): Pass =>
  follow(
    outline,
    (column) => bracket($(columns.values(column))[$(row)]!),
    (loop, body) => {
      const count = columns.fixedCount(loop.column);
      if (count !== undefined)
        return keep(columns, loop, body, bracket($(row) * count), lift(count));
      const starts = columns.starts(loop.column);
      return bracket.block(() => {
        const first = $(starts)[$(row)]!;
        $(keep(columns, loop, body, bracket(first), bracket($(starts)[$(row) + 1]! - first)));
      });
    },
  );

const keep = (
  columns: Columns,
  loop: Loop,
  body: LoopBody,
  first: Code<number>,
  count: Code<number>,
): Block =>
  repeat(count, (index) => body(index, reading(columns, loop.body, bracket($(first) + $(index)))));

/** The reader serves every input: it takes a cache, and gives the function for it. */
export function deriveReader<Input, F>(
  kernel: Kernel<Input, F>,
  outline: Outline,
): Code<(cache: Cache<Input>) => F> {
  const read = (cache: Code<Cache<Input>>): Code<F> => {
    const columns: Columns = {
      values: (column) => hoist(bracket($(cache).values[column]!)),
      starts: (column) => hoist(bracket($(cache).starts[column]!)),
      fixedCount: () => undefined,
    };
    return runPass(kernel, hoist(bracket($(cache).input)), reading(columns, outline, lift(0)));
  };
  return bracket((cache: Cache<Input>) => $(read(bracket(cache))));
}

const persist = <T>(value: T): Code<T> => bracket(value);

/** The function for one cache, with the given loops unrolled. */
export function deriveProgram<Input, F>(
  kernel: Kernel<Input, F>,
  outline: Outline,
  { input, values, starts }: Cache<Input>,
  unrolled: ReadonlySet<Loop>,
): Code<F> {
  const fixedCounts = starts.map((rows) =>
    rows.every((start, row) => start === row * rows[1]!) ? rows[1] : undefined,
  );
  const columns: Columns = {
    values: (column) => persist(values[column]!),
    starts: (column) => persist(starts[column]!),
    fixedCount: (column) => fixedCounts[column],
  };
  const knowing = (outline: Outline, row: number): Pass =>
    follow(
      outline,
      (column) => lift(values[column]![row]!),
      (loop, body) => {
        const first = starts[loop.column]![row]!;
        const length = starts[loop.column]![row + 1]! - first;
        if (length > 1 && !unrolled.has(loop))
          return keep(columns, loop, body, lift(first), lift(length));
        return block(
          Array.from({ length }, (_, index) =>
            body(lift(index), knowing(loop.body, first + index)),
          ),
        );
      },
    );
  return runPass(kernel, persist(input), knowing(outline, 0));
}
