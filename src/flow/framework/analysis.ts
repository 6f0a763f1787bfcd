/**
 * What an analysis gives the framework (an "adequate representation": Aktemur, definition 4.1.1).
 *
 * A table says what some paths through the code do: for live variables, that they assign x and read
 * y. The empty table does nothing, and code that cannot be reached has no table. Each operation
 * changes `state`, the table of the paths so far, to take in what comes next. For a backward
 * analysis "next" is earlier in the source.
 */
import type { Reader, Writer } from "../../tree/packing.ts";
import type { Expressions } from "./expressions.ts";
import type { Legend } from "./legend.ts";
import type { Instance } from "./program.ts";
import type { Step } from "./steps.ts";
import type { Combine, Entries, Table } from "./table.ts";

/** What all the steps of one run of an analysis share. */
export interface Workspace {
  readonly expressions: Expressions;
}

export interface Transfers<E> {
  readonly isBackward?: boolean;
  /** The steps whose expression it looks into: `x = $(c) + 1` has no summary before `c` is known. */
  readonly evaluates?: "assignments" | "operators";

  read?(state: Table<E>, key: number): void;
  compute?(state: Table<E>, step: Step, instance: Instance, workspace: Workspace): void;
  assign(state: Table<E>, key: number, step: Step, instance: Instance, workspace: Workspace): void;
  /** Takes in what a branch shows, on the way that it goes if `isTaken`, or else on the other. */
  refine?(state: Table<E>, branch: Step, instance: Instance, isTaken: boolean): void;
  /** The variables that `disturb` is for: those that closures read, or those that they write. */
  readonly disturbedBy?: "reads" | "writes";
  /** A closure that shares the variable may have run. */
  disturb?(state: Table<E>, key: number): void;

  /** Adds paths that follow those of `state`. If `next` is a summary, see `renameKey`. */
  extend(
    state: Table<E>,
    next: Entries<E>,
    instance: Instance | undefined,
    workspace: Workspace,
  ): void;
  /** What holds where two paths join, for a key whose entries differ. Either may be missing. */
  meet?: Combine<E>;
  /** In place of `meet`, where that depends on other entries; see `meetInto`. */
  merge?(own: Table<E>, other: Table<E>, merged: Table<E> | undefined): void;
  /** Any number of passes through a loop's body. By default, none or one. */
  repeat?(body: Table<E>): Table<E>;
  /** The whole loop: any number of passes, and then one `path` out. By default, `extend` joins them. */
  leave?(repeated: Table<E>, path: Table<E>, workspace: Workspace): Table<E>;
}

/** For a walk that only finds where paths lead. */
export const NO_ANALYSIS: Transfers<never> = { assign() {}, extend() {}, meet: () => undefined };

/** How the entries of a summary are stored. The framework stores their keys. */
export interface Codec<E> {
  write(entries: Entries<E>, out: Writer): void;
  parse(input: Reader, keys: readonly number[], workspace: Workspace): E[];
}

export interface Definition<E, T> extends Transfers<E> {
  /** Where a template keeps its summaries, in memory and in the stored format. */
  readonly id: number;
  /** Only for an analysis whose summaries take longer to work out than to read. */
  readonly codec?: Codec<E>;
  /** Plain data, for the user. */
  present(entries: Entries<E>, legend: Legend): T;
}

declare const result: unique symbol;

/** One of the analyses that `analyze` takes. Its results have the type `T`. */
export interface Analysis<T> {
  readonly [result]: T;
}

export const asAnalysis = <E, T>(definition: Definition<E, T>): Analysis<T> & Definition<E, T> =>
  definition as Analysis<T> & Definition<E, T>;

/**
 * Changes `own` to what holds where its paths join those of `other`. `merged` is the table that
 * joined it last, if any: what `other` shares with that need not be looked at again.
 */
export function meetInto<E>(
  analysis: Transfers<E>,
  own: Table<E>,
  other: Table<E>,
  merged?: Table<E>,
): Table<E> {
  if (analysis.merge) analysis.merge(own, other, merged);
  else own.merge(other, analysis.meet!, merged);
  return own;
}
