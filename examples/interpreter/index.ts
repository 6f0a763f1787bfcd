export { parse } from "./parse.ts";
export { interpret } from "./plain.ts";
export { samples } from "./samples.ts";
export { stage, stageFunction, type Functions } from "./staged.ts";
export { definitionOf } from "./syntax.ts";
export type { Definition, Expression, NumberFunction, Program } from "./syntax.ts";
