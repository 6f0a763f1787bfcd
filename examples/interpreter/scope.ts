"use specialize";

/** Variables by name. The plain interpreter keeps numbers here, and the staged one keeps code. */
export type Scope<T> =
  { readonly name: string; readonly value: T; readonly outer: Scope<T> } | undefined;

export const extend = <T>(outer: Scope<T>, name: string, value: T): Scope<T> => ({
  name,
  value,
  outer,
});

export function scopeOf<T>(names: readonly string[], values: readonly T[]): Scope<T> {
  let scope: Scope<T>;
  for (let index = 0; index < names.length; index++)
    scope = extend(scope, names[index]!, values[index]!);
  return scope;
}

export function lookup<T>(scope: Scope<T>, name: string): T {
  for (; scope; scope = scope.outer) if (scope.name === name) return scope.value;
  throw new ReferenceError(`No variable is named ${name}`);
}
