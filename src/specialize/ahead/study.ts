/**
 * There will be no learning at run time, so the build does it: the examples really run, and code whose
 * guards fail on them is written again.
 */
import { evaluate, finish } from "../compile.ts";
import { isOpaque } from "../evaluate/emit.ts";
import { writeRoot } from "../evaluate/program.ts";
import { isObject } from "../hosted/hints.ts";
import { Recorder } from "../learn/recorder.ts";
import { limitsOfLearning } from "../learn/study.ts";
import type { SpecializeOptions } from "../options.ts";
import type { Program } from "../residual/prune.ts";
import { Experience } from "../state/experience.ts";
import type { Job } from "../state/job.ts";
import { Lost } from "./plan.ts";
import type { Pool } from "./pool.ts";
import type { Rooted } from "./roots.ts";
import { linkForTrial, type Trial } from "./trial.ts";
import type { World } from "./types.ts";
import { print, type Printed } from "./write.ts";

/** How often code is written again for its failing guards, and in all. */
const USUAL_ROUNDS = 4;
const MAX_ROUNDS = 8;

type Examples = readonly (readonly unknown[])[];

/** What the requests of one file share. */
export interface Batch {
  readonly world: World;
  readonly pool: Pool;
  /** Whether it may have come from an example. */
  isSecret(value: unknown): boolean;
}

export interface Studied extends Pick<Trial, "taken"> {
  readonly program: Program;
  readonly printed: Printed;
}

/** An example may be one that the function turns down with an error. */
const callEach = (
  world: World,
  examples: Examples,
  call: (args: readonly unknown[]) => unknown,
): Promise<void> =>
  world.perform(async () => {
    for (const args of examples)
      try {
        const result = call(args);
        if (result instanceof Promise) await result;
      } catch {
        continue;
      }
  });

async function sample({ target }: Rooted, examples: Examples, world: World): Promise<Experience> {
  // The library fills its caches itself, since a function that a recorder makes has no mark.
  const opener = new Recorder(new Experience(), 0);
  await callEach(world, examples, (args) => opener.record(target, args));
  const experience = new Experience();
  const recorder = new Recorder(experience);
  // Only a second sight tells what is in a cache from what a call makes.
  await callEach(world, [...examples, ...examples], (args) => recorder.record(target, args));
  return experience;
}

export async function study(
  options: SpecializeOptions = {},
  rooted: Rooted,
  { world, pool, isSecret }: Batch,
): Promise<Studied> {
  const { examples = [] } = options;
  const lost = new Set();
  const experience = await sample(rooted, examples, world);
  const hides = (value: unknown): boolean =>
    isSecret(value) || lost.has(value) || (isObject(value) && isOpaque(value));
  const switches = { hides, forcesExit: world.forcesExit };
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    let last!: Job;
    const write = (job: Job) =>
      writeRoot(Object.assign((last = job), { isLearning: examples.length > 0 }), rooted.subject);
    const [program, names] = finish(
      evaluate(write, { steps: 0, ...limitsOfLearning(options) }, experience, switches),
    );
    world.onProgram?.(program);
    const printed = print(program, names, last.ledger!, pool);
    try {
      const trial = linkForTrial(printed, rooted.readers, world);
      await callEach(world, [...examples, ...examples], (args) => trial.call(...args));
      const failed = Array.from(trial.taken).flatMap(
        ([{ assumption }, isForError]) => (!isForError && assumption) || [],
      );
      if (!failed.length || round >= USUAL_ROUNDS) return { program, printed, taken: trial.taken };
      for (const { position } of failed) experience.doubt(position);
    } catch (signal) {
      if (!(signal instanceof Lost)) throw signal;
      for (const value of signal.values) lost.add(value);
    }
  }
  throw new Lost([]);
}
