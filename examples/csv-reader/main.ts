/** npm run demo [-- FILE] */
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { getSystemErrorMap, parseArgs } from "node:util";
import { run, show } from "staged-js";
import { findNonNumber } from "./columns.ts";
import { genericReader, inferColumns, stagedReader } from "./index.ts";
import { readTable, TableError, type Table, type TableOptions } from "./table.ts";
import { timeReaders } from "./timing.ts";

const USAGE = "Usage: npm run demo -- [FILE] [--encoding NAME] [--header-line NUMBER]";
const SHOWN_ROWS = 3;

function exit(status: number, message: string): never {
  (status ? console.error : console.log)(message);
  process.exit(status);
}

function readArguments(): [file: string, options: TableOptions] {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: {
        encoding: { type: "string" },
        "header-line": { type: "string" },
        help: { type: "boolean", short: "h" },
      },
    });
    if (values.help) exit(0, USAGE);
    if (positionals.length > 1) throw new Error("Give one file at a time");
    const { encoding, "header-line": line } = values;
    if (line !== undefined && !/^[1-9]\d{0,8}$/.test(line))
      throw new Error("--header-line takes a line number, counted from 1");
    return [
      positionals[0] ?? join(import.meta.dirname, "orders.csv"),
      { encoding, headerLine: line ? Number(line) : undefined },
    ];
  } catch (error) {
    return exit(2, `${(error as Error).message}\n${USAGE}`);
  }
}

function load(file: string, options: TableOptions): Table {
  try {
    // npm runs scripts in the package's folder, and keeps the user's in INIT_CWD.
    return readTable(readFileSync(resolve(process.env.INIT_CWD ?? "", file)), options);
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    if (!errno && !(error instanceof TableError)) throw error;
    return exit(1, `${file}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
  }
}

const { header, rows } = load(...readArguments());
const columns = inferColumns(header, rows);
const code = stagedReader(columns);
const read = run(code);

console.log(`The reader, specialized to this file's header:\n\n${show(code)}\n`);
if (rows.length) {
  console.log(`The first ${Math.min(SHOWN_ROWS, rows.length)} of ${rows.length} rows:\n`);
  for (const row of rows.slice(0, SHOWN_ROWS)) console.log(read(row));
  for (const [index, { name }] of columns.entries()) {
    const cell = findNonNumber(rows, index);
    if (cell) console.log("The column %j stays text, because of the cell %j.", name, cell);
  }

  const [generic = NaN, staged = NaN] = timeReaders([genericReader(columns), read], rows);
  console.log(`\nGeneric reader: ${generic.toFixed(0)} ns per row, not counting the splitting`);
  console.log(`Staged reader:  ${staged.toFixed(0)} ns per row`);
  console.log(`Speed-up:       ${(generic / staged).toFixed(1)}×`);
} else console.log("The file has a header but no rows, so there is nothing to time.");
