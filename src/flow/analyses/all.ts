/** Every analysis that has summaries, in the order of their `id`. */
import type { Definition } from "../framework/analysis.ts";
import { availableExpressions } from "./available-expressions.ts";
import { constants } from "./constants.ts";
import { definitionsByVariable } from "./definitions-by-variable.ts";
import { liveVariables } from "./live-variables.ts";
import { loopInvariants } from "./loop-invariants.ts";
import { primitiveTypes } from "./primitive-types.ts";
import { reachingDefinitions } from "./reaching-definitions.ts";
import { uninitializedVariables } from "./uninitialized-variables.ts";
import { veryBusyExpressions } from "./very-busy-expressions.ts";

export const ANALYSES = [
  uninitializedVariables,
  liveVariables,
  reachingDefinitions,
  definitionsByVariable,
  availableExpressions,
  veryBusyExpressions,
  loopInvariants,
  constants,
  primitiveTypes,
] as Definition<unknown, unknown>[];
