/**
 * The ways in which an expression can be more than its value. In a template's traits, the bits say
 * what it is. In a slot's context, they say what would show there, and must go behind `(0, …)`.
 */
export type Type = number & { readonly family?: "shape" };

/** As a callee it would pass a receiver, or be a direct `eval`. */
export const RECEIVER: Type = 8;
/** Under `typeof` it would not throw. */
export const GLOBAL: Type = 16;
/** An anonymous function or class, which would take a name from its container. */
export const ANONYMOUS: Type = 32;
export const ANY: Type = 56;
