/** `staged-js/link`: what code that was specialized at build time imports. It is not for use by hand. */
export {
  changeStrictly,
  constructorOf,
  settle,
  skipItems,
  toArguments,
} from "../evaluate/rebuilders.ts";
export { toGenerator } from "../exits/generators.ts";
export * from "../hosted/hints.ts";
export * from "../residual/comparisons.ts";
export { Cell, hasPrivate, readPrivate, UNSET, writePrivate } from "../source/cells.ts";
export { Gate } from "./gate.ts";
export * from "./probes.ts";
