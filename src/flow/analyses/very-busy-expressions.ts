/** Very busy expressions (Aktemur, section 4.3.2): every path computes them before they change. */
import { asAnalysis } from "../framework/analysis.ts";
import { codec, expressionSets, presentExpressions, type Entry } from "./expression-sets.ts";

export const veryBusyExpressions = /*#__PURE__*/ asAnalysis<Entry, string[]>({
  .../*#__PURE__*/ expressionSets(false),
  id: 5,
  codec,
  isBackward: true,
  present: (entries, legend) => presentExpressions(entries, legend).expressions,
});
