/** Tells the file's owner of each column whose type might surprise them. */
import { filledCells, type Column } from "./columns.ts";
import { fromDecimalComma, isAnyNumber, isPlainNumber, markOf } from "./numbers.ts";

const REMEDIES = {
  ",": "If that has a decimal comma, use --decimal-mark comma",
  ".": "If its commas mark thousands, use --decimal-mark point",
  ambiguous: "To read it as a number, use --decimal-mark comma or --decimal-mark point",
};

/** The first cell that keeps a column with numbers in it from being read as numbers. */
function findNonNumber(cells: readonly string[]): string | undefined {
  if (!cells.some(isAnyNumber)) return undefined;
  return cells.find((cell) => !isAnyNumber(cell)) ?? cells.find((cell) => !isPlainNumber(cell));
}

function remarkOn(
  { name, type }: Column,
  rows: readonly string[][],
  index: number,
): string | undefined {
  const subject = `The column ${JSON.stringify(name)}`;
  const cells = filledCells(rows, index);
  if (type === "decimal-comma") {
    const cell = cells.find((cell) => fromDecimalComma(cell) !== cell)!;
    return `${subject} is read with a decimal comma: ${cell} is ${Number(fromDecimalComma(cell))}.`;
  }
  const cell = type === "string" && findNonNumber(cells);
  if (!cell) return undefined;
  const mark = markOf(cells);
  const remedy = mark ? ` ${REMEDIES[mark]}` : "";
  return `${subject} stays text, because of the cell ${JSON.stringify(cell)}.${remedy}`;
}

export const remarksOnColumns = (columns: readonly Column[], rows: readonly string[][]): string[] =>
  columns.flatMap((column, index) => remarkOn(column, rows, index) ?? []);
