/** Where a template declares and assigns each of its variables. */
import { indexOf } from "../../tree/nodes.ts";
import { OUTSIDE } from "../framework/captures.ts";
import type { Description } from "../framework/describe.ts";
import { Op, StepFlag, type Step } from "../framework/steps.ts";

/** A function is known by the index of its first step, or is `OUTSIDE`. */
export interface Mentions {
  declaration: Step | undefined;
  /** The function that declares it. */
  home: number | undefined;
  /** The functions that assign it. Two are enough to show that one is not its home. */
  readonly writers: number[];
  /** Those that are no declaration. */
  readonly assignments: Step[];
  isDeclaredBare: boolean;
}

export interface Census {
  readonly variables: readonly Mentions[];
  /** The function around each hole, by the position of its slot. */
  readonly hosts: readonly number[];
  /** The assignments to `escape.ref`. */
  readonly stores: readonly Step[];
}

export function noteWriter(writers: number[], host: number): void {
  if (writers.length < 2 && writers[0] !== host) writers.push(host);
}

export function takeCensus(description: Description): Census {
  const variables = description.variables.map((): Mentions => ({
    declaration: undefined,
    home: undefined,
    writers: [],
    assignments: [],
    isDeclaredBare: false,
  }));
  const hosts: number[] = [];
  const stores: Step[] = [];
  const functions = [OUTSIDE];
  for (const step of description.steps) {
    const { op, node, flags } = step;
    const host = functions.at(-1)!;
    if (op === Op.FUNCTION) functions.push(step.index);
    else if (op === Op.END_FUNCTION) functions.pop();
    else if (op === Op.HOLE) hosts[indexOf(node)] = host;
    else if (op === Op.STORE) stores.push(step);
    else if (op === Op.ASSIGN || op === Op.HOIST) {
      const mentions = variables[indexOf(node)]!;
      if (op === Op.HOIST || flags & StepFlag.DECLARES) {
        mentions.declaration ??= step;
        mentions.home = host;
        mentions.isDeclaredBare ||= op === Op.HOIST;
      } else {
        mentions.assignments.push(step);
        noteWriter(mentions.writers, host);
      }
    }
  }
  return { variables, hosts, stores };
}
