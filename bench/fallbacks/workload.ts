/** A job that a library generates code for, and the plain code that it keeps for hosts without eval. */
import type { Code } from "staged-js";

/** Gives a whole number below the limit. */
export type Random = (limit: number) => number;

export interface Workload<Description, Input> {
  readonly name: string;
  /** The `index`th program, and inputs for it. No two programs have the same keys. */
  readonly sample: (index: number, random: Random) => [Description, inputs: Input[]];
  readonly plain: (description: Description) => (input: Input) => unknown;
  readonly staged: (description: Description) => Code<(input: Input) => unknown>;
}

export const INPUTS = 8;

/** Descriptions and data come from JSON, whose strings are flat and whose objects are fast. */
export const parsed = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;
