/** Runs an analysis over a whole program, once its plugs are known. */
import type { Definition, Transfers } from "./analysis.ts";
import { outermostTargets, solveBackward, type Lanes } from "./backward.ts";
import { findCaptures } from "./captures.ts";
import { solveForward } from "./forward.ts";
import type { Range } from "./partition.ts";
import { findPassive } from "./passive.ts";
import type { Instance, Program } from "./program.ts";
import { createSolver, disturbAll, type Observer, type Solver } from "./solver.ts";
import { Label, OUTSIDE, type Step } from "./steps.ts";
import { summariesFor } from "./summaries.ts";
import { Table } from "./table.ts";

const NOTHING: number[] = [];

/** Gives the variables that calls disturb, for each function. */
function sharing<E>(program: Program, { disturbedBy }: Transfers<E>): (host: number) => number[] {
  if (!disturbedBy || (!program.hasClosures && (program.isClosed || !program.entry)))
    return () => NOTHING;
  const shared = findCaptures(program, disturbedBy);
  return (host) => shared.get(host) ?? NOTHING;
}

const bodyOf = ({ index, partner }: Step): Range => [index + 1, partner];

function solveFunction<E>(solver: Solver<E>, instance: Instance, [from, to]: Range): Lanes<E> {
  const initial = new Table<E>(true);
  if (!solver.analysis.isBackward) return solveForward(solver, instance, from, to, initial);
  // A closure may run after the function has ended.
  disturbAll(solver, initial);
  const end = (): Lanes<E> => [[Label.NORMAL, initial.fork()]];
  return solveBackward(solver, instance, from, to, end(), outermostTargets(end, false));
}

/**
 * Gives a function that solves one function of the program, or with no `opening` the code outside
 * them. Its result is the state at each way out; for a backward analysis, the state at the start.
 * Without `isStaged` every step is visited.
 */
export function solverOf<E>(
  program: Program,
  analysis: Definition<E, unknown>,
  isStaged: boolean,
): (instance: Instance, opening: Step | undefined) => Lanes<E> {
  const sharedIn = sharing(program, analysis);
  const heedsOnlyAssignments = !analysis.isBackward && !analysis.read && !analysis.compute;
  const skipsPassive = isStaged && heedsOnlyAssignments;
  if (skipsPassive) findPassive(program);
  return (instance, opening) => {
    const shared = sharedIn(opening ? instance.base + opening.index : OUTSIDE);
    const summariesOf = isStaged ? summariesFor(analysis, shared) : undefined;
    const range = opening ? bodyOf(opening) : ([0, instance.description.steps.length] as const);
    const solver = createSolver(analysis, shared, summariesOf);
    solver.skipsPassive = skipsPassive && !shared.length;
    return solveFunction(solver, instance, range);
  };
}

/** Solves the code, or its body if it is a function. */
export function solveRoot<E>(
  program: Program,
  analysis: Definition<E, unknown>,
  isStaged = true,
): Lanes<E> {
  const { entry, instances } = program;
  const solve = solverOf(program, analysis, isStaged);
  return solve(entry ?? instances[0]!, entry?.description.functions[0]);
}

/** A solver for an observer, which queues each function that its walk reaches. */
export function observingSolver<E>(
  analysis: Transfers<E>,
  observe: Observer<E>,
  summariesOf?: Solver<E>["summariesOf"],
  sharedIn: (host: number) => number[] = () => NOTHING,
): Solver<E> {
  const solver = createSolver(analysis, sharedIn(OUTSIDE), summariesOf, observe);
  solver.enter = (instance, opening) =>
    solver.later.push(() => {
      solver.host = instance.base + opening.index;
      solver.shared = sharedIn(solver.host);
      solveFunction(solver, instance, bodyOf(opening));
    });
  return solver;
}

/** Shows the observer every step of every function that can be reached, each once. */
export function observeAll<E>(
  program: Program,
  analysis: Transfers<E>,
  observe: Observer<E>,
  summariesOf?: Solver<E>["summariesOf"],
): void {
  const solver = observingSolver(analysis, observe, summariesOf, sharing(program, analysis));
  const [top] = program.instances as [Instance];
  solveFunction(solver, top, [0, top.description.steps.length]);
  for (const run of solver.later) run();
}
