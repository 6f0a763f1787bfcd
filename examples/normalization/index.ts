/** Conversions between functions on code and code of functions. */
export { once, sequence } from "./sequence.ts";
export { arrow, base, pair, reflect, reify, type Type } from "./types.ts";
export { untyped, type Term } from "./untyped.ts";
