/** What is known of a late value. */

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

export interface Facts {
  readonly types: number;
  /** If it is one of a few early values: those. */
  readonly choices: readonly unknown[] | undefined;
  /** If it is an object, the code itself has made it. So it is no part of the early data. */
  readonly isFresh: boolean;
}

export const MAX_CHOICES = 64;

export const ofType = (types: number, isFresh = !(types & Type.OBJECT)): Facts => ({
  types,
  choices: undefined,
  isFresh,
});

export const ANYTHING: Facts = /*#__PURE__*/ ofType(Type.ANY);

export const TYPEOF: Readonly<Record<string, number>> = {
  undefined: Type.UNDEFINED,
  boolean: Type.BOOLEAN,
  number: Type.NUMBER,
  string: Type.STRING,
  bigint: Type.BIGINT,
  symbol: Type.SYMBOL,
  function: Type.FUNCTION,
  object: Type.NULL | Type.ARRAY | Type.RECORD,
};

export function typeOfEarly(value: unknown): number {
  if (typeof value !== "object") return TYPEOF[typeof value]! & (value ? Type.TRUTHY : Type.FALSY);
  return value === null ? Type.NULL : Array.isArray(value) ? Type.ARRAY : Type.RECORD;
}

/** Unlike a `Set`, this tells 0 from -0. */
export const distinct = (values: readonly unknown[]): unknown[] =>
  values.filter((value, at) => values.findIndex((other) => Object.is(other, value)) === at);

export function oneOf(choices: readonly unknown[]): Facts {
  let types = 0;
  for (const choice of choices) types |= typeOfEarly(choice);
  return { types, choices, isFresh: !(types & Type.OBJECT) };
}

const ONLY_VALUES = new Map<number, unknown>([
  [Type.UNDEFINED, undefined],
  [Type.NULL, null],
  [Type.FALSE, false],
  [Type.TRUE, true],
  [Type.EMPTY_STRING, ""],
]);

export const SINGLETONS = Type.NULLISH | Type.BOOLEAN | Type.EMPTY_STRING;

const SINGLETON_CHOICES = /*#__PURE__*/ Array.from({ length: SINGLETONS + 1 }, (_, types) =>
  Array.from(ONLY_VALUES).flatMap(([type, value]) => (types & type ? [value] : [])),
);

/** All the values that it may have, if they are few. */
export const choicesOf = ({ types, choices }: Facts): readonly unknown[] | undefined =>
  choices || types & ~SINGLETONS ? choices : SINGLETON_CHOICES[types];

export function union(a: Facts, b: Facts): Facts {
  if (a === b) return a;
  const first = (a.choices || b.choices) && choicesOf(a);
  const second = first && choicesOf(b);
  const choices = second ? distinct(first.concat(second)) : undefined;
  return {
    types: a.types | b.types,
    choices: choices && choices.length <= MAX_CHOICES ? choices : undefined,
    isFresh: a.isFresh && b.isFresh,
  };
}

export function intersection(a: Facts, b: Facts): Facts {
  const types = a.types & b.types;
  const allows = ({ choices }: Facts, value: unknown): boolean =>
    !choices || choices.includes(value);
  const choices = (a.choices ?? b.choices)?.filter(
    (value) => typeOfEarly(value) & types && allows(b, value),
  );
  return choices ? oneOf(choices) : ofType(types, a.isFresh || !(types & Type.OBJECT));
}
