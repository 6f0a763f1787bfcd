/** `staged-js/specialize`: the partial evaluator. */
export type { SpecializeOptions } from "./options.ts";
export { explain, type Explanation } from "./report/explain.ts";
export type { Note } from "./residual/form.ts";
export { specialize } from "./specialize.ts";
export { early, late } from "./stages.ts";
