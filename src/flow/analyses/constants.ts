/** Constant propagation (Aktemur, section 4.2.4): the variables that hold one known primitive. */
import { asAnalysis } from "../framework/analysis.ts";
import type { Primitive } from "../../tree/nodes.ts";
import type { Fact } from "../values/facts.ts";
import { propagation } from "../values/propagation.ts";
import type { Value } from "../values/terms.ts";

export const constants = /*#__PURE__*/ asAnalysis<Value, Record<string, Primitive>>({
  .../*#__PURE__*/ propagation("constants"),
  id: 7,
  present: ({ keys, values }, { nameOf }) =>
    Object.fromEntries(
      (values as Fact[]).flatMap(({ isConstant, value }, at) =>
        isConstant ? [[nameOf(keys[at]!), value]] : [],
      ),
    ),
});
