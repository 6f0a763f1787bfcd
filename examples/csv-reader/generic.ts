/** The plain reader. The directive lets `specialize` see into it, and changes nothing else. */
"use specialize";

import type { Column, ColumnType } from "./columns.ts";
import { fromDecimalComma, fromThousandsComma } from "./numbers.ts";

export type Value = string | number | boolean | null;
export type RowReader = (cells: readonly string[]) => Record<string, Value>;

// What is frozen cannot change, so `specialize` need not guard it.
const converters = Object.freeze<Record<ColumnType, (cell: string) => Value>>({
  string: (cell) => cell,
  number: (cell) => Number(cell),
  boolean: (cell) => cell[0] === "t" || cell[0] === "T",
  "decimal-comma": (cell) => Number(fromDecimalComma(cell)),
  "thousands-comma": (cell) => Number(fromThousandsComma(cell)),
});

/** Consults the columns again for every row. */
export function genericReader(columns: readonly Column[]): RowReader {
  // A copy of this has every name as an own property, so that storing to "__proto__" is safe.
  const blank = Object.freeze(Object.fromEntries(columns.map(({ name }) => [name, null])));
  return (cells) => {
    const record: Record<string, Value> = { ...blank };
    for (let index = 0; index < columns.length; index++) {
      const { name, type } = columns[index]!;
      const cell = cells[index];
      if (cell) record[name] = converters[type](cell);
    }
    return record;
  };
}
