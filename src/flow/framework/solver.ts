/** What the forward and the backward walk share. */
import { keyIn, plugAt, valueAt } from "../../tree/instances.ts";
import { meetInto, type Transfers, type Workspace } from "./analysis.ts";
import { Expressions } from "./expressions.ts";
import { isSole, mentions, placeAt, type Instance } from "./program.ts";
import { Op, OUTSIDE, StepFlag, type Flow, type Step } from "./steps.ts";
import { Table, type Entries } from "./table.ts";

/** One way out of a hole-free part, and what the paths to it do. */
export interface Exit<E> {
  readonly label: number;
  readonly entries: Entries<E>;
  /** Whether a closure may run on the way. */
  readonly calls: boolean;
}

export interface Summary<E> {
  /** The index of its first step, and of the step after its last. */
  readonly from: number;
  readonly to: number;
  readonly exits: readonly Exit<E>[];
  /** Whether, exceptions aside, it only runs to its end, and leaves the state as it is. */
  readonly isIdle: boolean;
}

/** A template's summaries, each at the index of the step where the analysis enters it. */
export type Summaries<E> = readonly (Summary<E> | undefined)[];

export function byFirstStep<E>({ steps }: Flow, summaries: readonly Summary<E>[]): Summaries<E> {
  const placed: (Summary<E> | undefined)[] = steps.map(() => undefined);
  for (const summary of summaries) placed[summary.from] = summary;
  return placed;
}

/** Sees each step before it applies, or for a summary the first. The state is the observer's to read, but not to keep. */
export type Observer<E> = (
  step: Step,
  instance: Instance,
  state: Table<E> | undefined,
  host: number,
) => void;

export interface Solver<E> extends Workspace {
  readonly analysis: Transfers<E>;
  /** The variables that a call disturbs, in the function being solved. */
  shared: readonly number[];
  /** That function. */
  host: number;
  readonly summariesOf: ((instance: Instance) => Summaries<E>) | undefined;
  /** Whether a plug that assigns nothing is passed by its `exits` alone. */
  skipsPassive: boolean;
  readonly observe: Observer<E> | undefined;
  /**
   * Walks that the observer is still owed. The state at the top of a loop is known only once its
   * body has been walked, so the body is walked again for the observer. `enter` queues a function.
   */
  readonly later: (() => void)[];
  innerLoops: Map<number, unknown> | undefined;
  enter: ((instance: Instance, opening: Step) => void) | undefined;
}

export const createSolver = <E>(
  analysis: Transfers<E>,
  shared: readonly number[],
  summariesOf?: Solver<E>["summariesOf"],
  observe?: Observer<E>,
): Solver<E> => ({
  analysis,
  shared,
  host: OUTSIDE,
  summariesOf,
  skipsPassive: false,
  observe,
  later: [],
  innerLoops: undefined,
  enter: undefined,
  expressions: new Expressions(),
});

/** Queues a run in the function that is being solved now. */
export function defer<E>(solver: Solver<E>, run: () => void): void {
  const { shared, host } = solver;
  solver.later.push(() => {
    Object.assign(solver, { shared, host });
    run();
  });
}

export function disturbAll<E>({ analysis, shared }: Solver<E>, state: Table<E>): void {
  for (const key of shared) analysis.disturb!(state, key);
}

/** Applies a step that is not control flow. */
export function transfer<E>(
  solver: Solver<E>,
  state: Table<E>,
  step: Step,
  instance: Instance,
): void {
  const { analysis } = solver;
  const { op, node } = step;
  if (op === Op.READ) analysis.read?.(state, keyIn(instance, node));
  else if (op === Op.COMPUTE) analysis.compute?.(state, step, instance, solver);
  else {
    const key =
      op === Op.CALL
        ? undefined
        : op === Op.ASSIGN
          ? keyIn(instance, node)
          : placeAt(instance, node);
    if (key === undefined) disturbAll(solver, state);
    else analysis.assign(state, key, step, instance, solver);
  }
}

export function applyExit<E>(
  solver: Solver<E>,
  state: Table<E>,
  exit: Exit<E>,
  instance: Instance,
): Table<E> {
  const { analysis, shared } = solver;
  if (exit.entries.keys.length) analysis.extend(state, exit.entries, instance, solver);
  if (!exit.calls) return state;
  // The summary knows what a call does to the variables that its template names, but not to others.
  for (const key of shared) if (!mentions(instance, key)) analysis.disturb!(state, key);
  return state;
}

export function compose<E>(solver: Solver<E>, state: Table<E>, next: Entries<E>): Table<E> {
  if (next.keys.length) solver.analysis.extend(state, next, undefined, solver);
  return state;
}

export const repeat = <E>({ analysis }: Solver<E>, body: Table<E>): Table<E> =>
  analysis.repeat?.(body) ?? meetInto(analysis, body, new Table());

/** The plug to walk into. A variable that is only assigned has nothing to evaluate. */
export function plugToEnter({ node, flags }: Step, instance: Instance): Instance | undefined {
  const plug = plugAt(instance, node);
  return flags & StepFlag.WRITE_ONLY && plug!.description.root.kind === "variable"
    ? undefined
    : plug;
}

/** Whether a branch is taken, if its test is a literal or a persisted value. */
export function decide({ value, flags }: Step, instance: Instance): boolean | undefined {
  const kind = flags & StepFlag.NULLISH ? undefined : value?.kind;
  if (kind !== "literal" && (kind !== "value" || isSole(instance))) return undefined;
  const test = kind === "value" ? valueAt(instance, value!) : value!.detail;
  return Boolean(test) === ((flags & StepFlag.IF_TRUTHY) !== 0);
}
