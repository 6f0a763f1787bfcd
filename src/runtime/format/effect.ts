/**
 * What code needs of the function that it lands in. In a fragment's traits, the bits say what the
 * code does. In a slot's context, they say what the function around the slot allows.
 */
export type Type = number & { readonly family?: "effect" };

export const AWAITS: Type = 1;
export const YIELDS: Type = 2;
export const RETURNS: Type = 4;
export const SUSPENDS: Type = 3; // AWAITS | YIELDS
export const ANY: Type = 7;
