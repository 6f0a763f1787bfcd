/** Works out each column's name and type. A type is chosen only if it loses nothing in any row. */

export type ColumnType = "string" | "number" | "boolean";

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  /** Whether some row leaves the cell empty or out. Such a cell reads as `null`. */
  readonly hasBlanks: boolean;
}

type Rows = readonly (readonly string[])[];

const BOOLEAN = /^(true|false)$/i;
/** No leading zero or plus sign: those mark postcodes and telephone numbers. */
const DECIMAL = /^-?(0|[1-9]\d*|(?=\.\d))(\.\d+)?(e[+-]?\d+)?$/i;

const significantDigits = (numeral: string): string =>
  numeral.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");

/** A long identifier looks like a number, but would come back with other digits. */
const isNumber = (cell: string): boolean =>
  DECIMAL.test(cell) &&
  Number.isFinite(Number(cell)) &&
  significantDigits(cell) === significantDigits(String(Number(cell)));

const filledCells = (rows: Rows, index: number): string[] =>
  rows.map((row) => row[index] ?? "").filter(Boolean);

function inferType(cells: readonly string[]): ColumnType {
  if (!cells.length) return "string";
  if (cells.every(isNumber)) return "number";
  return cells.every((cell) => BOOLEAN.test(cell)) ? "boolean" : "string";
}

/** The first cell that keeps a column with numbers in it from being read as numbers. */
export function findNonNumber(rows: Rows, index: number): string | undefined {
  const cells = filledCells(rows, index);
  return cells.some(isNumber) ? cells.find((cell) => !isNumber(cell)) : undefined;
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

export function inferColumns(header: readonly string[], rows: Rows): Column[] {
  return distinctNames(header).map((name, index) => {
    const cells = filledCells(rows, index);
    return { name, type: inferType(cells), hasBlanks: cells.length < rows.length };
  });
}
