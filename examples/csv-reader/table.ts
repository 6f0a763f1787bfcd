/** From the bytes of a file to a header and rows of cells. csv-parse does the splitting. */
import { CsvError, parse } from "csv-parse/sync";
import { decode } from "../../src/host/decode.ts";
import { chooseDecimalMark } from "./decimal-mark.ts";
import { findHeader } from "./header.ts";
import type { DecimalMark } from "./numbers.ts";
import { SPLITTING, survey } from "./survey.ts";

/** A fault in the file, with a message for its owner. */
export class TableError extends Error {}

export interface Table {
  readonly header: string[];
  readonly rows: string[][];
  /** For `inferColumns`, if it was given or the cells show it. */
  readonly decimalMark?: DecimalMark;
  /** What was skipped or assumed, if anything, for the file's owner. */
  readonly remarks?: string[];
}

export interface TableOptions {
  /** For a file without a byte-order mark. UTF-8 by default. */
  readonly encoding?: string;
  /** The line to start at, counted from 1. */
  readonly headerLine?: number;
  readonly decimalMark?: DecimalMark;
}

/** Excel's way to declare the delimiter. */
const DECLARATION = /^sep=(.)$/i;
const LINE_BREAK = /\r\n?|\n/;
const HEADER_HINT = "To say where the header is, use --header-line";

function textOf(bytes: Buffer, encoding: string): string {
  const refuse = (text: string, suspect: string): TableError =>
    new TableError(
      `Line ${text.slice(0, text.indexOf(suspect)).split(LINE_BREAK).length} is not ${encoding} ` +
        "text. Name the file's encoding, as in --encoding windows-1252 or --encoding utf-16le",
    );
  let text: string;
  try {
    text = decode(bytes, { encoding, fatal: true });
  } catch (error) {
    if (error instanceof RangeError) throw new TableError(`No encoding is named ${encoding}`);
    throw refuse(decode(bytes, { encoding, fatal: false }), "\ufffd");
  }
  if (text.includes("\0")) throw refuse(text, "\0");
  return text;
}

/** Empties the lines above `line`. Skipping them in csv-parse would still heed their quotes. */
function startAt(text: string, line: number): string {
  const breaks = new RegExp(LINE_BREAK, "g");
  for (let skipped = 1; skipped < line; skipped++) if (!breaks.test(text)) return "";
  return "\n".repeat(line - 1) + text.slice(breaks.lastIndex);
}

function split(text: string, delimiter: string, headerLine: number): Table {
  let header: string[] | undefined;

  function takeRow(cells: string[], { lines }: { lines: number }): string[] | null {
    if (!header) {
      header = cells;
      return null;
    }
    if (cells.slice(header.length).some(Boolean)) {
      throw new TableError(
        `Line ${lines} has ${cells.length} cells, but the header has ${header.length}. ` +
          `Put quotes around a cell that contains the delimiter. ${HEADER_HINT}`,
      );
    }
    return cells;
  }

  try {
    const rows = parse(startAt(text, headerLine), { ...SPLITTING, delimiter, on_record: takeRow });
    if (header) return { header, rows };
    throw new TableError(`There is no header: the file is empty from line ${headerLine} on`);
  } catch (error) {
    throw error instanceof CsvError ? new TableError(`${error.message}. ${HEADER_HINT}`) : error;
  }
}

export function readTable(bytes: Buffer, options: TableOptions = {}): Table {
  const text = textOf(bytes, options.encoding ?? "utf-8");
  const declared = DECLARATION.exec(text.split(LINE_BREAK, 1)[0]!)?.[1];
  const start = Math.max(options.headerLine ?? 1, declared ? 2 : 1);
  const startsWithHeader = options.headerLine !== undefined;
  const lines = startAt(text, start).split(LINE_BREAK);
  const { delimiter, rows: top } = survey(lines, declared, startsWithHeader);

  const found = startsWithHeader || !top.length ? { line: start } : findHeader(top);
  if ("refusal" in found) throw new TableError(found.refusal);
  const { header, rows } = split(text, delimiter, found.line);

  const chosen = options.decimalMark
    ? { decimalMark: options.decimalMark }
    : chooseDecimalMark(header, rows, delimiter);
  const remarks = [found.remark, chosen.remark].filter((remark) => remark !== undefined);
  return {
    header,
    rows,
    ...(chosen.decimalMark && { decimalMark: chosen.decimalMark }),
    ...(remarks.length > 0 && { remarks }),
  };
}
