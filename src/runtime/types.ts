/** The public types of code values. They are opaque: the properties exist only for the checker. */

declare const valueType: unique symbol;
declare const returnType: unique symbol;
declare const environmentType: unique symbol;
declare const declaredType: unique symbol;
declare const membersType: unique symbol;
declare const splicedType: unique symbol;

/** An expression of type `T`, not yet evaluated, that needs the variables `E` from its splice. */
export interface Code<out T = unknown, in E = unknown> {
  readonly [valueType]: T;
  readonly [environmentType]: (variables: E) => void;
}

/** Statements that may `return` an `R` from the function that they land in, and need the variables `E`. */
export interface Block<out R = unknown, in E = unknown> {
  readonly [returnType]: R;
  readonly [environmentType]: (variables: E) => void;
}

/** Statements that declare the variables `D` for the statements after them. */
export interface Declarations<out D = unknown> {
  readonly [declaredType]: D;
}

/** Fields and methods, which give the instances of a class the properties `M`. */
export interface Members<out M = unknown> {
  readonly [membersType]: M;
}

/** An instance of a class that has taken `Members<M>`, where `M` is not known yet. */
export interface WithMembers<M> {
  readonly [splicedType]: M;
}

/** What an escape accepts where an expression belongs. */
export type Expression<E = unknown> =
  Code<unknown, E> | readonly Expression<E>[] | { readonly [key: string]: Expression<E> };

/** What an escape accepts as a statement. */
export type Statements<R = unknown, E = unknown> =
  Code<unknown, E> | Block<R, E> | readonly Statements<R, E>[];

/** The type of the value that a spliced expression has. */
export type Spliced<E> =
  E extends Code<infer T, never> ? T : { -readonly [K in keyof E]: Spliced<E[K]> };

/** A variable or property that can be read and assigned. */
export interface Place<T> {
  value: T;
}
