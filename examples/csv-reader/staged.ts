/** The reader of generic.ts, staged by hand. */
import { $, bracket, type Code } from "staged-js";
import type { Column, ColumnType } from "./columns.ts";
import type { RowReader, Value } from "./generic.ts";
import { fromDecimalComma, fromThousandsComma } from "./numbers.ts";

const stagedConverters: Record<ColumnType, (cell: Code<string>) => Code<Value>> = {
  string: (cell) => cell,
  number: (cell) => bracket(Number($(cell))),
  boolean: (cell) => bracket($(cell)[0] === "t" || $(cell)[0] === "T"),
  "decimal-comma": (cell) => bracket(Number(fromDecimalComma($(cell)))),
  "thousands-comma": (cell) => bracket(Number(fromThousandsComma($(cell)))),
};

function field({ type, hasBlanks }: Column, cell: Code<string>): Code<Value> {
  const value = stagedConverters[type](cell);
  return hasBlanks ? bracket($(cell) ? $(value) : null) : value;
}

/** Consults the columns once, and leaves a single object literal. */
export function stagedReader(columns: readonly Column[]): Code<RowReader> {
  const fields = (cells: Code<readonly string[]>): Record<string, Code<Value>> =>
    Object.fromEntries(
      columns.map((column, index) => [column.name, field(column, bracket($(cells)[index]!))]),
    );
  return bracket((cells: readonly string[]) => $(fields(bracket(cells))));
}
