/** Evaluates the code to specialize: first on each example, and then to write its root procedure. */
import type { Reference } from "../../tree/expand.ts";
import { Obstacle, type Definition, type Routine } from "../lower/instructions.ts";
import { routineOf } from "../lower/routine.ts";
import { Block, type Entrance, type Procedure } from "../residual/form.ts";
import { OuterCell } from "../source/cells.ts";
import { reachOf } from "../source/reach.ts";
import type { Job } from "../state/job.ts";
import { Path, RETURNED } from "../state/path.ts";
import { Sample } from "../state/samples.ts";
import { Type } from "../state/types.ts";
import { isEarly, Temporary, type Value } from "../state/values.ts";
import { Unfolding } from "./callees.ts";
import { admit, exitHere } from "./emit.ts";
import { enter, enterAgain, enterClosure } from "./entry.ts";
import { run, writeProcedure } from "./interpret.ts";
import { combine } from "./lanes.ts";
import { Call } from "./requests.ts";
import { createProcedure } from "./signature.ts";
import { cellAround } from "./variables.ts";

/** The code to specialize, as the body of a function without parameters. */
export interface Subject {
  readonly routine: Routine;
  /** For each variable that it leaves free: what names it in open code, or at build time its cell. */
  readonly free: ReadonlyMap<number, Reference | OuterCell>;
}

function enterRoot(job: Job, { routine, free }: Subject): Path {
  const procedure = createProcedure("root", routine, job.names.variable("seen"));
  const path = new Path(job, procedure, procedure.entry);
  enter(path, new Unfolding(routine, [], new Call(undefined, undefined, [])), [], undefined, 0);
  const { assigned } = reachOf(routine.unit, routine.definition);
  routine.free.forEach((variable, at) => {
    const outer = free.get(variable)!;
    path.registers[routine.inputs.cells[at]!] =
      outer instanceof OuterCell ? outer : cellAround(path, outer, assigned.has(variable));
  });
  return path;
}

export function writeRoot(job: Job, subject: Subject): Procedure {
  const path = enterRoot(job, subject);
  writeProcedure(path);
  return path.procedure;
}

export function writeClosure(job: Job, procedure: Procedure): void {
  if (!job.unwritten.has(procedure)) return;
  const path = enterClosure(job, procedure);
  job.unwritten.delete(procedure);
  const { patience = Infinity } = job.switches;
  const isOutermost = procedure.outer!.kind === "root";
  if (isOutermost && job.lessons.waits) return exitHere(path);
  if (isOutermost) job.deadline = Math.min(job.deadline, job.budget.steps + patience);
  writeProcedure(path);
}

export function writeLearned(job: Job, entrance: Entrance): Procedure {
  const path = enterAgain(job, entrance);
  writeProcedure(path);
  return path.procedure;
}

const MAX_LANES = 32;

/** Takes the next examples that can run together. */
function takeGroup(pending: Value[][]): Value[][] {
  const differs = (example: Value[], at: number): boolean =>
    at === MAX_LANES || example.length !== pending[0]!.length || !example.every(isEarly);
  const end = pending.findIndex(differs);
  return pending.splice(0, end < 0 ? pending.length : Math.max(end, 1));
}

/** Leaves what the examples did among the job's lessons. The code that is written meanwhile is dropped. */
export function runExamples(
  job: Job,
  subject: Subject,
  examples: readonly (readonly unknown[])[],
): void {
  const sample = new Sample();
  for (const made of run(enterRoot(job, subject))) {
    const callee = made.outcome;
    if (made.pc === RETURNED && !(made.typesOf(callee) & Type.FUNCTION))
      throw new TypeError(
        'The option "examples" of specialize needs code for a function, and this is other code.',
      );
    if (made.pc !== RETURNED || !(callee instanceof Temporary) || callee.kind !== "closure")
      continue;
    const { unit, at } = callee.detail as Definition;
    const routine = routineOf(unit, at, {
      isNew: false,
      isObserved: Boolean(job.switches.isObserved),
    });
    if (routine instanceof Obstacle) continue;
    job.lessons.experience.noteSample(routine, sample);
    const cells = made.contentsOf(callee).values;
    const pending = examples.map((example) =>
      Array.from(example, (value) => admit(made, value, undefined)),
    );
    while (pending.length && !job.hasSpent(1)) {
      const group = takeGroup(pending);
      const path = Object.assign(made.fork(new Block()), { lanes: group.map((_, lane) => lane) });
      const args = group[0]!.map((_, at) =>
        combine(
          path,
          group.map((example) => example[at]),
        ),
      );
      enter(
        path,
        new Unfolding(routine, cells, new Call(callee, undefined, args)),
        [],
        undefined,
        0,
      );
      path.samples = [sample];
      job.size = 0;
      run(path);
    }
    if (pending.length)
      job.lessons.experience.exampleExits.set(
        made.endedAt,
        "the budget has run out before all the examples had run",
      );
  }
}
