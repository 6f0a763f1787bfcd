/** Finds the maximal hole-free parts of a template: runs of steps that are entered only at the top. */
import type { Node } from "../../tree/nodes.ts";
import type { Description } from "./describe.ts";
import { Op, type Step } from "./steps.ts";

export type Range = readonly [from: number, to: number];

const EVALUATED = /^(unary|binary|logical|conditional|sequence|assign)$/;

const hasPersisted = ({ kind, children }: Node): boolean =>
  kind === "value" || (EVALUATED.test(kind) && children.some(hasPersisted));

/** Whether what the step does depends on a plug or a persisted value. */
function needsPlug({ op, value, holes }: Step, evaluates: boolean): boolean {
  if (op === Op.HOLE || op === Op.STORE) return true;
  if (op === Op.BRANCH) return value?.kind === "hole" || value?.kind === "value";
  if (!evaluates || !value || op === Op.CALL) return false;
  return holes !== undefined || hasPersisted(value);
}

/** The steps to analyse: all of them, or if the code is a function, those inside it. */
export const outermostRange = ({ root, steps }: Description): Range =>
  root.kind === "function" ? [1, steps.length - 1] : [0, steps.length];

export function partition(description: Description, evaluates: boolean): Range[] {
  const { steps } = description;
  const [first, end] = outermostRange(description);
  const isCut = new Uint8Array(steps.length);
  const guards: number[] = [];
  let lastCut = -1;

  for (let index = first; index < end; index++) {
    const step = steps[index]!;
    const { op, partner } = step;
    if (op === Op.FUNCTION) index = partner;
    else if (op === Op.GUARD) guards.push(index);
    else if (op === Op.LABEL) {
      if (lastCut >= partner) isCut[(lastCut = index)] = 1;
    } else if (op === Op.END_LOOP || op === Op.END_TRY || op === Op.END_FINALLY) {
      // A loop or `try` with a hole in it is walked, so its own steps belong to no part.
      const start = op === Op.END_FINALLY ? guards.pop()! : partner;
      if (lastCut > start) isCut[start] = isCut[partner] = isCut[(lastCut = index)] = 1;
    } else if (needsPlug(step, evaluates)) isCut[(lastCut = index)] = 1;
  }

  const ranges: Range[] = [];
  const add = (from: number, to: number): unknown => to > from && ranges.push([from, to]);
  for (let from = first, index = first; index <= end; index++) {
    if (index < end && !isCut[index]) continue;
    // A branch at the end stays out: with it, the whole summary would be applied once for each arm.
    let last = index - 1;
    while (last >= from && steps[last]!.op === Op.STATEMENT) last--;
    if (last >= from && steps[last]!.op === Op.BRANCH) {
      add(from, last);
      from = last + 1;
    }
    add(from, index);
    from = index + 1;
  }
  return ranges;
}
