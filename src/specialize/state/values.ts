/**
 * The three kinds of value that the evaluator handles.
 *
 * - An early value is itself: a primitive, or an object that exists already.
 * - A `Late` stands for a variable of the residual code.
 * - A `Temporary` stands for an object that the code makes, and that may never need to exist.
 */
import type { Node } from "../../tree/nodes.ts";
import type { Instruction } from "../lower/instructions.ts";
import { Type } from "./types.ts";

export type Value = unknown;

/** The parts of an `Activation` that outlast a pause. */
interface Origin {
  readonly operands: readonly Value[];
  readonly firstId: number;
  readonly isPastLateTest?: boolean;
}

/** What the outcome of a test says of the value that it tested. */
export interface Implication {
  readonly subject: Late;
  readonly whenTrue: number;
  readonly whenFalse: number;
  /** If it was compared with an early value that nothing else equals: that one. */
  readonly equals?: { readonly value: unknown };
}

/** Early values that a late one is likely to be. Unless they are all that it can be, others exit. */
export interface Choices {
  readonly values: readonly unknown[];
  readonly areAll: boolean;
  readonly assumption?: Assumption;
}

/** What has turned out false if an exit is taken. */
export interface Assumption {
  /** See `Experience.isDoubted`. */
  readonly position: Position;
  readonly kind: "data" | "path" | "value";
}

/** What an object that the code has allocated is likely to hold; see `evaluate/guesses.ts`. */
export class Shape {
  readonly prototype: object | null;
  /** What has been stored, on any path: early values, shapes, and `OTHER` for the rest. */
  readonly fields = new Map<Key, readonly unknown[]>();

  constructor(prototype: object | null) {
    this.prototype = prototype;
  }
}

/** A register of a routine, or a field of the temporaries that one instruction makes. */
export type Position = readonly [owner: object, key: unknown];

/** Why a value is late. `early` follows these back, to blame a source or to undo a merge. */
export interface Cause {
  readonly reason: string;
  readonly place: string;
  readonly from: readonly Value[];
  /** Where different values were merged. */
  readonly position?: Position;
}

/** What is known of a `Cell` that has been allocated. */
export interface CellFacts {
  readonly isSet: boolean;
  /** The object that it probably still holds. */
  readonly guess?: unknown;
  /** In open code: the variable of the code around it, which the cell only stands in for. */
  readonly variable?: Node;
}

/**
 * An early object may have come to inherit from a proxy, whose trap the usual `instanceof` would run.
 * A static method would not do, since tools that lower classes assign it, and that fails for this key.
 */
function recognizeBy(type: object, hasBrand: (value: object) => boolean): void {
  const test = (value: unknown): boolean =>
    typeof value === "object" && value !== null && hasBrand(value);
  Object.defineProperty(type, Symbol.hasInstance, { value: test });
}

export class Late {
  readonly #isLate = true;
  readonly id: number;
  readonly node: Node;
  readonly types: number;
  cause: Cause | undefined = undefined;
  implies: Implication | undefined = undefined;
  /** For the result of `typeof`: its operand. */
  typeOf: Late | undefined = undefined;
  choices: Choices | undefined = undefined;
  shape: Shape | undefined = undefined;
  /** For the promise of an unfolded call: its result. */
  settlesTo: Value = undefined;
  /** While examples run: its value in each. See `evaluate/lanes.ts`. */
  lanes: readonly Value[] | undefined = undefined;
  /** See `usually`. */
  isUsuallyTrue = false;
  cell: CellFacts | undefined = undefined;
  /** An early object that cannot be looked at, such as a proxy, is late. It is no variable, but this. */
  opaque: object | undefined = undefined;

