/** The operators, for working them out early on primitives. */

/** It takes any primitives. The types only keep the compiler quiet. */
export type Fold = (left: number, right: number) => unknown;

/** A unary operator has a `u` before it. */
export const OPERATORS: Record<string, Fold | undefined> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a == b,
  "!=": (a, b) => a != b,
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
  "u+": (a) => +a,
  "u-": (a) => -a,
  "u~": (a) => ~a,
  "u!": (a) => !a,
  "u++": (a) => ++a,
  "u--": (a) => --a,
  utypeof: (a) => typeof a,
};
