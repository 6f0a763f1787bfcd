/** The passes from a routine to a tree, for the first code and for each that is learned. */
import type { Expansion } from "../tree/expand.ts";
import { reviewInstances } from "./evaluate/instances.ts";
import { writeClosure } from "./evaluate/program.ts";
import type { Exits } from "./exits/link.ts";
import { polish } from "./polish/polish.ts";
import { Concealed } from "./polish/tree.ts";
import type { Names } from "./residual/code.ts";
import type { Procedure } from "./residual/form.ts";
import { prune, type Program } from "./residual/prune.ts";
import { writeProgram } from "./residual/write.ts";
import type { Experience } from "./state/experience.ts";
import { Job, type Budget, type Switches } from "./state/job.ts";
import { Lessons, Restart, Surrender } from "./state/lessons.ts";

/** Work that stops now and then, so that a running program is not held up for all of it at once. */
export type Sliced<T> = Generator<void, T, void>;

export function finish<T>(work: Sliced<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** After so many, code is good enough even if some guard of it will keep failing. */
const USUAL_ATTEMPTS = 4;
const MAX_ATTEMPTS = 32;

/** Writes the residual form, again and again while that teaches something. */
export function* evaluate(
  write: (job: Job) => Procedure,
  budget: Budget,
  experience: Experience,
  switches: Switches,
): Sliced<[Program, Names]> {
  const lessons = new Lessons(experience);
  while (++lessons.attempt <= MAX_ATTEMPTS) {
    const job = new Job("compile", budget, lessons, switches);
    lessons.isStale = false;
    try {
      const program = prune(write(job), (closure) => writeClosure(job, closure));
      const isStale = reviewInstances(job) || lessons.isStale;
      const steps = Math.min(budget.maxSteps, switches.patience ?? Infinity);
      const mayRepeat = lessons.attempt < USUAL_ATTEMPTS && budget.steps < steps / 2;
      if (!isStale || !mayRepeat) return [program, job.names];
    } catch (signal) {
      if (!(signal instanceof Restart)) throw signal;
    }
    yield;
  }
  throw new Surrender("no division into early and late was found for it");
}

export function* writeTree(program: Program, names: Names, exits: Exits): Sliced<Expansion> {
  const guards = new Concealed();
  const root = writeProgram(program, names, exits, guards);
  yield;
  polish(root, names, guards);
  const { variables, references } = names;
  return { root, variables, references, binders: [], isFixed: false };
}
