/** Type-scoped advice, woven during generation. */
export { around, atTypes, cflowbelow, define } from "./language.ts";
export type { Advice, Instance, JoinPoint, Pointcut, Weaver } from "./language.ts";
export { any, boolean, character, list, number, string, type, type Type } from "./types.ts";
export { weave } from "./weave.ts";
