/**
 * The cache has one column per mark. Each iteration of a marked loop is a row of the columns in its
 * body, and the code outside all loops has the single row 0. A row follows from the loop indices
 * alone, so late code that skips or repeats a mark cannot put the reader out of step.
 */

export interface Cache<Input = unknown> {
  readonly input: Input;
  /** For each `early` mark, its value in each row. */
  readonly values: readonly Float64Array[];
  /** For each loop, the rows of its body: those of outer row `r` span `[r]` up to `[r + 1]`. */
  readonly starts: readonly Int32Array[];
}

/** Where a loader puts its results. */
export interface CacheWriter {
  value(column: number, value: number): void;
  /** Gives the count back. */
  loop(column: number, count: number): number;
}

export type Loader<Input> = (input: Input, writer: CacheWriter) => void;

/** A gibibyte in a column of values. */
const MAX_ROWS = 2 ** 27;

interface Column {
  items: Float64Array;
  length: number;
}

function append(column: Column, item: number): void {
  if (column.length === column.items.length) {
    const items = new Float64Array(2 * column.length);
    items.set(column.items);
    column.items = items;
  }
  column.items[column.length++] = item;
}

const createColumns = (count: number, length: number): Column[] =>
  Array.from({ length: count }, () => ({ items: new Float64Array(16), length }));

export function fillCache<Input>(
  loader: Loader<Input>,
  input: Input,
  columns: { readonly values: number; readonly loops: number },
): Cache<Input> {
  const values = createColumns(columns.values, 0);
  const starts = createColumns(columns.loops, 1);
  loader(input, {
    value: (column, value) => append(values[column]!, value),
    loop(column, count) {
      if (!Number.isInteger(count) || count < 0)
        throw new RangeError(`A loop's count must be a whole number, not ${count}`);
      const rows = starts[column]!;
      const end = rows.items[rows.length - 1]! + count;
      if (end > MAX_ROWS) throw new RangeError(`A loop has over ${MAX_ROWS} iterations to cache`);
      append(rows, end);
      return count;
    },
  });
  return {
    input,
    values: values.map(({ items, length }) => items.slice(0, length)),
    starts: starts.map(({ items, length }) => new Int32Array(items.subarray(0, length))),
  };
}
