/**
 * Finds the header under titles, grouping rows and notes. A later row replaces the first on two signs:
 * its names stand over columns of values, and the rows above it have not the shape of the table.
 *
 *     Details,,Values,       half empty
 *     id,item,count,price    names over numbers
 *     1,bolt,40,0.35
 *
 * A good file can show either sign alone, so on one sign the owner is asked.
 */
import { isValue, type Row } from "./survey.ts";

export type Finding = { line: number; remark?: string } | { refusal: string };

const MISSING = /^(n\/?a|nan|null|none|unknown|[-–?.]*)$/i;
const YEAR = /^(19|20)\d\d$/;

const isName = (cell: string): boolean => !MISSING.test(cell) && !isValue(cell);
const extent = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;

const couldBeHeader = ({ cells }: Row): boolean =>
  cells.every((cell) => !cell || isName(cell) || YEAR.test(cell));

/** An empty corner counts, since pandas and R leave the column of row names unnamed. */
function filledCount({ cells }: Row): number {
  const count = cells.filter(Boolean).length;
  return !cells[0] && count === cells.length - 1 ? cells.length : count;
}

const isNoteAbove = (row: Row, header: Row): boolean =>
  filledCount(row) * 2 <= filledCount(header) ||
  row.cells.length < extent(header) ||
  (row.isProse && !header.isProse && row.cells.length !== header.cells.length);

/** For each row, how many columns have their last name in it, and only values below. */
function countLabels(rows: readonly Row[]): number[] {
  const counts = rows.map(() => 0);
  const width = Math.max(...rows.map(extent));
  for (let column = 0; column < width; column++) {
    const cells = rows.map((row) => row.cells[column] ?? "");
    const index = cells.findLastIndex(isName);
    const row = rows[index];
    if (!row) continue;
    const above = cells.slice(0, index).filter((_, at) => !isNoteAbove(rows[at]!, row));
    // A word among numbers is no label, and nor is the last word in a column of words.
    const isAmongValues = above.some(isValue) && !row.followsEmptyRow;
    const valueCount = cells.slice(index).filter(isValue).length;
    if (!isAmongValues && valueCount >= Math.max(1, above.length)) counts[index]!++;
  }
  return counts;
}

/** The index of the row, other than the first, that is most like a header. */
function findRival(rows: readonly Row[], labels: readonly number[]): number | undefined {
  const extents = rows.map(extent);
  const lengths = rows.map(({ cells }) => cells.length);
  const merits = (index: number): number[] => [
    labels[index]!,
    Number(lengths.includes(lengths[index]!, index + 1)),
    filledCount(rows[index]!),
    Number(rows[index]!.followsEmptyRow),
  ];
  const byMerit = (a: number, b: number): number => {
    const others = merits(a);
    return (
      merits(b)
        .map((merit, at) => merit - others[at]!)
        .find(Boolean) ?? 0
    );
  };
  return [...rows.keys()]
    .filter((index) => index === 1 || (index > 1 && index < rows.length - 1))
    .filter((index) => couldBeHeader(rows[index]!))
    .filter((index) => extents.slice(index).every((cells) => cells <= lengths[index]!))
    .sort(byMerit)[0];
}

const ask = (first: Row, likely: Row): Finding => ({
  refusal:
    `Line ${first.line} looks like a title or a note, and line ${likely.line} like the header. ` +
    `Say which is the header: --header-line ${likely.line} or --header-line ${first.line}`,
});

const keep = (first: Row, other: Row): Finding => ({
  line: first.line,
  remark: `Line ${first.line} is taken as the header. If that is line ${other.line}, use --header-line ${other.line}`,
});

/** With no row of names below, the header may still be a row of numbers or dates. */
function judgeAlone(first: Row, rows: readonly Row[]): Finding {
  const fuller = rows.find((row) => filledCount(row) >= filledCount(first) * 2);
  if (!fuller || extent(fuller) > first.cells.length) return { line: first.line };
  return filledCount(first) === 1 && first.cells.length > 2
    ? ask(first, fuller)
    : keep(first, fuller);
}

export function findHeader(rows: readonly Row[]): Finding {
  const first = rows[0]!;
  const labels = countLabels(rows);
  const index = findRival(rows, labels);
  if (index === undefined) return judgeAlone(first, rows);

  const rival = rows[index]!;
  const above = rows.slice(0, index);
  const isNote = (row: Row): boolean => isNoteAbove(row, rival);
  const namesValues = labels[index]! > labels[0]!;
  if (namesValues && above.every(isNote)) {
    const remark = `Line ${rival.line} is taken as the header, and what is above it is skipped. To choose another, use --header-line`;
    return { line: rival.line, remark };
  }
  if (namesValues) return ask(first, rival);
  if (!above.every((row) => isNote(row) || couldBeHeader(row))) return judgeAlone(first, rows);
  if (isNote(first)) return ask(first, rival);

  // In a table of text, a header with a small flaw cannot be told from a note.
  const isSetApart = rows[1]!.followsEmptyRow && !rows[2]?.followsEmptyRow;
  const isOdd =
    isSetApart ||
    filledCount(first) < filledCount(rival) ||
    (first.isProse && !rival.isProse) ||
    rows.slice(1).every(({ cells }) => cells.length < first.cells.length);
  return isOdd && (index === 1 || !labels[0]) ? keep(first, rival) : { line: first.line };
}
