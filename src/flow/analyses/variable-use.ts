/** What uninitialized and live variables share: for each variable, whether it is assigned and used. */
import type { Codec } from "../framework/analysis.ts";
import type { Legend } from "../framework/legend.ts";
import type { Entries } from "../framework/table.ts";

export const Use = {
  /** On every path. */
  ASSIGNED: 1,
  /** On some path, before it is assigned. */
  USED: 2,
} as const;

export const meet = (a = 0, b = 0): number | undefined =>
  (a & b & Use.ASSIGNED) | ((a | b) & Use.USED) || undefined;

export const codec: Codec<number> = {
  write: ({ values }, out) => values.forEach((value) => out.number(value)),
  parse: (input, keys) => keys.map(() => input.number()),
};

export const namesWith = (
  bit: number,
  { keys, values }: Entries<number>,
  { nameOf }: Legend,
): string[] => keys.filter((_, at) => values[at]! & bit).map(nameOf);
