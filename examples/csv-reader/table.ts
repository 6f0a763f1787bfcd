/** From the bytes of a file to a header and rows of cells. csv-parse does the splitting. */
import { CsvError, parse, type Options } from "csv-parse/sync";

/** A fault in the file, with a message for its owner. */
export class TableError extends Error {}

export interface Table {
  readonly header: string[];
  readonly rows: string[][];
}

export interface TableOptions {
  /** For a file without a byte-order mark. UTF-8 by default. */
  readonly encoding?: string;
  /** The line to start at, counted from 1. */
  readonly headerLine?: number;
}

const DELIMITERS = [",", ";", "\t", "|"];
const BYTE_ORDER_MARKS = { "utf-8": "efbbbf", "utf-16le": "fffe", "utf-16be": "feff" };
/** Excel's way to declare the delimiter. */
const DECLARATION = /^sep=(.)$/i;
const LINE_BREAK = /\r\n?|\n/;
const TITLE_HINT = "To say where the header is, use --header-line";

function decode(bytes: Buffer, fallback: string): string {
  const start = bytes.toString("hex", 0, 3);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => start.startsWith(mark));
  const encoding = marked?.[0] ?? fallback;
  const refuse = (text: string, suspect: string): TableError =>
    new TableError(
      `Line ${text.slice(0, text.indexOf(suspect)).split(LINE_BREAK).length} is not ${encoding} ` +
        "text. Name the file's encoding, as in --encoding windows-1252 or --encoding utf-16le",
    );
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError) throw new TableError(`No encoding is named ${encoding}`);
    throw refuse(new TextDecoder(encoding).decode(bytes), "\ufffd");
  }
  if (text.includes("\0")) throw refuse(text, "\0");
  return text;
}

const SPLITTING: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  skip_records_with_empty_values: true,
  trim: true,
};

/** The delimiter that cuts the header into the most cells. */
function detectDelimiter(text: string, options: Options): string {
  const widths = DELIMITERS.map((delimiter) => {
    try {
      return parse(text, { ...options, delimiter, to: 1 })[0]?.length ?? 0;
    } catch {
      // Quotes that make no sense with this delimiter may do with another.
      return 0;
    }
  });
  return DELIMITERS[widths.indexOf(Math.max(...widths))]!;
}

function split(text: string, options: Options, mayHaveTitle: boolean): Table {
  let header: string[] | undefined;

  function takeRow(cells: string[], { lines }: { lines: number }): string[] | null {
    if (!header) {
      // A spreadsheet pads a title to the width of the table.
      if (mayHaveTitle && cells.length > 2 && !cells.slice(1).some(Boolean))
        throw new TableError(`Line ${lines} looks like a title. ${TITLE_HINT}`);
      header = cells;
      return null;
    }
    if (cells.slice(header.length).some(Boolean)) {
      throw new TableError(
        `Line ${lines} has ${cells.length} cells, but the header has ${header.length}. ` +
          `Put quotes around a cell that contains the delimiter. ${TITLE_HINT}`,
      );
    }
    return cells;
  }

  try {
    const rows = parse(text, { ...options, on_record: takeRow });
    if (header) return { header, rows };
    throw new TableError(`There is no header: the file is empty from line ${options.from_line} on`);
  } catch (error) {
    throw error instanceof CsvError ? new TableError(error.message) : error;
  }
}

export function readTable(
  bytes: Buffer,
  { encoding = "utf-8", headerLine }: TableOptions = {},
): Table {
  const text = decode(bytes, encoding);
  const declared = DECLARATION.exec(text.split(LINE_BREAK, 1)[0]!)?.[1];
  const options = { ...SPLITTING, from_line: Math.max(headerLine ?? 1, declared ? 2 : 1) };
  const delimiter = declared ?? detectDelimiter(text, options);
  return split(text, { ...options, delimiter }, headerLine === undefined);
}
