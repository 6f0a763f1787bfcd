/** npm run demo [-- FILE] */
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { getSystemErrorMap, inspect, parseArgs } from "node:util";
import { run, show } from "staged-js";
import { genericReader, inferColumns, specializedReader, stagedReader } from "./index.ts";
import { remarksOnColumns } from "./remarks.ts";
import { readTable, TableError, type Table, type TableOptions } from "./table.ts";
import { timeReaders } from "./timing.ts";

const USAGE =
  "Usage: npm run demo -- [FILE] [--encoding NAME] [--header-line NUMBER] [--decimal-mark comma|point]";
const SHOWN_LINES = 24;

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
        "decimal-mark": { type: "string" },
        help: { type: "boolean", short: "h" },
      },
    });
    if (values.help) exit(0, USAGE);
    if (positionals.length > 1) throw new Error("Give one file at a time");
    const { encoding, "header-line": line, "decimal-mark": mark } = values;
    if (line !== undefined && !/^[1-9]\d{0,8}$/.test(line))
      throw new Error("--header-line takes a line number, counted from 1");
    if (mark !== undefined && mark !== "comma" && mark !== "point")
      throw new Error("--decimal-mark takes comma or point");
    return [
      positionals[0] ?? join(import.meta.dirname, "orders.csv"),
      {
        encoding,
        headerLine: line ? Number(line) : undefined,
        decimalMark: mark && (mark === "comma" ? "," : "."),
      },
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

function printSection(title: string, text: string): void {
  const lines = text.split("\n");
  const hidden = lines.splice(SHOWN_LINES).length;
  if (hidden) lines.push(`… and ${hidden} more`);
  console.log(`${title}:\n\n${lines.map((line) => `  ${line}`).join("\n")}\n`);
}

const { header, rows, decimalMark, remarks = [] } = load(...readArguments());
const columns = inferColumns(header, rows, decimalMark);
const staged = stagedReader(columns);
const specialized = specializedReader(columns);

printSection("The reader for this file's header, staged by hand (staged.ts)", show(staged));
printSection("The plain reader (generic.ts), passed through specialize", show(specialized));

const readers = {
  plain: genericReader(columns),
  staged: run(staged),
  specialized: run(specialized),
};
if (rows[0]) printSection(`Row 1 of ${rows.length}`, inspect(readers.staged(rows[0])));

const notes = [...remarks, ...remarksOnColumns(columns, rows)];
if (notes.length) printSection("Notes", notes.join("\n"));

if (rows.length) {
  const times = timeReaders(Object.values(readers), rows);
  const lines = Object.keys(readers).map((name, index) => {
    const time = times[index]!;
    const speedUp = index ? `  ${(times[0]! / time).toFixed(1)}× as fast` : "";
    return `${name.padEnd(11)} ${time.toFixed(0).padStart(6)} ns${speedUp}`;
  });
  printSection("Time for a row, not counting the splitting", lines.join("\n"));
} else console.log("The file has a header but no rows, so there is nothing to time.");
