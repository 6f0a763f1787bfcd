/**
 * A template's control flow, as a list of steps. Jumps go forward only; loops, `try` and functions
 * are pairs of steps around their bodies. A backward analysis reads the same list from its end.
 */
import type { Node } from "../tree/nodes.ts";

// What analyses see.
export const READ = 0;
export const ASSIGN = 1;
/** An operator is applied. */
export const COMPUTE = 2;
/** Other code may run: a call, `await` or `yield`, and also a getter or `valueOf`. */
export const CALL = 3;

// Control.
export const JUMP = 4;
/** A jump that may be taken. */
export const BRANCH = 5;
export const LABEL = 6;
export const HOLE = 7;
/** An assignment to `escape.ref`, whose plug says what it assigns. */
export const STORE = 8;
export const STATEMENT = 9;
export const END_STATEMENT = 10;
/** A `var` without a value, which does nothing. */
export const HOIST = 11;
export const LOOP = 12;
export const END_LOOP = 13;
/** Between these two, exceptions go to their `label`. */
export const TRY = 14;
export const END_TRY = 15;
/** All ways out from between the first two pass through the steps between the last two. */
export const GUARD = 16;
export const FINALLY = 17;
export const END_FINALLY = 18;
export const FUNCTION = 19;
export const END_FUNCTION = 20;

// Labels. Those that lowering adds are negative, and those of the source follow these four.
/** An exception that is of no interest unless something catches it. */
export const FAULT = 0;
export const THROW = 1;
export const RETURN = 2;
/** Not a jump: running off the end. */
export const NORMAL = 3;
const FIRST_NAMED = 4;

export const namedLabel = (variable: number, continues: boolean): number =>
  FIRST_NAMED + 2 * variable + Number(continues);
export const isNamed = (label: number): boolean => label >= FIRST_NAMED;
export const labelVariable = (label: number): number => (label - FIRST_NAMED) >> 1;

// Flags.
/** The assignment is a declaration's own. */
export const DECLARES = 1;
/** It is `let x;`, which gives no value to speak of. */
export const EMPTY = 2;
/** The `value` has an assignment inside, so its variables may have changed since it read them. */
export const DISTURBED = 4;
/** The branch is taken if its `value` is truthy, rather than falsy. */
export const IF_TRUTHY = 8;
export const LEAVES_LOOP = 16;
/** The hole is assigned and not read. */
export const WRITE_ONLY = 32;

export interface Step {
  readonly op: number;
  /** Its position in the list. */
  readonly index: number;
  readonly node: Node;
  /** The `STATEMENT` step of the innermost statement around it. */
  readonly statement: Step | undefined;
  /** What is assigned, computed, called or tested, if an expression gives it. */
  value: Node | undefined;
  label: number;
  /** The index of the next or previous step of a pair; for a label, of the first that may jump to it. */
  partner: number;
  flags: number;
  /** The slots of the holes in `value`. */
  holes: readonly number[] | undefined;
}

export interface Flow {
  readonly steps: readonly Step[];
  readonly assigns: boolean;
  /** How many functions it has. */
  readonly functions: number;
}
