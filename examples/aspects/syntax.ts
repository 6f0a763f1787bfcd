/** AspectFun's programs, as Chen et al. give them in figure 3. */
import type { Type } from "./types.ts";

/** Both count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

export class AspectError extends Error {
  readonly place: Place;

  constructor({ line, column }: Place, message: string) {
    super(`${line}:${column}: ${message}`);
    this.name = "AspectError";
    this.place = { line, column };
  }
}

/** `if`, `;`, the operators, lists and tuples are all primitives. */
export type Expression = { readonly place: Place } & (
  | { readonly kind: "constant"; readonly value: unknown; readonly type: Type }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "lambda"; readonly parameter: string; readonly body: Expression }
  | { readonly kind: "apply"; readonly callee: Expression; readonly argument: Expression }
  | { readonly kind: "let"; readonly definition: Definition; readonly body: Expression }
  | { readonly kind: "primitive"; readonly name: string; readonly operands: readonly Expression[] }
);

/** The calls of a function or an advice, at the instances of a type. */
export interface Calls {
  readonly place: Place;
  readonly target: string;
  readonly pattern: Type;
}

/** `cflow` also holds for the call itself, and `cflowbelow` only inside it. */
export interface Flow extends Calls {
  readonly isInclusive: boolean;
}

export interface Pointcut extends Calls {
  readonly flows: readonly Flow[];
}

/** An advice's parameters are those of its curried pointcuts, and then the argument that it advises. */
export interface Definition {
  readonly place: Place;
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: Expression;
  /** Only an advice has any. */
  readonly pointcuts: readonly Pointcut[];
}

export interface Program {
  /** Each can name all the others. Earlier advice runs around later advice. */
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly main: Definition;
}

export const isAdvice = ({ pointcuts }: Definition): boolean => pointcuts.length > 0;

/** How many arguments a function has had when the advice runs. */
export const depthOf = (definition: Definition): number =>
  isAdvice(definition) ? definition.parameters.length - 1 : 0;
