/** How tightly an expression binds. The binary operators lie between `CONDITIONAL` and `UNARY`. */
export type Type = number & { readonly family?: "precedence" };

export const SEQUENCE: Type = 0;
export const ASSIGNMENT: Type = 1;
export const CONDITIONAL: Type = 2;
export const UNARY: Type = 15;
export const UPDATE: Type = 16;
/** Optional chains and numbers: tight, but not safe before a dot. */
export const CHAIN: Type = 17;
export const CALL: Type = 18;
export const PRIMARY: Type = 19;
