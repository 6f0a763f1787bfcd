/** Hindley and Milner's types, with unification, and the one-way matching that weaving needs. */

/** Its level is the depth of the outermost `let` that knows it. Deeper ones can be generalized. */
export interface Variable {
  level: number;
  link?: Type;
}

export type Type = Variable | { readonly name: string; readonly parts: readonly Type[] };

export type Substitution = ReadonlyMap<Variable, Type>;

export const fresh = (level = Infinity): Variable => ({ level });
export const named = (name: string, ...parts: Type[]): Type => ({ name, parts });
export const listOf = (item: Type): Type => named("[]", item);
export const tupleOf = (parts: readonly Type[]): Type => ({ name: "()", parts });
export const UNIT = tupleOf([]);

export const arrow = (parameters: readonly Type[], result: Type): Type =>
  parameters.reduceRight((rest, parameter) => named("->", parameter, rest), result);

export const resolve = (type: Type): Type =>
  "level" in type && type.link ? resolve(type.link) : type;

export function partsOf(type: Type): readonly Type[] {
  const found = resolve(type);
  return "level" in found ? [] : found.parts;
}

/** What a function gives for so many arguments. */
export const after = (type: Type, count: number): Type =>
  count ? after(partsOf(type)[1]!, count - 1) : type;

export function variablesOf(type: Type): Variable[] {
  const found = resolve(type);
  return "level" in found ? [found] : found.parts.flatMap(variablesOf);
}

export function mapVariables(type: Type, replace: (variable: Variable) => Type): Type {
  const found = resolve(type);
  if ("level" in found) return replace(found);
  return { name: found.name, parts: found.parts.map((part) => mapVariables(part, replace)) };
}

export const substitute = (type: Type, substitution: Substitution): Type =>
  mapVariables(type, (variable) => substitution.get(variable) ?? variable);

export const renaming = (variables: readonly Variable[], level?: number): Substitution =>
  new Map(variables.map((variable) => [variable, fresh(level)]));

export const copyOf = (type: Type, level?: number): Type =>
  substitute(type, renaming(variablesOf(type), level));

const agree = (a: Type, b: Type, agrees: (a: Type, b: Type) => boolean): boolean =>
  "name" in a &&
  "name" in b &&
  a.name === b.name &&
  a.parts.length === b.parts.length &&
  a.parts.every((part, at) => agrees(part, b.parts[at]!));

export function unify(first: Type, second: Type): boolean {
  const [a, b] = [resolve(first), resolve(second)];
  if (a === b) return true;
  if (!("level" in a)) return "level" in b ? unify(b, a) : agree(a, b, unify);
  const inside = variablesOf(b);
  if (inside.includes(a)) return false;
  for (const variable of inside) variable.level = Math.min(variable.level, a.level);
  a.link = b;
  return true;
}

const areEqual = (a: Type, b: Type): boolean =>
  resolve(a) === resolve(b) || agree(resolve(a), resolve(b), areEqual);

/** What makes the pattern into the type, if the pattern is at least as general. */
export function match(pattern: Type, type: Type): Substitution | undefined {
  const found = new Map<Variable, Type>();
  function fits(general: Type, special: Type): boolean {
    const part = resolve(general);
    if (!("level" in part)) return agree(part, resolve(special), fits);
    return found.has(part) ? areEqual(found.get(part)!, special) : !!found.set(part, special);
  }
  return fits(pattern, type) ? found : undefined;
}

function print(type: Type, nameOf: (variable: Variable) => string, isParameter = false): string {
  const found = resolve(type);
  if ("level" in found) return nameOf(found);
  const parts = found.parts.map((part, at) => print(part, nameOf, found.name === "->" && !at));
  if (found.name === "->") return isParameter ? `(${parts.join(" -> ")})` : parts.join(" -> ");
  return /^\w/.test(found.name) ? found.name : [...found.name].join(parts.join(", "));
}

/** Gives a function that prints types, and calls their variables `a`, `b` and so on. */
export function printer(): (type: Type) => string {
  const seen: Variable[] = [];
  function nameOf(variable: Variable): string {
    const at = seen.includes(variable) ? seen.indexOf(variable) : seen.push(variable) - 1;
    return "abcdefghijklmnopqrstuvwxyz"[at] ?? `t${at}`;
  }
  return (type) => print(type, nameOf);
}
