/**
 * A summary says what a part of a template with no hole in it does, for each way out of that part.
 *
 * A template's parts are solved once, on first use, however often it is spliced. Only for an
 * analysis with a codec does the plugin solve the long ones ahead of time, and store the results.
 */
import { keyAt } from "../../tree/instances.ts";
import { entry, memoize } from "../../tree/memo.ts";
import { Reader, Writer } from "../../tree/packing.ts";
import type { Codec, Definition, Transfers, Workspace } from "./analysis.ts";
import { outermostTargets, solveBackward, type Lanes } from "./backward.ts";
import type { Description } from "./describe.ts";
import { solveForward } from "./forward.ts";
import { needsPlug, partition, type Range } from "./partition.ts";
import { soleProgram, type Instance } from "./program.ts";
import { createSolver, type Exit, type Solver, type Summaries, type Summary } from "./solver.ts";
import { Label, Op } from "./steps.ts";
import { NO_ENTRIES, Table } from "./table.ts";

/** A part of fewer steps than this is never stored. */
const SHORTEST_STORED = 64;
/** Nor is a summary that would be longer than the source of its part. */
const MOST_CHARACTERS_PER_STEP = 2;

export function solvePart<E>(solver: Solver<E>, instance: Instance, [from, to]: Range): Lanes<E> {
  if (!solver.analysis.isBackward)
    return solveForward(solver, instance, from, to, new Table(), Label.FAULT);
  const entrance = (label: number): Lanes<E> => [[label, new Table()]];
  return solveBackward(
    solver,
    instance,
    from,
    to,
    entrance(Label.NORMAL),
    outermostTargets(entrance, true),
  );
}

/** The ways out that may follow a call, which could change another template's variables. */
function exitsAfterCalls(instance: Instance, range: Range, isBackward?: boolean): number[] {
  const mark = (state: Table<true>): void => state.set(0, true);
  const calls = { isBackward, assign() {}, disturb: mark, extend: mark, meet: () => true as const };
  return solvePart(createSolver(calls, [0]), instance, range)
    .filter(([, state]) => state.get(0))
    .map(([label]) => label);
}

const IDLE_EXITS = [{ label: Label.NORMAL, entries: NO_ENTRIES, calls: false }];

/** The summary of a part that only begins and ends statements, as between the items of a list. */
export function idleSummary<E>({ steps }: Description, [from, to]: Range): Summary<E> | undefined {
  for (let index = from; index < to; index++)
    if (steps[index]!.op !== Op.STATEMENT && steps[index]!.op !== Op.END_STATEMENT)
      return undefined;
  return { from, to, exits: IDLE_EXITS, isIdle: true };
}

function summaryOf<E>([from, to]: Range, exits: Exit<E>[]): Summary<E> {
  const changesNothing = ({ label, entries, calls }: Exit<E>): boolean =>
    (label === Label.NORMAL || label === Label.FAULT) && !entries.keys.length && !calls;
  const isIdle = exits.some(({ label }) => label === Label.NORMAL) && exits.every(changesNothing);
  return { from, to, exits, isIdle };
}

function summarize<E>(
  solver: Solver<E>,
  instance: Instance,
  range: Range,
  tracksCalls: boolean,
): Summary<E> {
  const afterCalls = tracksCalls
    ? exitsAfterCalls(instance, range, solver.analysis.isBackward)
    : [];
  const exits = solvePart(solver, instance, range).map(([label, state]) => ({
    label,
    entries: state.entries(),
    calls: afterCalls.includes(label),
  }));
  return summaryOf(range, exits);
}

function pack<E>({ exits }: Summary<E>, codec: Codec<E>): string {
  const out = new Writer();
  out.list(exits, ({ label, entries }) => {
    let previous = 0;
    out.signed(label);
    out.list(entries.keys, (key) => {
      out.number(key - previous);
      previous = key;
    });
    codec.write(entries, out);
  });
  return out.text;
}

const isLong = ([from, to]: Range): boolean => to - from >= SHORTEST_STORED;

const partsFor = <E>(description: Description, { evaluates }: Transfers<E>): Range[] =>
  partition(description, (step) => needsPlug(step, evaluates));

/** What the plugin stores for one analysis: a string for each long part, which may be empty. */
export function packSummaries<E>(
  description: Description,
  analysis: Definition<E, unknown>,
): string {
  const { codec } = analysis;
  if (!codec || description.steps.length < SHORTEST_STORED) return "";
  const [instance] = soleProgram(description).instances as [Instance];
  const solver = createSolver(analysis, []);
  const out = new Writer();
  for (const range of partsFor(description, analysis).filter(isLong)) {
    const text = pack(summarize(solver, instance, range, false), codec);
    out.string(text.length <= (range[1] - range[0]) * MOST_CHARACTERS_PER_STEP ? text : "");
  }
  return out.text;
}

function unpack<E>(input: Reader, codec: Codec<E>, workspace: Workspace, range: Range): Summary<E> {
  const exits = input.list((): Exit<E> => {
    let key = 0;
    const label = input.signed();
    const keys = input.list(() => (key += input.number()));
    const values = codec.parse(input, keys, workspace);
    return { label, entries: { keys, values, derived: undefined }, calls: false };
  });
  return summaryOf(range, exits);
}

/** `shared` has the template's own numbers for the variables that calls disturb, if any do. */
function load<E>(
  description: Description,
  analysis: Definition<E, unknown>,
  shared?: number[],
): Summaries<E> {
  const [instance] = soleProgram(description).instances as [Instance];
  const solver = createSolver(analysis, shared ?? []);
  const packed = !shared && analysis.codec && description.packed[analysis.id];
  const input = packed ? new Reader(packed) : undefined;
  const summaries: (Summary<E> | undefined)[] = description.steps.map(() => undefined);
  for (const range of partsFor(description, analysis)) {
    const text = isLong(range) && input?.string();
    summaries[analysis.isBackward ? range[1] - 1 : range[0]] = text
      ? unpack(new Reader(text), analysis.codec!, solver, range)
      : (idleSummary<E>(description, range) ??
        summarize(solver, instance, range, shared !== undefined));
  }
  return summaries;
}

/** By template, and then by the analysis and the template's shared variables. */
const variantsOf = /*#__PURE__*/ memoize((_: Description) => new Map<string, unknown>());

/** Gives each instance's summaries, in a function whose calls disturb the `shared` variables. */
export function summariesFor<E>(
  analysis: Definition<E, unknown>,
  shared: readonly number[],
): (instance: Instance) => Summaries<E> {
  if (!shared.length)
    return ({ description }) =>
      (description.summaries[analysis.id] ??= load(description, analysis)) as Summaries<E>;

  const isShared = new Set(shared);
  return memoize((instance: Instance) => {
    const { description } = instance;
    const own = description.variables.flatMap((_, index) =>
      isShared.has(keyAt(instance, index)) ? index : [],
    );
    const create = () => load(description, analysis, own);
    return entry(variantsOf(description), `${analysis.id}:${own.join()}`, create) as Summaries<E>;
  });
}