  static {
    recognizeBy(this, (value) => #isLate in value);
  }

  constructor(id: number, node: Node, types: number) {
    this.id = id;
    this.node = node;
    this.types = types;
  }
}

/**
 * Each kind, with its `Contents`; and after a semicolon, its `detail`.
 *
 * - `object`, `map`, `set`: keys, and their values. A `WeakMap` has both among its values.
 * - `array`, `arguments`: elements; other properties, such as the `index` of a match.
 * - `regexp`: `lastIndex`; a `RegExp` with the same pattern.
 * - `iterator`: a temporary array, map or set, or the items expected of an early one, and a position; the method.
 * - `cell`: the value; a `Sharing`.
 * - `closure`: cells; a `Definition`.
 * - `bound`: the target, the receiver and arguments.
 * - `generator`: its `Machine`.
 * - `continuation`: the live registers; a `Pause`.
 * - `promise`, only in samples: the result or the error; whether it is an error.
 */
export type Kind =
  | "object"
  | "map"
  | "set"
  | "array"
  | "arguments"
  | "regexp"
  | "iterator"
  | "cell"
  | "closure"
  | "bound"
  | "generator"
  | "continuation"
  | "promise";

/** What never changes of a temporary. The rest differs between paths, and is in their heaps. */
export class Temporary {
  readonly #isTemporary = true;
  readonly id: number;
  readonly kind: Kind;
  readonly prototype: object | null;
  readonly detail: unknown;
  readonly site: Instruction;
  name: string | undefined = undefined;
  /** Its iterators, or what is bound to it. They must be allocated with it, before late code can change it. */
  dependents: Temporary[] | undefined = undefined;
  /** Of a continuation: the call that paused, and whether it did so in a loop that is kept. */
  origin: Origin | undefined = undefined;
  isInKeptLoop = false;

  static {
    recognizeBy(this, (value) => #isTemporary in value);
  }

  constructor(
    id: number,
    kind: Kind,
    prototype: object | null,
    detail: unknown,
    site: Instruction,
  ) {
    this.id = id;
    this.kind = kind;
    this.prototype = prototype;
    this.detail = detail;
    this.site = site;
  }
}

export interface Contents {
  readonly keys: readonly unknown[];
  readonly values: readonly Value[];
  /** The variable that holds it, once it is allocated. Until then it is virtual. */
  readonly real: Late | undefined;
  /** Whether no other code can change `values`, which so stay known after it is allocated. */
  readonly isSealed: boolean;
  /** For the keys of an `object` that assignment would not have made so. */
  readonly attributes?: ReadonlyMap<unknown, number>;
}

/** The value of a `GETTER` is that function. */
export const Attribute = { HIDDEN: 1, READ_ONLY: 2, PERMANENT: 4, GETTER: 8 } as const;

/** The key under which an `object` holds its prototype, if that is a temporary too. */
export const PARENT: unique symbol = /*#__PURE__*/ Symbol("parent");

/** An `object` also holds what early `WeakMap`s have for it, with each map as a key. */
export const isPropertyKey = (key: unknown): key is Key =>
  key !== PARENT && typeof key !== "object";

export const NO_VALUES: readonly never[] = [];

export const isEarly = (value: Value): boolean =>
  !(value instanceof Late || value instanceof Temporary);

export const isPrimitive = (value: Value): boolean =>
  value === null || (typeof value !== "object" && typeof value !== "function");

export const isEarlyObject = (value: Value): value is object =>
  !isPrimitive(value) && isEarly(value);

export function typeOfTemporary({ kind }: Temporary): number {
  if (kind === "closure" || kind === "bound" || kind === "continuation") return Type.FUNCTION;
  return kind === "array" ? Type.ARRAY : Type.RECORD;
}

export type Key = string | number | symbol;

/** One spelling for each property key: an index is a number. */
export function normalizeKey(key: unknown): Key {
  if (typeof key === "symbol") return key;
  if (typeof key === "number" && key >>> 0 === key && key < 2 ** 31) return key >>> 0;
  const text = typeof key === "string" ? key : String(key);
  const isDigit = text.charCodeAt(0) <= 57;
  return isDigit && `${+text & 0x7fffffff}` === text ? +text : text;
}
