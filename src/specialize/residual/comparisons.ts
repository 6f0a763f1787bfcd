/** What guards call, where `!==` will not do. */

/** `for…in` finds the keys that the engine has cached, and allocates nothing. */
export function listsKeys(object: object, keys: readonly string[]): boolean {
  let count = 0;
  for (const key in object) if (key !== keys[count++]) return false;
  return count === keys.length;
}

/** V8 takes three times as long over `Reflect.ownKeys`. */
export function ownKeys(object: object): PropertyKey[] {
  const [names, symbols] = [
    Object.getOwnPropertyNames(object),
    Object.getOwnPropertySymbols(object),
  ];
  return symbols.length ? [...names, ...symbols] : names;
}

export const isSameList = (
  actual: ArrayLike<unknown> | null,
  expected: readonly unknown[],
): boolean =>
  actual === expected ||
  (actual?.length === expected.length && expected.every((item, at) => Object.is(item, actual[at])));

export type Entry = readonly [key: string, value: unknown];

export function isSameCopy(copy: Record<string, unknown>, expected: readonly Entry[]): boolean {
  let count = 0;
  for (const key in copy) {
    const entry = expected[count++];
    if (entry === undefined || key !== entry[0] || !Object.is(copy[key], entry[1])) return false;
  }
  return count === expected.length && !Object.getOwnPropertySymbols(copy).length;
}

export const areSameValues = (values: readonly unknown[], expected: readonly Entry[]): boolean =>
  values.length === expected.length &&
  expected.every((entry, at) => Object.is(entry[1], values[at]));

export const areSameEntries = (entries: readonly Entry[], expected: readonly Entry[]): boolean =>
  entries.length === expected.length &&
  expected.every(
    (entry, at) => entry[0] === entries[at]![0] && Object.is(entry[1], entries[at]![1]),
  );

type Step = IteratorResult<unknown>;

export function isSameStep({ done, value }: Step, expected: Step, isPair: boolean): boolean {
  if (done || expected.done) return done === expected.done;
  const [actual, wanted] = [value, expected.value] as [unknown[], unknown[]];
  return isPair
    ? Object.is(actual[0], wanted[0]) && Object.is(actual[1], wanted[1])
    : Object.is(actual, wanted);
}

export const isSameMatch = (actual: RegExpExecArray | null, expected: RegExpExecArray): boolean =>
  isSameList(actual, expected) &&
  Reflect.ownKeys(actual!).length === Reflect.ownKeys(expected).length &&
  actual!.index === expected.index &&
  actual!.input === expected.input &&
  actual!.groups === undefined;

/** All that a search reads of a pattern, other than `lastIndex`. */
const CONSULTED = /*#__PURE__*/ (() => [
  ..."exec source flags global ignoreCase multiline dotAll sticky unicode unicodeSets hasIndices".split(
    " ",
  ),
  Symbol.match,
  Symbol.replace,
])();

export function isSamePattern(pattern: RegExp, source: string, flags: string): boolean {
  for (const key of CONSULTED) if (Object.hasOwn(pattern, key)) return false;
  const isPlain = Object.getPrototypeOf(pattern) === RegExp.prototype;
  return isPlain && pattern.source === source && pattern.flags === flags;
}
