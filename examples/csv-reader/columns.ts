/** Works out each column's name and type. A type is chosen only if it loses nothing in any row. */
import {
  isDecimalCommaNumber,
  isPlainNumber,
  isThousandsCommaNumber,
  markOf,
  type DecimalMark,
} from "./numbers.ts";

/** The last two are numbers too, written as `1.234,5` and as `1,234.5`. */
export type ColumnType = "string" | "number" | "boolean" | "decimal-comma" | "thousands-comma";

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  /** Whether some row leaves the cell empty or out. Such a cell reads as `null`. */
  readonly hasBlanks: boolean;
}

type Rows = readonly (readonly string[])[];

const BOOLEAN = /^(true|false)$/i;

export const filledCells = (rows: Rows, index: number): string[] =>
  rows.map((row) => row[index] ?? "").filter(Boolean);

function inferType(cells: readonly string[], decimalMark?: DecimalMark): ColumnType {
  if (!cells.length) return "string";
  if (decimalMark === "," && markOf(cells) && cells.every(isDecimalCommaNumber))
    return "decimal-comma";
  if (cells.every(isPlainNumber)) return "number";
  if (decimalMark === "." && cells.every(isThousandsCommaNumber)) return "thousands-comma";
  return cells.every((cell) => BOOLEAN.test(cell)) ? "boolean" : "string";
}

/** Names the nameless columns by position, and numbers the repeats: `id`, `id_2`. */
function distinctNames(header: readonly string[]): string[] {
  const written = new Set(header);
  const taken = new Set<string>();
  return header.map((cell, index) => {
    const stem = cell || `column_${index + 1}`;
    let name = stem;
    for (let count = 2; taken.has(name) || (name !== cell && written.has(name)); count++)
      name = `${stem}_${count}`;
    taken.add(name);
    return name;
  });
}

/** Without a `decimalMark`, a cell with a comma in it is text. */
export function inferColumns(
  header: readonly string[],
  rows: Rows,
  decimalMark?: DecimalMark,
): readonly Column[] {
  const columns = distinctNames(header).map((name, index) => {
    const cells = filledCells(rows, index);
    return { name, type: inferType(cells, decimalMark), hasBlanks: cells.length < rows.length };
  });
  // Frozen columns need no guards in the code that `specialize` writes.
  return Object.freeze(columns.map((column) => Object.freeze(column)));
}
