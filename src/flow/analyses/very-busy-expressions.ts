/** Very busy expressions (Aktemur, section 4.3.2): every path computes them before they change. */
import { asAnalysis } from "../framework/analysis.ts";
import { expressionSets } from "./expression-sets.ts";

export const veryBusyExpressions = /*#__PURE__*/ asAnalysis({
  ...expressionSets,
  id: 5,
  isBackward: true,
});
