/** The public types of code values. They are opaque: the properties exist only for the checker. */

declare const valueType: unique symbol;
declare const returnType: unique symbol;

/** An expression of type `T`, not yet evaluated. */
export interface Code<out T = unknown> {
  readonly [valueType]: T;
}

/** Statements that may `return` an `R` from the function that they land in. */
export interface Block<out R = unknown> {
  readonly [returnType]: R;
}

/** What an escape accepts where an expression belongs. */
export type Expression = Code | readonly Expression[] | { readonly [key: string]: Expression };

/** What an escape accepts as a statement. */
export type Statements<R = unknown> = Code | Block<R> | readonly Statements<R>[];

/** The type of the value that a spliced expression has. */
export type Spliced<E> = E extends Code<infer T> ? T : { -readonly [K in keyof E]: Spliced<E[K]> };

/** A variable or property that can be read and assigned. */
export interface Place<T> {
  value: T;
}
