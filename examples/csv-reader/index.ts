/** Three readers that turn a row of cells into a typed record. */
export { inferColumns, type Column, type ColumnType } from "./columns.ts";
export { genericReader, type RowReader, type Value } from "./generic.ts";
export { specializedReader } from "./specialized.ts";
export { stagedReader } from "./staged.ts";
