/** Specializing at build time, for code that is linked to the program's data when it first runs. */
export { globalsOf, isFor, toLinked, writtenFor } from "./linked.ts";
export { specializeAhead, unspecialized } from "./specialize-ahead.ts";
export { spell } from "./spelling.ts";
export type { Ahead, Outer, Request, World, Written } from "./types.ts";
