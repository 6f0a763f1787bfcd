/**
 * The closures form of a template is a list of factories, indexed by these variants.
 *
 * A factory's parameters are: the signal of normal completion; the `Host` flags; one input per slot;
 * and a `break` and a `continue` signal per label.
 *
 * | Slot     | Input                                                              |
 * | -------- | ------------------------------------------------------------------ |
 * | hole     | a function of a frame; for a place, a pair: its object and its key |
 * | value    | the value                                                          |
 * | variable | a function from a frame to the variable's; for a label, the signal |
 * | site     | a function of a frame, or `undefined`                              |
 *
 * In format 2, a hole that does not suspend takes any operand; see `closures/operands.ts`.
 *
 * It returns a function of a frame. A block may return a list of them, to run in order, and each
 * gives a signal or the value that it returns.
 *
 * A factory of format 2 takes all that one of format 1 does. So one linker serves both formats.
 */
export type Type = number & { readonly family?: "variant" };

export const PLAIN: Type = 0;
/** The functions are generators, because the fragment awaits or yields. */
export const SUSPENDING: Type = 1;
/** The factory returns a pair of functions, for the object and the key. It adds to the two above. */
export const AS_PLACE: Type = 2;
/** Like `PLAIN`, but it may return instructions. It is optional, and serves statements and records. */
export const INSTRUCTIONS: Type = 4;
