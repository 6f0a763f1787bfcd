/** Summaries for a template's holes when its plugs are not known. */
import { NO_ANALYSIS } from "../framework/analysis.ts";
import type { Description } from "../framework/describe.ts";
import { soleProgram } from "../framework/program.ts";
import { observeAll } from "../framework/solve.ts";
import { byFirstStep, type Summary } from "../framework/solver.ts";
import { isNamed, Label, labelVariable, Op, StepFlag, type Step } from "../framework/steps.ts";
import { NO_ENTRIES } from "../framework/table.ts";

/**
 * A plug may run to its end, or jump to any label that it can name. It assigns only binders, and the
 * checker follows those in the whole program.
 */
export function unknownPlugs<E>({ steps, binders }: Description): Summary<E>[] {
  const isBinder = new Set(binders);
  const summaries: Summary<E>[] = [];
  const labelsAround: Step[] = [];
  for (const step of steps.toReversed()) {
    const { op, index, label, flags } = step;
    while (labelsAround.length && labelsAround.at(-1)!.partner > index) labelsAround.pop();
    if (op === Op.LABEL && isNamed(label) && isBinder.has(labelVariable(label)))
      labelsAround.push(step);
    if (op !== Op.HOLE && op !== Op.STORE) continue;
    const targets = flags & StepFlag.TESTS ? [...labelsAround, step] : labelsAround;
    const exits = [...targets.map((target) => target.label), Label.NORMAL].map((to) => ({
      label: to,
      entries: NO_ENTRIES,
      calls: false,
    }));
    summaries.push({ from: index, to: index + 1, exits, isIdle: false });
  }
  return summaries;
}

/** The indexes of the steps that some plugs would let a path reach. */
export function reachableSteps(description: Description): Set<number> {
  const reachable = new Set<number>();
  const summaries = byFirstStep(description, unknownPlugs<never>(description));
  observeAll(
    soleProgram(description),
    NO_ANALYSIS,
    ({ index }, _, state) => state && reachable.add(index),
    () => summaries,
  );
  return reachable;
}
