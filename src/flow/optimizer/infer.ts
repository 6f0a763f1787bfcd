/** Finds what is known of each variable where it is read, by propagating constants and types. */
import { indexOf } from "../../tree/nodes.ts";
import type { Transfers } from "../framework/analysis.ts";
import { observeAll } from "../framework/solve.ts";
import { Op } from "../framework/steps.ts";
import { UNKNOWN, type Fact } from "../values/facts.ts";
import { propagation } from "../values/propagation.ts";
import type { Value } from "../values/terms.ts";
import type { Subject } from "./rewrite.ts";
import { isOpaque } from "./survey.ts";

export function infer(subject: Subject): void {
  const { usages, facts } = subject;
  /** A variable that is never reassigned has its fact in closures too. */
  const stable = new Map<number, Fact>();
  const values = propagation("both", (key) => stable.get(key));
  const analysis: Transfers<Value> = {
    ...values,
    // A variable that a closure assigns never gets a fact, so a call has none to undo.
    disturbedBy: undefined,
    assign(state, key, ...rest) {
      if (!isOpaque(usages[key]!)) values.assign(state, key, ...rest);
    },
  };

  facts.clear();
  observeAll(subject.program, analysis, (step, instance, state) => {
    const { op, node, value } = step;
    if (!state) return;
    if (op === Op.READ) {
      const fact = values.valueOf(state, indexOf(node)) as Fact;
      if (fact !== UNKNOWN) facts.set(node, fact);
    } else if (op === Op.ASSIGN && value && subject.usageOf(node).isStable)
      stable.set(indexOf(node), values.evaluate(state, step, value, instance) as Fact);
  });
}
