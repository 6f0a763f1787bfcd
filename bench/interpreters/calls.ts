/** Calls of the sample programs of examples/interpreter. */

export type Call = readonly [name: string, ...args: number[]];

export const FIB: Call = ["fib", 20];
export const CALLS: Call[] = [
  FIB,
  ["ackermann", 2, 30],
  ["even", 500],
  ["fact", 100],
  ["gcd", 832040, 514229],
  ["power", 1.0001, 65535],
];
