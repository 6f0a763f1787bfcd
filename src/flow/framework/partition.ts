/** Finds the maximal hole-free parts of a template: runs of steps that are entered only at the top. */
import type { Node } from "../../tree/nodes.ts";
import type { Transfers } from "./analysis.ts";
import type { Description } from "./describe.ts";
import { Op, StepFlag, type Step } from "./steps.ts";

export type Range = readonly [from: number, to: number];

const EVALUATED = /^(unary|binary|logical|conditional|sequence|assign)$/;

const CLOSINGS = new Set<Op>([Op.END_LOOP, Op.END_TRY, Op.END_FINALLY, Op.END_FUNCTION]);

const hasPersisted = ({ kind, children }: Node): boolean =>
  kind === "value" || (EVALUATED.test(kind) && children.some(hasPersisted));

/** Whether what the step does depends on a plug or a persisted value. */
export function needsPlug(
  { op, value, holes, flags }: Step,
  evaluates?: Transfers<unknown>["evaluates"],
): boolean {
  if (op === Op.HOLE || op === Op.STORE) return true;
  if (op === Op.BRANCH) return value?.kind === "value" && !(flags & StepFlag.NULLISH);
  if (!evaluates || !value || op !== (evaluates === "operators" ? Op.COMPUTE : Op.ASSIGN))
    return false;
  return holes !== undefined || hasPersisted(value);
}

/** Marks the steps that belong to no part: the given ones, and those of the constructs around them. */
function findCuts({ root, steps }: Description, isGiven: (step: Step) => boolean): Uint8Array {
  const isCut = new Uint8Array(steps.length);
  const guards: number[] = [];
  let lastCut = -1;
  for (const step of steps) {
    const { op, index, partner } = step;
    if (op === Op.GUARD) guards.push(index);
    else if (op === Op.LABEL) {
      if (lastCut >= partner) isCut[(lastCut = index)] = 1;
    } else if (CLOSINGS.has(op)) {
      const start = op === Op.END_FINALLY ? guards.pop()! : partner;
      if (lastCut > start || (op === Op.END_FUNCTION && step.node === root))
        isCut[start] = isCut[partner] = isCut[(lastCut = index)] = 1;
    } else if (isGiven(step)) isCut[(lastCut = index)] = 1;
  }
  return isCut;
}

/**
 * A summary is applied once for each way out, which for a `switch` with a hole in each case would
 * be too often. So the first branch to each label that is cut is cut too.
 */
function firstBranches(steps: readonly Step[], isCut: Uint8Array): Set<Step> {
  const firsts = new Map<number, Step>();
  const found = new Set<Step>();
  for (const step of steps) {
    const { op, index, label } = step;
    if (op === Op.BRANCH && !firsts.has(label)) firsts.set(label, step);
    else if (op === Op.LABEL && isCut[index] && firsts.has(label)) found.add(firsts.get(label)!);
  }
  return found;
}

/** A function with no hole in it lies within one part, unless it is the whole template. */
export function partition(description: Description, isGiven: (step: Step) => boolean): Range[] {
  const branches = firstBranches(description.steps, findCuts(description, isGiven));
  const isCut = findCuts(description, (step) => isGiven(step) || branches.has(step));
  const ranges: Range[] = [];
  for (let from = 0, index = 0; index <= isCut.length; index++) {
    if (index < isCut.length && !isCut[index]) continue;
    if (index > from) ranges.push([from, index]);
    from = index + 1;
  }
  return ranges;
}
