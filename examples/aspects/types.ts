/** Type descriptors. TypeScript's own types are gone by the time that a generator runs. */

declare const described: unique symbol;

export interface Type<T = unknown> {
  readonly [described]?: T;
  readonly name: string;
  readonly parameters: readonly Type[];
  /** Equal for equal types. */
  readonly text: string;
}

/** A function that calls itself at ever larger types has no last instance. */
const MAX_TEXT = 2000;

/** Describes a type of your own, such as `type<Set<T>>("Set", element)`. */
export function type<T>(name: string, ...parameters: Type[]): Type<T> {
  if (!/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name))
    throw new TypeError(`A type's name must be an identifier, not ${JSON.stringify(name)}`);
  const text = parameters.length ? `${name}<${textOf(parameters)}>` : name;
  if (text.length > MAX_TEXT)
    throw new RangeError(`${text.slice(0, 30)}… is too large; does recursion keep growing it?`);
  return { name, parameters, text };
}

export const textOf = (types: readonly Type[]): string => types.map(({ text }) => text).join(", ");

export const number = type<number>("number");
export const boolean = type<boolean>("boolean");
export const character = type<string>("character");
export const list = <T>(element: Type<T>) => type<ArrayLike<T>>("list", element);

/** A list of characters, as in the paper, so advice on lists applies to strings too. */
export const string = type<string>("list", character);

/** In a pointcut, stands for every type. */
export const any: Type = { name: "*", parameters: [], text: "*" };

export const isPattern = (types: readonly Type[]): boolean => textOf(types).includes(any.text);

/** Types beyond the last pattern are not constrained. */
export const matches = (patterns: readonly Type[], types: readonly Type[]): boolean =>
  patterns.every((pattern, index) => {
    const actual = types[index];
    if (pattern === any) return true;
    return pattern.name === actual?.name && matches(pattern.parameters, actual.parameters);
  });
