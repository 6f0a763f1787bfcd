/** A first-order language of numbers, after the Lint language of Mint, section 4.2. */
"use specialize";

export const OPERATORS = ["+", "-", "*", "/", "%"] as const;
export const COMPARISONS = ["<", "="] as const;

export type Expression =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "variable"; readonly name: string }
  | {
      readonly kind: (typeof OPERATORS)[number];
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: "if";
      readonly test: Comparison;
      readonly yes: Expression;
      readonly no: Expression;
    }
  | {
      readonly kind: "let";
      readonly name: string;
      readonly init: Expression;
      readonly body: Expression;
    }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Expression[] };

export interface Comparison {
  readonly kind: (typeof COMPARISONS)[number];
  readonly left: Expression;
  readonly right: Expression;
}

export interface Definition {
  readonly parameters: readonly string[];
  readonly body: Expression;
}

/** Functions by name. Each can call any other. */
export type Program = ReadonlyMap<string, Definition>;

export type NumberFunction = (...args: number[]) => number;

export function definitionOf(program: Program, name: string): Definition {
  const definition = program.get(name);
  if (!definition) throw new ReferenceError(`No function is named ${name}`);
  return definition;
}
