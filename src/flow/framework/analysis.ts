/**
 * What an analysis gives the framework: an adequate representation (Aktemur, definition 4.1.1).
 *
 * A representation is a table of entries, and the empty table is the identity. The operations are in
 * the accumulating form: each extends `state`, which stands for the paths so far. "So far" and
 * "next" follow the direction of the analysis. Unreachable code, the paper's ⊤, has no table.
 */
import type { Reader, Writer } from "../../tree/packing.ts";
import type { Expressions } from "./expressions.ts";
import type { Legend } from "./legend.ts";
import type { Instance } from "./program.ts";
import type { Step } from "./steps.ts";
import type { Combine, Entries, Table } from "./table.ts";

/** What lasts for one solution. */
export interface Workspace {
  readonly expressions: Expressions;
}

export interface Transfers<E> {
  readonly isBackward?: boolean;
  /** Whether it looks into expressions, so that a step is open if its expression has a hole. */
  readonly evaluates?: boolean;

  read?(state: Table<E>, key: number): void;
  compute?(state: Table<E>, step: Step, instance: Instance, context: Workspace): void;
  assign(state: Table<E>, key: number, step: Step, instance: Instance, context: Workspace): void;
  /** The variables that `disturb` is for: those that closures read, or those that they write. */
  readonly disturbedBy?: "reads" | "writes";
  /** A closure that shares the variable may have run. */
  disturb?(state: Table<E>, key: number): void;

  /** Composition. A summary comes with the instance that renames it. */
  extend(
    state: Table<E>,
    next: Entries<E>,
    instance: Instance | undefined,
    context: Workspace,
  ): void;
  /** The meet of two entries that differ. Either may be missing. */
  meet?: Combine<E>;
  /** In place of `meet`, where that depends on other entries; see `meetInto`. */
  merge?(own: Table<E>, other: Table<E>, merged: Table<E> | undefined): void;
  /** Any number of passes through a loop's body. By default, none or one. */
  repeat?(body: Table<E>): Table<E>;
  /** Composes `repeat`'s result with a path from the loop's head out of it, if not by `extend`. */
  leave?(repeated: Table<E>, path: Table<E>, context: Workspace): Table<E>;
}

/** How the entries of a summary are stored. Their keys are stored for it. */
export interface Codec<E> {
  write(entries: Entries<E>, out: Writer): void;
  parse(input: Reader, keys: readonly number[], context: Workspace): E[];
}

export interface Definition<E, T> extends Transfers<E>, Codec<E> {
  /** Where its summaries are in the stored format. */
  readonly id: number;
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

/** Changes `own` into the meet of the two. `merged` is the last table that was merged into it. */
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

/** For analyses whose entries are small numbers. */
export const numberEntries: Codec<number> = {
  write: ({ values }, out) => values.forEach((value) => out.number(value)),
  parse: (input, keys) => keys.map(() => input.number()),
};
