/** What a container needs to know of a plug. The low bits are an `Effect` and a `Shape`. */
export type Type = number & { readonly family?: "trait" | "effect" | "shape" };

export const BLOCK: Type = 64;
/** A block whose declarations need braces around them. */
export const DECLARES: Type = 128;
/** A block that is one `if` statement. */
export const SINGLE_IF: Type = 256;
/** At the start of a statement it would read as a block, a declaration or a directive. */
export const AMBIGUOUS_START: Type = 512;
export const ASSIGNABLE: Type = 1024;
/** Nothing but its only slot. */
export const TRIVIAL: Type = 2048;
export const FUNCTION: Type = 4096;

// Only the runtime sets the rest, so they are never stored.
/** It uses a definition of `hoist` or `recursive`. */
export const HOISTS: Type = 1 << 16;
/** It has a `letIn` expression, whose variable needs a declaration. */
export const NEEDS_TEMPORARY: Type = 1 << 17;
/** It has a `letIn` expression whose body awaits or yields, and so may need a function of its own. */
export const SUSPENDS_IN_LET: Type = 1 << 21;
export const FLOATING: Type = 35 << 16; // The three above.
/** The forms that its templates were compiled with. */
export const HAS_EVAL: Type = 1 << 18;
export const LACKS_EVAL: Type = 1 << 19;
export const LACKS_CLOSURES: Type = 1 << 20;
/** What passes from a plug to its container: the six above, and the effects. */
export const INHERITED: Type = (63 << 16) | 7;
