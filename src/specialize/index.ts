/** `staged-js/specialize`: the partial evaluator. */
export { explain, type Explanation, type Note } from "./explain.ts";
export type { SpecializeOptions } from "./options.ts";
export { specialize } from "./specialize.ts";
export { early, late } from "./stages.ts";
