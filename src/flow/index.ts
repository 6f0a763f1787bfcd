/** `staged-js/flow`: staged dataflow analysis, and the checker and optimizer built on it. */
export { optimize } from "./optimize.ts";
