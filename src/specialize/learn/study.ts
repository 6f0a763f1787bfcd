/** Makes new code for a running function, from what its calls have shown. */
import { compile } from "../../runtime/evaluate.ts";
import { toProgram } from "../../tree/to-fragment.ts";
import { evaluate, writeTree, type Sliced } from "../compile.ts";
import { writeLearned } from "../evaluate/program.ts";
import type { Finish, Gate } from "../exits/gate.ts";
import { Exits } from "../exits/link.ts";
import type { SpecializeOptions } from "../options.ts";
import type { Report } from "../report/report.ts";
import type { Names } from "../residual/code.ts";
import { sizeOf, type Entrance } from "../residual/form.ts";
import type { Program } from "../residual/prune.ts";
import type { Experience } from "../state/experience.ts";
import type { Job, Switches } from "../state/job.ts";
import { Surrender } from "../state/lessons.ts";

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

/** Learning holds up a running program, so by default it gets less than the first code may take. */
export const limitsOfLearning = ({
  maxSteps = 2_000_000,
  maxSize = 25_000,
}: SpecializeOptions) => ({
  maxSteps,
  maxSize,
});

export interface Learned {
  readonly call: Finish;
  /** Its operations and guards. */
  readonly size: number;
}

export function* respecialize(setting: Setting, entrance: Entrance, gate: Gate): Sliced<Learned> {
  const { experience, maxSteps, maxSize, report, onProgram } = setting;
  const switches = { ...setting.switches, patience: undefined };
  const write = (job: Job) => writeLearned(job, entrance);
  const [program, names] = yield* evaluate(
    write,
    { steps: 0, maxSteps, maxSize },
    experience,
    switches,
  );
  onProgram?.(program, names);
  yield;
  const tree = yield* writeTree(program, names, new Exits(() => gate));
  yield;
  const printed = toProgram(tree);
  yield;
  const load = compile(printed);
  if (!load) throw new Surrender("the host no longer allows eval");
  const call = load() as Finish;
  report.noteProgram(program);
  report.warnIfNothingUnfolds();
  const blocks = Array.from(program.procedures.values()).flat();
  return { call, size: sizeOf(blocks) };
}
