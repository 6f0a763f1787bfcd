/** Makes new code for a running function: from samples of its calls, to a function that takes them. */
import { compile } from "../../runtime/evaluate.ts";
import { toProgram } from "../../tree/to-fragment.ts";
import { evaluate, writeTree, type Sliced } from "../compile.ts";
import { sampleCall, writeLearned } from "../evaluate/program.ts";
import type { Finish, Gate } from "../exits/gate.ts";
import { Exits } from "../exits/link.ts";
import type { Report } from "../report/report.ts";
import type { Names } from "../residual/code.ts";
import type { Entrance } from "../residual/form.ts";
import type { Program } from "../residual/prune.ts";
import type { Experience } from "../state/experience.ts";
import { Job, type Switches } from "../state/job.ts";
import { Lessons, Surrender } from "../state/lessons.ts";

/** What the functions of one call of `specialize` share. */
export interface Setting {
  readonly experience: Experience;
  readonly switches: Switches;
  readonly maxSteps: number;
  readonly maxSize: number;
  readonly report: Report;
  /** For tests: it learns after so many times fewer calls. */
  readonly pace?: number;
  /** Sees the residual form, once it is pruned. */
  readonly onProgram?: (program: Program, names: Names) => void;
}

/** It keeps the pause short. What a longer call does afterwards is compiled whole. */
const SAMPLE_STEPS = 150_000;

/** Gives the steps that it took, and whether it has shown anything new. */
export function sample(
  { experience, maxSteps, maxSize }: Setting,
  entrance: Entrance,
  values: readonly unknown[],
): [steps: number, isNews: boolean] {
  const budget = { steps: 0, maxSteps: Math.min(maxSteps / 4, SAMPLE_STEPS), maxSize };
  // These lessons would keep the arguments, and are dropped.
  const job = new Job("sample", budget, new Lessons(experience));
  sampleCall(job, entrance, values);
  return [budget.steps, job.hasNews];
}

export function* respecialize(setting: Setting, entrance: Entrance, gate: Gate): Sliced<Finish> {
  const { experience, switches, maxSteps, maxSize, report, onProgram } = setting;
  const budget = { steps: 0, maxSteps, maxSize };
  const write = (job: Job) => writeLearned(job, entrance);
  const [program, names] = yield* evaluate(write, budget, experience, {
    ...switches,
    patience: undefined,
  });
  onProgram?.(program, names);
  yield;
  const tree = yield* writeTree(program, names, new Exits(() => gate));
  yield;
  const load = compile(toProgram(tree));
  if (!load) throw new Surrender("the host no longer allows eval");
  const learned = load() as Finish;
  report.noteProgram(program);
  report.warnIfNothingUnfolds();
  return learned;
}
