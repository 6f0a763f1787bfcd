/**
 * The closures form of a template is a list of factories, indexed by the sum of these bits.
 *
 * A factory's parameters are: the signal of normal completion; whether the fragment lands in an
 * async generator; one input per slot; and a `break` and a `continue` signal per label.
 *
 * | Slot     | Input                                                              |
 * | -------- | ------------------------------------------------------------------ |
 * | hole     | a function of a frame; for a place, a pair: its object and its key |
 * | value    | the value                                                          |
 * | variable | a function from a frame to the variable's; for a label, the signal |
 * | site     | a function of a frame, or `undefined`                              |
 *
 * It returns a function of a frame. A block may return a list of them, to run in order, and each
 * gives a signal or the value that it returns.
 */
export type Type = number & { readonly family?: "variant" };

/** The functions are generators, because the fragment awaits or yields. */
export const SUSPENDING: Type = 1;
/** The factory returns a pair of functions, for the object and the key. */
export const AS_PLACE: Type = 2;
