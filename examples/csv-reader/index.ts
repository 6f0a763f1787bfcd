/** Two readers that turn a row of cells into a typed record: a generic one, and a staged one. */
import { $, bracket, type Code } from "staged-js";
import type { Column, ColumnType } from "./columns.ts";

export { inferColumns, type Column, type ColumnType } from "./columns.ts";

export type Value = string | number | boolean | null;
export type RowReader = (cells: readonly string[]) => Record<string, Value>;

const converters: Record<ColumnType, (cell: string) => Value> = {
  string: (cell) => cell,
  number: (cell) => Number(cell),
  boolean: (cell) => cell[0] === "t" || cell[0] === "T",
};

/** Consults the columns again for every row. */
export function genericReader(columns: readonly Column[]): RowReader {
  // A copy of this has every name as an own property, so that storing to "__proto__" is safe.
  const blank = Object.fromEntries(columns.map(({ name }) => [name, null]));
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

const stagedConverters: Record<ColumnType, (cell: Code<string>) => Code<Value>> = {
  string: (cell) => cell,
  number: (cell) => bracket(Number($(cell))),
  boolean: (cell) => bracket($(cell)[0] === "t" || $(cell)[0] === "T"),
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
