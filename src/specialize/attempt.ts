/** One attempt at specializing the given code. */
import type { Expansion, Reference } from "../tree/expand.ts";
import { indexOf, node, NONE } from "../tree/nodes.ts";
import { forEachVar } from "../tree/scopes.ts";
import { residualBody } from "./evaluate/control.ts";
import { toError } from "./evaluate/demands.ts";
import { evaluate } from "./evaluate/expressions.ts";
import { bind, declare, rootFrame, type Frame } from "./evaluate/frame.ts";
import { executeAll, hoist } from "./evaluate/statements.ts";
import { variants } from "./evaluate/unfold.ts";
import { Machine, type Job } from "./machine.ts";
import type { Unit } from "./source/marks.ts";
import { Restart } from "./state/lessons.ts";
import { Scope } from "./state/values.ts";

export interface Subject {
  readonly tree: Expansion;
  readonly unit: Unit;
  readonly place: string;
  /** For open code: the code that names each variable which it leaves free. */
  readonly free: ReadonlyMap<number, Reference>;
}

/** A free variable belongs to the code around this one, which may change it at any time. */
function bindFree(frame: Frame, { free }: Subject): void {
  const { references } = frame.m.residual;
  for (const [index, reference] of free) {
    const cell = declare(frame, index);
    cell.box = node("reference", references.push(reference) - 1);
    cell.content.value = true;
  }
}

function run(m: Machine, subject: Subject): void {
  const { root } = subject.tree;
  m.unit = subject.unit;
  m.statement = { ...NONE, place: subject.place };
  m.residual.block = residualBody(m, (exit) => {
    const frame = rootFrame(m, subject.unit, new Scope(undefined), undefined, exit);
    bindFree(frame, subject);
    if (root.kind !== "block") return evaluate(frame, root);
    forEachVar(root, (variable) => bind(frame, indexOf(variable), undefined));
    hoist(frame, root.children);
    return executeAll(frame, root.children);
  });
  for (const write of variants(m).postponed) write();
}

/** The machine is valid if all its hopes have held. */
export function attempt(job: Job, subject: Subject): Machine {
  const m = new Machine(job, subject.tree.references);
  try {
    run(m, subject);
  } catch (signal) {
    m.isValid = false;
    // Unfolding is recursive, and the caller may have left it little of the stack.
    if (signal instanceof RangeError && job.lessons.maxDepth > 4) job.lessons.maxDepth >>= 1;
    else if (!(signal instanceof Restart)) throw toError(m, signal);
  }
  for (const site of m.capturedLoans) if (m.changedLoans.has(site)) m.distrust({ site });
  job.writes.close();
  return m;
}
