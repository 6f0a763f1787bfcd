/** Unrolls a loop while its tests are early, and keeps the rest of it. */
import type { Loop } from "../lower/instructions.ts";
import { Block, jump } from "../residual/form.ts";
import { RETURNED, type Path } from "../state/path.ts";
import { ANY_PASS, descend, goesThroughProgram } from "../state/samples.ts";
import { Temporary } from "../state/values.ts";
import { remark } from "./emit.ts";
import { fieldsOf, positionOf } from "./fields.ts";
import { continuationsOf } from "./generators.ts";
import { keepLoop } from "./kept-loops.ts";
import { mergeAlike } from "./meetings.ts";

/** One pass of a loop, and what the interpreter has seen in it. */
export interface Pass {
  readonly loop: Loop;
  readonly isKept: boolean;
  /** Whether a late test may be taken to go as it did in the samples. */
  readonly followsSamples?: boolean;
  /** Whether an early test could have left the loop. */
  hasEarlyTest: boolean;
  /** Whether the loop's own test is late. The interpreter then drops a pass that is not kept. */
  hasLateTest: boolean;
}

/** Gives the paths that leave the pass, also those that are back at the head. */
export type RunPass = (start: Path, pass: Pass) => Path[];

/** How far a loop is unrolled that only counts, and comes to no new data. */
const MAX_IDLE_SIZE = 4000;
const MAX_IDLE_STEPS = 200_000;

/** A point between passes, to which unrolling can go back. */
interface Checkpoint {
  readonly path: Path;
  readonly left: number;
  readonly size: number;
  readonly steps: number;
}

/** Gives where to keep the loop and why, unless it has ended. */
function unroll(
  entry: Path,
  loop: Loop,
  left: Path[],
  run: RunPass,
  passes: number,
): [Checkpoint, string] | undefined {
  const { job, samples } = entry;
  const { budget } = job;
  const checkpoint = (path: Path): Checkpoint => ({
    path,
    left: left.length,
    size: job.size,
    steps: budget.steps,
  });
  const first = checkpoint(entry);
  const followsSamples = job.isLearning && goesThroughProgram(samples, loop.head);
  let [here, lastAdvance] = [first, first];
  for (let count = passes; ; count++) {
    if (job.hasSpent(1)) return [here, "the budget has run out"];
    const start = here.path.fork(new Block());
    jump(here.path.block, start.block);
    start.samples = descend(samples, loop.head, count, job.mode === "sample");
    const pass = { loop, isKept: false, followsSamples, hasEarlyTest: false, hasLateTest: false };
    const { stalest, nextId } = job;
    const { steps } = budget;
    job.stalest = Infinity;
    const paths = run(start, pass);
    const hasAdvanced = job.stalest < first.steps;
    job.stalest = Math.min(job.stalest, stalest);

    const again = paths.filter(({ pc }) => pc === loop.head);
    if (pass.hasLateTest || (again.length && !pass.hasEarlyTest))
      return [here, loop.name.includes("…") ? "what it goes through is late" : "its test is late"];
    for (const path of paths) if (path.pc !== loop.head) left.push(path);
    if (!again.length) return undefined;
    const [next, ...others] = mergeAlike(again);
    for (const other of others)
      for (const path of runLoop(Object.assign(other, { samples }), loop, run, count + 1))
        left.push(path);
    here = checkpoint(next!);
    const isFedLate = continuationsOf(next!).some(
      ({ id, isInKeptLoop }) => isInKeptLoop && id >= nextId,
    );
    if (isFedLate) return [here, "what it goes through is late"];
    if (hasAdvanced) lastAdvance = here;
    // Counting is no sign of many paths, and calls would not make it shorter.
    else if (budget.steps < MAX_IDLE_STEPS) job.deadline += budget.steps - steps;
    if (
      here.size - lastAdvance.size > MAX_IDLE_SIZE ||
      here.steps - lastAdvance.steps > MAX_IDLE_STEPS
    )
      return [lastAdvance, "it only counts, and takes too many passes"];
  }
}

/** If the path has left a kept loop by `yield`, the loop that takes those items must be kept too. */
function notePause(path: Path): void {
  const pair = path.pc === RETURNED && path.contentsOf(path.outcome as Temporary).values;
  if (pair && pair[1] instanceof Temporary) pair[1].isInKeptLoop = true;
}

/** Gives the paths that leave the loop. `passes` says how many are behind the entry. */
export function runLoop(entry: Path, loop: Loop, run: RunPass, passes = 0): Path[] {
  const { job, samples, weight, activation } = entry;
  const { lessons } = job;
  let left: Path[] = [];
  const hasCopies =
    lessons.keepsAnyApart &&
    fieldsOf(entry).some((field) => lessons.keepsApart(positionOf(entry, field)));
  const here: Checkpoint = { path: entry, left: 0, size: job.size, steps: 0 };
  const [from, reason] = hasCopies ? [here, ""] : (unroll(entry, loop, left, run, passes) ?? []);
  if (from) {
    job.size = from.size;
    const name = activation.routine.isHosted
      ? (activation.operands[0] as () => void).name || "for"
      : loop.name;
    if (reason) remark(from.path, "loop", name, reason);
    const kept = keepLoop(from.path, loop, (start) => {
      start.samples = descend(samples, loop.head, ANY_PASS, job.mode === "sample");
      start.weight /= 2;
      return run(start, { loop, isKept: true, hasEarlyTest: false, hasLateTest: false });
    });
    if (activation.routine.isGenerator) kept.forEach(notePause);
    left = left.slice(0, from.left).concat(kept);
  }
  // Whatever the loop's tests, the code after it is under none of them.
  const total = left.reduce((sum, path) => sum + path.weight, 0);
  for (const path of left) {
    path.samples = samples;
    path.weight =
      job.mode === "sample" && !from ? path.weight : total && weight * (path.weight / total);
  }
  return left;
}
