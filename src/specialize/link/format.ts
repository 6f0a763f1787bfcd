/**
 * What the build writes for `link`. Libraries publish such code, so this is a stored format, and so are
 * the names that `index.ts` exports.
 *
 * Besides its code, a function has a *plan*, which finds its early objects, and *tapes*, which are its
 * exits. Both are lists of numbers, in JSON. They refer to the *pool*: the constants and the functions
 * that the specialized code of one file shares.
 */

export const LINK_VERSION = 1;

/** An operand is four times an index, plus the list that it is an index into. */
export const List = {
  /** The readers of the roots, and then what the plan finds or makes, in its order. */
  FOUND: 0,
  POOL: 1,
  /** In a tape: the arguments of the exit. */
  ARGUMENTS: 2,
  /** In a tape: the result or the error so far, and then what the tape makes. */
  MADE: 3,
} as const;

/** A function of the pool, as eight times its index plus an `Action` or a `Use`; and then its operands. */
export type Step = readonly [head: number, ...operands: number[]];

/**
 * What a plan does with the result of a probe, whose operands are a subject and a key. A third gives the
 * `Kind` that is sought, or for a `FACT` the value that is expected.
 */
export const Use = {
  ROUTE: 0,
  /** It is a route, and the code takes it on trust that the subject leads there. */
  FIXED_ROUTE: 1,
  /** The subject is unfit unless this holds. */
  FACT: 2,
} as const;

export const Kind = { RECORD: 0, ARRAY: 1, FUNCTION: 2, SYMBOL: 3, OTHER: 4 } as const;

export function kindOf(value: unknown): number {
  if (typeof value === "function") return Kind.FUNCTION;
  if (typeof value === "symbol") return Kind.SYMBOL;
  return Object(value) !== value ? Kind.OTHER : Array.isArray(value) ? Kind.ARRAY : Kind.RECORD;
}

export type Plan = readonly [
  /** Four numbers for each: a `Step` with three operands. */
  probes: readonly number[],
  /** They make what the specializer had made for its own use, such as a list of keys. */
  steps: readonly Step[],
  /** What the code takes. */
  inputs: readonly number[],
];

/** A tape first makes its objects in order, and then does the other steps from the last to the first. */
export const Action = {
  MAKE: 0,
  /** Finishes a call, unless there is an error. */
  RESUME: 1,
  /** Finishes a call from its handler, if there is an error. Then the next `RESUME` is skipped. */
  CATCH: 2,
  /** Makes a promise of the result or the error. */
  SETTLE: 3,
  /** Added to those two if the call is async. Its function is then a generator of what it awaits. */
  AWAITS: 4,
} as const;

/** What the code passes before the exit's own arguments. */
export const Leading = { nothing: 0, result: 1, error: 2 } as const;

/** `leading` may have `Action.AWAITS` added. It begins with `kept` steps of the tape before it. */
export type Tape = readonly [leading: number, kept: number, ...steps: Step[]];
