/**
 * A template's control flow, as a list of steps. Jumps go forward only; loops, `try` and functions
 * are pairs of steps around their bodies. A backward analysis reads the same list from its end.
 */
import type { Node } from "../../tree/nodes.ts";

export const Op = {
  // What analyses see.
  READ: 0,
  ASSIGN: 1,
  /** An operator is applied. */
  COMPUTE: 2,
  /** Other code may run: a call, `await` or `yield`, and also a getter or `valueOf`. */
  CALL: 3,

  // Control.
  JUMP: 4,
  /** A jump that may be taken. */
  BRANCH: 5,
  LABEL: 6,
  HOLE: 7,
  /** An assignment to `escape.ref`, whose plug says what it assigns. */
  STORE: 8,
  STATEMENT: 9,
  END_STATEMENT: 10,
  /** A `var` without a value, which does nothing. */
  HOIST: 11,
  LOOP: 12,
  END_LOOP: 13,
  /** Between these two, exceptions go to their `label`. */
  TRY: 14,
  END_TRY: 15,
  /** All ways out from between the first two pass through the steps between the last two. */
  GUARD: 16,
  FINALLY: 17,
  END_FINALLY: 18,
  FUNCTION: 19,
  END_FUNCTION: 20,
} as const;
export type Op = (typeof Op)[keyof typeof Op];

/** Where a jump goes. The labels that lowering adds are negative, and the source's follow these. */
export const Label = {
  /** An exception that is no `throw`: nearly any step can cause one, so it counts only in a `try`. */
  FAULT: 0,
  THROW: 1,
  RETURN: 2,
  /** Not a jump: running off the end. */
  NORMAL: 3,
  /** For a plug that is a test: wherever its container's `HOLE` step jumps. */
  TEST: 4,
} as const;

export const exitBit = (label: number): number => 1 << label;

const FIRST_NAMED = 6;

export const namedLabel = (variable: number, continues: boolean): number =>
  FIRST_NAMED + 2 * variable + Number(continues);
export const isNamed = (label: number): boolean => label >= FIRST_NAMED;
export const labelVariable = (label: number): number => (label - FIRST_NAMED) >> 1;

/** A function is known by its first step. This stands for the code outside them. */
export const OUTSIDE = -1;

export const StepFlag = {
  /** The assignment is a declaration's own. */
  DECLARES: 1,
  /** It is `let x;`, which gives no value to speak of. */
  EMPTY: 2,
  /** The `value` has an assignment inside, as in `x + (x = 1)`, so the state no longer has what it read. */
  DISTURBED: 4,
  /** The hole is assigned and not read. */
  WRITE_ONLY: 8,

  // The rest are for a branch, and for a hole whose plug is lowered as one.
  TESTS: 16,
  /** The branch is taken if its `value` is truthy, rather than falsy. */
  IF_TRUTHY: 32,
  /** Only `null` and `undefined` count as falsy. */
  NULLISH: 64,
  IN_LOOP_TEST: 128,
  LEAVES_LOOP: 256,
} as const;

export interface Step {
  readonly op: Op;
  /** Its position in the list. */
  readonly index: number;
  readonly node: Node;
  /** The `STATEMENT` step of the innermost statement around it. */
  readonly statement: Step | undefined;
  /** The index of the innermost `FUNCTION` step around it, or `OUTSIDE`. */
  readonly host: number;
  /** What is assigned, computed, called or tested, if an expression gives it. */
  value: Node | undefined;
  label: number;
  /**
   * The index of the other step of a pair, such as `LOOP` and `END_LOOP`. For a label, that of the
   * first step that may jump to it.
   */
  partner: number;
  /** A sum of `StepFlag`s. */
  flags: number;
  /** The slots of the holes in `value`. */
  holes: readonly number[] | undefined;
}

export interface Flow {
  readonly steps: readonly Step[];
  readonly assigns: boolean;
  /** Its `FUNCTION` steps. */
  readonly functions: readonly Step[];
  /** Its `STORE` steps. */
  readonly stores: readonly Step[];
  /** Its `HOLE` steps, by the position of their slot. */
  readonly holeSteps: readonly (Step | undefined)[];
}
