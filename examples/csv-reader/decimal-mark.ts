/** Decides whether a file writes its numbers with a decimal comma. */
import { filledCells } from "./columns.ts";
import { isPlainNumber, markOf, type DecimalMark } from "./numbers.ts";

export function chooseDecimalMark(
  header: readonly string[],
  rows: readonly string[][],
  delimiter: string,
): { decimalMark?: DecimalMark; remark?: string } {
  // Where commas split the cells, a quoted "1,5" is as likely a list as a number.
  if (delimiter === ",") return {};

  const columns = header.map((_, index) => filledCells(rows, index));
  const marks = columns.map(markOf);
  const isContradicted = marks.includes(".") && marks.includes("ambiguous");
  if (marks.includes(",") && !isContradicted) return { decimalMark: "," };
  if (marks.includes(".") && !marks.includes(",")) return {};

  const doubtful = columns
    .find((cells, index) => marks[index] === "ambiguous" && cells.every(isPlainNumber))
    ?.find((cell) => cell.includes("."));
  if (!doubtful) return {};
  return {
    remark: `${doubtful} is read with a decimal point. If the point marks thousands, use --decimal-mark comma`,
  };
}
