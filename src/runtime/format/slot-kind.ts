/** What a slot stands for. The order matters: holes come first, and then the other input, `VALUE`. */
export type Type = number & { readonly family?: "slot kind" };

/** The two kinds of hole. */
export const EXPRESSION: Type = 0;
export const STATEMENTS: Type = 1;
/** A persisted value. */
export const VALUE: Type = 2;
/** A variable or label of another bracket; the argument is that bracket's code value. */
export const VARIABLE: Type = 3;
/** Where hoisted values and temporaries can be declared. It has no argument until then. */
export const SITE: Type = 4;
/** The end of the arrow body that a site turns into a block. Its argument follows the site's. */
export const SITE_END: Type = 5;
/** Becomes `const this$1 = this;` if the assembler has had to rename `this`, and else nothing. */
export const THIS_ALIAS: Type = 6;

// Only the runtime makes these two, so they are never stored.
/** One of the template's own names. */
export const NAME: Type = 7;
/** Its argument is a `Temporary`. */
export const TEMPORARY: Type = 8;
