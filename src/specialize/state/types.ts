/** Sets of types, split so that a set also says whether the value may be truthy or falsy. */
export const Type = {
  UNDEFINED: 1,
  NULL: 2,
  FALSE: 4,
  TRUE: 8,
  FALSY_NUMBER: 16,
  EMPTY_STRING: 64,
  BIGINT: 256,
  SYMBOL: 512,
  ARRAY: 1024,
  FUNCTION: 2048,
  /** Any other object. */
  RECORD: 4096,

  NULLISH: 3,
  BOOLEAN: 12,
  NUMBER: 48,
  STRING: 192,
  /** The primitives that convert to a number and to a string without an error. */
  PLAIN: 255,
  PRIMITIVE: 1023,
  OBJECT: 7168,
  ANY: 8191,
  FALSY: 1 | 2 | 4 | 16 | 64 | 256,
  TRUTHY: 8191 & ~(1 | 2 | 4 | 16 | 64),
} as const;

export const TYPEOF: ReadonlyMap<unknown, number> = /*#__PURE__*/ new Map([
  ["undefined", Type.UNDEFINED],
  ["boolean", Type.BOOLEAN],
  ["number", Type.NUMBER],
  ["string", Type.STRING],
  ["bigint", Type.BIGINT],
  ["symbol", Type.SYMBOL],
  ["function", Type.FUNCTION],
  ["object", Type.NULL | Type.ARRAY | Type.RECORD],
]);

/** The types that have only one value. */
export const SOLE_VALUES: ReadonlyMap<number, unknown> = /*#__PURE__*/ new Map<number, unknown>([
  [Type.UNDEFINED, undefined],
  [Type.NULL, null],
  [Type.FALSE, false],
  [Type.TRUE, true],
  [Type.EMPTY_STRING, ""],
]);

export function typeOfEarly(value: unknown): number {
  if (typeof value !== "object")
    return TYPEOF.get(typeof value)! & (value ? Type.TRUTHY : Type.FALSY);
  return value === null ? Type.NULL : Array.isArray(value) ? Type.ARRAY : Type.RECORD;
}

export const isWithin = (types: number, allowed: number): boolean => !(types & ~allowed);

/** Forgets truthiness, so that a loop that starts at 0 needs no second pass to learn of 1. */
export const coarsen = (types: number): number =>
  [Type.BOOLEAN, Type.NUMBER, Type.STRING].reduce(
    (all, whole) => (types & whole ? all | whole : all),
    types,
  );
