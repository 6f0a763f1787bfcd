/** `staged-js/flow`: staged dataflow analysis, and the checker and optimizer built on it. */
export { availableExpressions } from "./analyses/available-expressions.ts";
export { constants } from "./analyses/constants.ts";
export { definitionsByVariable } from "./analyses/definitions-by-variable.ts";
export { liveVariables } from "./analyses/live-variables.ts";
export { loopInvariants } from "./analyses/loop-invariants.ts";
export { primitiveTypes } from "./analyses/primitive-types.ts";
export { reachingDefinitions } from "./analyses/reaching-definitions.ts";
export { uninitializedVariables } from "./analyses/uninitialized-variables.ts";
export { veryBusyExpressions } from "./analyses/very-busy-expressions.ts";
export { analyze, type Results } from "./analyze.ts";
export { check, type Finding } from "./check.ts";
export type { Analysis } from "./framework/analysis.ts";
export type { Assignment, Statement } from "./framework/legend.ts";
export { optimize } from "./optimize.ts";
