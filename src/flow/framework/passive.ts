/**
 * Most plugs assign nothing. To an analysis that heeds only assignments, such a plug is no more than
 * its ways out, however many fragments it is made of:
 *
 *     if ($(isFaulty)) return $(error);   →   returns, or runs to its end
 *
 * A template's ways out depend only on those of its plugs, so it keeps them for each combination.
 */
import { NO_ANALYSIS } from "./analysis.ts";
import type { Description } from "./describe.ts";
import { solveForward } from "./forward.ts";
import { needsPlug } from "./partition.ts";
import type { Instance, Program } from "./program.ts";
import { createSolver, decide } from "./solver.ts";
import { exitBit, Label, Op, type Step } from "./steps.ts";
import { Table } from "./table.ts";

/** In place of the exits of a plug that must be walked. One that never ends is walked as well. */
const ACTIVE = 0;
const RUNS_TO_END = exitBit(Label.NORMAL);
const COMBINATIONS = 2 * exitBit(Label.TEST);
/** With more, a combination's number would be too large, and would seldom come again. */
const MOST_INPUTS = 10;

interface Known {
  /** The branches on persisted values. */
  readonly decisions: readonly Step[];
  readonly exits: Map<number, number>;
}

const knownOf = (description: Description): Known =>
  (description.passive ??= {
    decisions: description.steps.filter((step) => step.op === Op.BRANCH && needsPlug(step)),
    exits: new Map(),
  }) as Known;

function walk(instance: Instance): number {
  const solver = createSolver(NO_ANALYSIS, []);
  solver.skipsPassive = true;
  const end = instance.description.steps.length;
  let exits = 0;
  for (const [label] of solveForward(solver, instance, 0, end, new Table())) {
    // A named label has another number in each instance.
    if (label === instance.testLabel) exits |= exitBit(Label.TEST);
    else if (label <= Label.NORMAL) exits |= exitBit(label);
    else return ACTIVE;
  }
  return exits;
}

function exitsOfList({ plugs }: Instance): number {
  let exits = RUNS_TO_END;
  for (const plug of plugs) {
    if (plug!.exits === ACTIVE) return ACTIVE;
    if (exits & RUNS_TO_END) exits = (exits & ~RUNS_TO_END) | plug!.exits;
  }
  return exits;
}

function exitsOf(instance: Instance): number {
  const { description, plugs, fragment, testLabel } = instance;
  if (instance.assigns) return ACTIVE;
  if (!description.steps.length) return RUNS_TO_END;
  if (fragment.template.each && testLabel === Label.TEST) return exitsOfList(instance);
  const { decisions, exits } = knownOf(description);
  if (description.holes.length + decisions.length > MOST_INPUTS || fragment.template.each)
    return ACTIVE;
  let combination = 0;
  for (const { position } of description.holes) {
    const inner = plugs[position]?.exits ?? RUNS_TO_END;
    if (inner === ACTIVE) return ACTIVE;
    combination = combination * COMBINATIONS + inner;
  }
  for (const step of decisions) combination = 2 * combination + Number(decide(step, instance));
  let known = exits.get(combination);
  if (known === undefined) exits.set(combination, (known = walk(instance)));
  return known;
}

/** Sets the `exits` of each instance, to a sum of `exitBit`s or to zero. */
export function findPassive({ instances }: Program): void {
  for (let at = instances.length - 1; at > 0; at--) instances[at]!.exits = exitsOf(instances[at]!);
}
