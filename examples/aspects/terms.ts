/** Woven code: a lambda calculus with no types and no advice, but with guards on the control flow. */

/** A set of the program's `cflow` scopes, with a bit for each. */
export type Scopes = number;

/** A variable, or a top-level definition at some types. */
export interface Binder {
  readonly name: string;
  /** False for a polymorphic constant, which is evaluated at each use, as each may have other advice. */
  readonly isShared: boolean;
  /** Of a top-level one. */
  term?: Term;
}

export interface Lambda {
  readonly kind: "lambda";
  readonly parameter: Binder;
  readonly body: Term;
}

/** It is `yes` if, for one of the `options`, all the scopes are running. */
export interface Guard {
  readonly kind: "guard";
  readonly options: readonly Scopes[];
  readonly yes: Term;
  readonly no: Term;
}

export type Term =
  | Lambda
  | Guard
  | { readonly kind: "constant"; readonly value: unknown }
  | { readonly kind: "variable"; readonly binder: Binder }
  | { readonly kind: "apply"; readonly callee: Term; readonly argument: Term }
  | { readonly kind: "primitive"; readonly name: string; readonly operands: readonly Term[] }
  | { readonly kind: "enter"; readonly scopes: Scopes; readonly body: Term };

export const variable = (binder: Binder): Term => ({ kind: "variable", binder });

export const apply = (callee: Term, argument: Term): Term => ({ kind: "apply", callee, argument });

export function lambda(name: string, body: (parameter: Term) => Term): Lambda {
  const parameter = { name, isShared: true };
  return { kind: "lambda", parameter, body: body(variable(parameter)) };
}
