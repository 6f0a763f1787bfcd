/** Where a template declares and assigns each of its variables. */
import { indexOf } from "../../tree/nodes.ts";
import type { Description } from "../framework/describe.ts";
import { Op, StepFlag, type Step } from "../framework/steps.ts";

export interface Mentions {
  /** Its `host` is the variable's home. */
  declaration: Step | undefined;
  /** Those that are no declaration. */
  readonly assignments: Step[];
  /** The functions that hold them. */
  readonly writers: number[];
  /** Whether a declaration or an assignment gives it a value. */
  getsValue: boolean;
  /** Whether it is a `var` that is declared without a value somewhere. */
  isDeclaredBare: boolean;
}

/** Two writers are enough to show that one is not the variable's home. */
export function noteWriter(writers: number[], host: number): void {
  if (writers.length < 2 && writers[0] !== host) writers.push(host);
}

export function takeCensus({ variables, steps }: Description): Mentions[] {
  const census = variables.map((): Mentions => ({
    declaration: undefined,
    assignments: [],
    writers: [],
    getsValue: false,
    isDeclaredBare: false,
  }));
  for (const step of steps) {
    const { op, node, flags, host } = step;
    if (op !== Op.ASSIGN && op !== Op.HOIST) continue;
    const mentions = census[indexOf(node)]!;
    mentions.getsValue ||= op === Op.ASSIGN && !(flags & StepFlag.EMPTY);
    if (op === Op.HOIST || flags & StepFlag.DECLARES) {
      mentions.declaration ??= step;
      mentions.isDeclaredBare ||= op === Op.HOIST;
    } else {
      mentions.assignments.push(step);
      noteWriter(mentions.writers, host);
    }
  }
  return census;
}
