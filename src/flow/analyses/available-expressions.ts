/** Available expressions (Aktemur, section 4.2.2): computed on every path, and not out of date. */
import { asAnalysis } from "../framework/analysis.ts";
import { codec, expressionSets, presentExpressions } from "./expression-sets.ts";

export const availableExpressions = /*#__PURE__*/ asAnalysis({
  .../*#__PURE__*/ expressionSets(true),
  id: 4,
  codec,
  present: presentExpressions,
});
