/** The second stage: solves a whole program, in either direction. */
import type { Definition, Transfers } from "./analysis.ts";
import { outermostTargets, solveBackward, type Lanes } from "./backward.ts";
import { findCaptures, OUTSIDE } from "./captures.ts";
import { solveForward } from "./forward.ts";
import { outermostRange, type Range } from "./partition.ts";
import type { Frame, Program } from "./program.ts";
import { createSolver, disturbAll, type Observer, type Solver } from "./solver.ts";
import { NORMAL } from "./steps.ts";
import { summariesFor } from "./summaries.ts";
import { Table } from "./table.ts";

const NOTHING: number[] = [];

/** Gives the variables that calls disturb, for each function. */
function sharing<E>(program: Program, { disturbedBy }: Transfers<E>): (host: number) => number[] {
  if (!disturbedBy || (!program.hasClosures && (program.isClosed || !program.entry)))
    return () => NOTHING;
  const shared = findCaptures(program)[disturbedBy];
  return (host) => shared.get(host) ?? NOTHING;
}

function solveFunction<E>(solver: Solver<E>, frame: Frame, [from, to]: Range): Lanes<E> {
  const initial = new Table<E>(true);
  if (!solver.analysis.isBackward) return solveForward(solver, frame, from, to, initial);
  // A closure may run after the function has ended.
  disturbAll(solver, initial);
  const end = (): Lanes<E> => [[NORMAL, initial.fork()]];
  return solveBackward(solver, frame, from, to, end(), outermostTargets(end, false));
}

/**
 * The state at each way out of the code, or of its body if it is a function; for a backward
 * analysis, the state at its start. Without `isStaged` every step is visited.
 */
export function solveRoot<E>(
  program: Program,
  analysis: Definition<E, unknown>,
  isStaged = true,
): Lanes<E> {
  const { entry, frames } = program;
  const frame = entry ?? frames[0]!;
  const shared = sharing(program, analysis)(entry ? entry.base : OUTSIDE);
  const solver = createSolver(
    analysis,
    shared,
    isStaged ? summariesFor(analysis, shared) : undefined,
  );
  return solveFunction(solver, frame, outermostRange(frame.description));
}

/** Shows the observer every step of every function that can be reached, each once. */
export function observeAll<E>(
  program: Program,
  analysis: Transfers<E>,
  observe: Observer<E>,
): void {
  const sharedIn = sharing(program, analysis);
  const solver = createSolver(analysis, sharedIn(OUTSIDE), undefined, observe);
  solver.enter = (frame, { index, partner }) =>
    solver.later.push(() => {
      solver.host = frame.base + index;
      solver.shared = sharedIn(solver.host);
      solveFunction(solver, frame, [index + 1, partner]);
    });
  const [top] = program.frames as [Frame];
  solveFunction(solver, top, [0, top.description.steps.length]);
  for (const run of solver.later) run();
}
