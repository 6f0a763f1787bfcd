/** The public types of code values. They are opaque: the properties exist only for the checker. */

declare global {
  /** Global, so that the copies of this file which libraries take along declare the same types. */
  interface StagedJsKeys {
    readonly value: unique symbol;
    readonly returned: unique symbol;
    readonly environment: unique symbol;
    readonly declared: unique symbol;
    readonly members: unique symbol;
    readonly spliced: unique symbol;
  }
  /** No such value exists. It lets a user's .d.ts name a key, as that of a class with spliced members must. */
  var StagedJsKeys: StagedJsKeys;
}

/** An expression of type `T`, not yet evaluated, that needs the variables `E` from its splice. */
export interface Code<out T = unknown, in E = unknown> {
  readonly [StagedJsKeys.value]: T;
  readonly [StagedJsKeys.environment]: (variables: E) => void;
}

/** Statements that may `return` an `R` from the function that they land in, and need the variables `E`. */
export interface Block<out R = unknown, in E = unknown> {
  readonly [StagedJsKeys.returned]: R;
  readonly [StagedJsKeys.environment]: (variables: E) => void;
}

/** Statements that declare the variables `D` for the statements after them. */
export interface Declarations<out D = unknown> {
  readonly [StagedJsKeys.declared]: D;
}

/** Fields and methods, which give the instances of a class the properties `M`. */
export interface Members<out M extends object = object> {
  readonly [StagedJsKeys.members]: M;
}

export type MemberList = Members | readonly MemberList[];

/** The properties that a list of members is sure to give. One of unknown length may be empty. */
export type MembersOf<L> =
  L extends Members<infer M>
    ? M
    : L extends readonly [infer First, ...infer Rest]
      ? MembersOf<First> & MembersOf<Rest>
      : object;

/** Records that an instance is an `M`, which TypeScript does not see while `M` is a type parameter. */
interface Marked<out M> {
  readonly [StagedJsKeys.spliced]: M;
}

/* eslint-disable @typescript-eslint/ban-ts-comment -- only a doc comment reaches the declarations */
/**
 * An instance of a class that has taken `Members<M>`. No class may extend a type parameter, but it
 * may extend this, which gets the properties of `M` once that is known.
 * @ts-ignore */
export interface WithMembers<M extends object> extends M, Marked<M> {}
/* eslint-enable @typescript-eslint/ban-ts-comment */

/** What supplies the variables `V`, and `M` too if it is an instance with spliced members. */
export type Supplier<V, M> = V & Partial<Marked<M>>;

/** What an escape accepts where an expression belongs. */
export type Expression<E = unknown> =
  | Code<unknown, E>
  | readonly Expression<E>[]
  | ReadonlyMap<string | number, Expression<E>>
  | { readonly [key: string]: Expression<E> };

/** A record of codes whose type is an interface, and so has no index signature. */
export type CodeRecord<E> = E extends Expression
  ? E
  : E extends (...args: never) => unknown
    ? never
    : E extends object
      ? { [K in keyof E]: K extends symbol ? never : CodeRecord<E[K]> }
      : never;

/** What an escape accepts as a statement. `false` and `null` are none. */
export type Statements<R = unknown, E = unknown> =
  Code<unknown, E> | Block<R, E> | readonly Statements<R, E>[] | false | null;

/** The type of the value that a spliced expression has. */
export type Spliced<E> =
  E extends Code<infer T, never>
    ? T
    : E extends ReadonlyMap<infer K extends string | number, infer V>
      ? FromMap<K, V>
      : Items<E>;

/** The widest array holds itself, which TypeScript 7 would unfold without end. */
type Items<E> = [E, readonly Expression[]] extends [readonly unknown[], E]
  ? unknown[]
  : { -readonly [K in keyof E]: Spliced<E[K]> };

/** A map's type does not say which of its keys it has. */
type FromMap<K extends string | number, V> = string extends K
  ? { [Key in K]: Spliced<V> }
  : number extends K
    ? { [Key in K]: Spliced<V> }
    : { [Key in K]?: Spliced<V> };

/** What any of the blocks among some statements may return. */
export type Returned<S> =
  S extends Block<infer R, never>
    ? R
    : S extends readonly (infer Item)[]
      ? Statements extends Item
        ? unknown
        : Returned<Item>
      : never;

/**
 * `Code<T>`, as the result of a callback in a first overload. TypeScript settles a callback's type
 * there, and the tuple, which nothing fits, makes it keep an array literal's items apart.
 */
export type Body<T> = Code<T> | readonly [never];

/** As the body of a binding form, a record of codes is an object literal. An array is statements. */
export type RecordBody =
  { readonly [key: string]: Expression } | ReadonlyMap<string | number, Expression>;

/** A variable or property that can be read and assigned. */
export interface Place<T> {
  value: T;
}
