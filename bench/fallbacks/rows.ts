/** A reader of binary rows into objects, as in a database driver. */
import { $, bracket, type Code } from "staged-js";
import { INPUTS, parsed, type Workload } from "./workload.ts";
import { times } from "../times.ts";

const TYPES = ["uint8", "int16", "int32", "float64"] as const;
const COLUMNS = 12;
const WIDTH = 8;

interface Column {
  readonly name: string;
  readonly type: (typeof TYPES)[number];
  readonly offset: number;
}

function readRow(columns: readonly Column[], view: DataView): object {
  const row: Record<string, number> = {};
  for (let index = 0; index < columns.length; index++) {
    const { name, type, offset } = columns[index]!;
    switch (type) {
      case "uint8":
        row[name] = view.getUint8(offset);
        break;
      case "int16":
        row[name] = view.getInt16(offset, true);
        break;
      case "int32":
        row[name] = view.getInt32(offset, true);
        break;
      case "float64":
        row[name] = view.getFloat64(offset, true);
    }
  }
  return row;
}

function readCell(view: Code<DataView>, { type, offset }: Column): Code<number> {
  switch (type) {
    case "uint8":
      return bracket($(view).getUint8(offset));
    case "int16":
      return bracket($(view).getInt16(offset, true));
    case "int32":
      return bracket($(view).getInt32(offset, true));
    case "float64":
      return bracket($(view).getFloat64(offset, true));
  }
}

export const rows: Workload<Column[], DataView> = {
  name: "binary rows",
  sample: (index, random) => [
    parsed(
      times(COLUMNS, (at) => ({
        name: `column${at}_${index}`,
        type: TYPES[random(TYPES.length)]!,
        offset: at * WIDTH,
      })),
    ),
    times(
      INPUTS,
      () => new DataView(Uint8Array.from(times(COLUMNS * WIDTH, () => random(64))).buffer),
    ),
  ],
  plain: (columns) => (view) => readRow(columns, view),
  staged: (columns) =>
    bracket((view: DataView) =>
      $(
        Object.fromEntries(columns.map((column) => [column.name, readCell(bracket(view), column)])),
      ),
    ),
};
