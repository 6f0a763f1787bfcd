/** The reader of generic.ts, staged by `specialize`. */
import { bracket, type Code } from "staged-js";
import { specialize } from "staged-js/specialize";
import type { Column } from "./columns.ts";
import { genericReader, type RowReader } from "./generic.ts";

export function specializedReader(columns: readonly Column[]): Code<RowReader> {
  const read = genericReader(columns);
  return specialize(bracket((cells: readonly string[]) => read(cells)));
}
