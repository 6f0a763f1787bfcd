/** A forgiving first look at the top of a file, where notes that are no CSV may precede the table. */
import { parse, type Options } from "csv-parse/sync";

export interface Row {
  /** Where the row starts, counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
  /** Whether it starts with `#`, or has a space after a delimiter, as a sentence does. */
  readonly isProse: boolean;
  readonly followsEmptyRow: boolean;
}

export const SPLITTING: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  skip_records_with_empty_values: true,
  trim: true,
};

const DELIMITERS = [",", ";", "\t", "|"];
const SURVEYED_ROWS = 500;
const MAX_LINES_IN_A_ROW = 100;

/** A number, date, time, amount or boolean, however it is written. */
export const isValue = (cell: string): boolean =>
  /^(true|false)$/i.test(cell) ||
  (/\d/.test(cell) && !/\p{L}/u.test(cell.replace(/\d[eT]|Z$/g, "")));

function firstRecord(text: string, options: Options): string[] | undefined {
  try {
    return parse(text, { ...SPLITTING, ...options, to: 1 })[0] ?? [];
  } catch {
    return undefined;
  }
}

/** A quote takes in further lines only if it is properly closed, so a stray one hides no header. */
function cellsAt(lines: readonly string[], index: number, delimiter: string): string[] {
  const line = lines[index]!;
  const hasOpenQuote = line.split('"').length % 2 === 0;
  const ahead = (): string => lines.slice(index, index + MAX_LINES_IN_A_ROW).join("\n");
  return (
    (hasOpenQuote ? firstRecord(ahead(), { delimiter, relax_quotes: false }) : undefined) ??
    (line.includes('"') ? firstRecord(line, { delimiter }) : undefined) ??
    line.split(delimiter).map((cell) => cell.trim())
  );
}

function topRows(lines: readonly string[], delimiter: string): Row[] {
  const rows: Row[] = [];
  let followsEmptyRow = false;
  for (let index = 0; index < lines.length && rows.length < SURVEYED_ROWS;) {
    const cells = cellsAt(lines, index, delimiter);
    const unquoted = lines[index]!.replace(/".*?"/g, "");
    const isProse = unquoted.startsWith("#") || unquoted.includes(`${delimiter} `);
    const isEmpty = !cells.some(Boolean);
    if (!isEmpty) rows.push({ line: index + 1, cells, isProse, followsEmptyRow });
    followsEmptyRow = isEmpty;
    index += cells.join("").split("\n").length;
  }
  return rows;
}

/** How many rows the delimiter splits without a break, from a possible header down. */
function tableLength(rows: readonly Row[], start: number, delimiter: string): number {
  const areSplit = rows.slice(start).map(({ cells }) => cells.length > 1);
  const run = rows.slice(start, start + [...areSplit, false].indexOf(false));
  // Sentences have commas too, and may outnumber the rows of the table below them.
  const mayBeNotes = delimiter === "," && areSplit.includes(false);
  const length = run.filter(({ isProse }) => !(mayBeNotes && isProse)).length;
  if (start === 0) return length;
  // Decimal commas split rows too, but those rows are no header.
  if (delimiter === "," && /\d,\d/.test(rows[start]!.cells.join(","))) return 0;
  // A semicolon in one cell of a single column starts no table.
  const splitCount = areSplit.filter(Boolean).length;
  const startsTable = splitCount * 2 > areSplit.length && (splitCount > 1 || start === 1);
  return startsTable ? length : 0;
}

/** The delimiter that makes the longest table, or else the widest, and the first rows under it. */
export function survey(
  lines: readonly string[],
  declared: string | undefined,
  startsWithHeader: boolean,
): { delimiter: string; rows: Row[] } {
  const readings = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    const rows = topRows(lines, delimiter);
    const lengths = (startsWithHeader ? [0] : [...rows.keys()]).map((start) =>
      tableLength(rows, start, delimiter),
    );
    const length = Math.max(0, ...lengths);
    const width = length && rows[lengths.indexOf(length)]!.cells.length;
    // Of two that split alike, the comma is the one that names and numbers contain.
    const isDoubtful = delimiter === "," && length > 0;
    return { delimiter, rows, length, width, doubt: Number(isDoubtful) };
  });
  return readings.toSorted(
    (a, b) => b.length - a.length || b.width - a.width || a.doubt - b.doubt,
  )[0]!;
}
