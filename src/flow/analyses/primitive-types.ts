/** Primitive types, in place of the paper's type checking: the type of each variable that is assigned. */
import { asAnalysis } from "../framework/analysis.ts";
import type { Fact, PrimitiveType } from "../values/facts.ts";
import { propagation } from "../values/propagation.ts";
import type { Value } from "../values/terms.ts";

export const primitiveTypes = /*#__PURE__*/ asAnalysis<Value, Record<string, PrimitiveType>>({
  .../*#__PURE__*/ propagation("types"),
  id: 8,
  present: ({ keys, values }, { nameOf }) =>
    Object.fromEntries((values as Fact[]).map(({ type }, at) => [nameOf(keys[at]!), type])),
});
