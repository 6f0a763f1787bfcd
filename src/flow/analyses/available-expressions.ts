/** Available expressions (Aktemur, section 4.2.2): computed on every path, and not out of date. */
import { asAnalysis } from "../framework/analysis.ts";
import { expressionSets } from "./expression-sets.ts";

export const availableExpressions = /*#__PURE__*/ asAnalysis({ ...expressionSets, id: 4 });
