/**
 * What the plugin records of marked functions, and the specializer reads.
 *
 * Libraries publish marked code, so this is a stored format. A reader takes the functions of a
 * version that it does not know for unmarked ones.
 */

export const MARK_VERSION = 3;

/** Later versions only add to what a reader gets, so one reader serves all. */
export const isKnownVersion = (version: number): boolean => version >= 1 && version <= MARK_VERSION;

/**
 * The name of a global, which holds a function only while the specializer asks. Before anything else, a
 * marked function then calls it with an `Answer`, and returns. So a marked file imports nothing.
 */
export const ASK = "__stagedMark";

export type Answer = readonly [
  unit: () => UnitData,
  /** The outermost definition repeats `unit`. Used once, that would be moved into its text by a minifier. */
  index: number | object,
  /** Both getters and setters. Under "super" a method has the object on whose prototype `super` looks. */
  accessors: (() => Accessors) | 0,
  /** As far as they are plain names. They show that this is not a function into which a minifier has inlined it. */
  ...parameters: unknown[],
];

/** It follows a getter's key, to make that of the setter. */
export const SETTER = "=";

/**
 * The key of a class on `globalThis`, for what `bind` and `Function` make, and before version 3 for every
 * function. `new Mark(f, describe)` adds a private field to a function, and `Mark.of(f)` reads it.
 */
export const MARK_KEY = "staged-js.mark";

/** One outermost function or class of a marked file; before version 3, a list of all of them. */
export interface UnitData {
  readonly version: number;
  readonly path: string;
  /** What the units of one file share. */
  readonly file?: object;
  /** See `stored.ts`. */
  readonly tree: string;
  /** A bundler may have made the file strict, so this is found out when it runs. */
  readonly isSloppy: boolean;
  /** Likewise: whether a field without a value exists. TypeScript can be set to drop it. */
  readonly definesFields?: boolean;
  /**
   * The indexes of the variables that never change once they hold a value other than `undefined`.
   * It has only those that a function closes over, and none of the kinds "const", "using" and "self".
   */
  readonly settled?: readonly number[];
}

/** By the index of a variable; or `this`, `arguments` or `new.target`. A private name takes an object. */
export type Accessors = Readonly<Record<string, ((...operands: unknown[]) => unknown) | undefined>>;

/** What `describe` gives before version 3. Functions and classes are numbered in the order of their ends. */
export type Description = readonly [
  unit: () => UnitData,
  index: number,
  getters: Accessors,
  setters: Accessors,
  /** For a method: the object on whose prototype `super` looks. */
  home?: object,
];

/** What it gives for a function that marked code has made with `bind`. */
export type BoundDescription = readonly [unit: () => UnitData, parts: BoundParts];

export type BoundParts = readonly [target: object, receiver?: unknown, ...args: unknown[]];

/** What it gives for code that a marked file has made with `Function`. Its second item is no array. */
export type GeneratedDescription = readonly [unit: () => UnitData, origin: Generated];

/**
 * Without a `factory`, `Function` itself gave the function. With one, `Function` gave the factory, and
 * a call of that with `args` gave the function. That does not prove that the call made it.
 */
export interface Generated {
  readonly factory?: object;
  readonly args?: readonly unknown[];
}

/** The `slot` of a variable of the kind "outer". */
export const Outer = {
  /** An import, enum or namespace, or a member of an imported namespace. */
  MODULE: 0,
  /** A global, or an expression that bundlers replace. Its name is its source text. */
  AMBIENT: 1,
  /** `module` or `exports`. */
  PROVIDED: 2,
  PRIVATE: 3,
  /** A member of a namespace that is called. In place of a setter, it has a function that makes the call. */
  CALLED: 4,
} as const;

/** The flags that a marked function has besides those of `FunctionFlag`. */
export const MarkedFlag = {
  STRICT: 16,
  /** Its names do not follow the usual rules, as under `with` or beside a direct `eval`. */
  IRREGULAR: 32,
} as const;

/** The globals of ECMAScript that are early. */
export const STANDARD_GLOBALS: ReadonlySet<string> = /*#__PURE__*/ new Set(
  `undefined NaN Infinity globalThis Object Function Array String Number Boolean Symbol BigInt Math
  JSON Reflect RegExp Date Map Set WeakMap WeakSet WeakRef Promise Proxy Error AggregateError
  EvalError RangeError ReferenceError SyntaxError TypeError URIError ArrayBuffer DataView Int8Array
  Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array
  Float64Array BigInt64Array BigUint64Array isFinite isNaN parseFloat parseInt decodeURI
  decodeURIComponent encodeURI encodeURIComponent`.split(/\s+/),
);
