import { $, bracket, run, type Code } from "staged-js";

// bracket(…) quotes code, and $(…) splices code into it.
// This recursion runs once, and leaves only multiplications.
function power(x: Code<number>, n: number): Code<number> {
  return n === 0 ? bracket(1) : bracket($(x) * $(power(x, n - 1)));
}

const exponent = 7; // Change it, and watch the residual code.

export const staged = run(
  bracket((x: number) => $(power(bracket(x), exponent))),
);
console.log(staged(2));

// "Time it" compares `staged` with `plain` on `inputs`.
export function plain(x: number): number {
  let result = 1;
  for (let n = 0; n < exponent; n++) result = x * result;
  return result;
}

export const inputs = Array.from({ length: 100 }, (_, index) => index % 20);
