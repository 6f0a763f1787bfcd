import { $, bracket, run, show, type Code } from "staged-js";
import { arrow, base, once, reify, untyped, type Term } from "./index.ts";
import { K, numeral, power, S } from "./terms.ts";

const number = base<number>();
const unary = arrow([number], number);
const print = (title: string, code: Code): void => console.log(`${title}:\n${show(code)}\n`);

print("S K K", reify(unary, S<Code<number>, unknown, Code<number>>(K)(K)));

print("The Church numeral 3", reify(arrow([unary], unary), numeral(3)));

const dropping = reify(arrow([unary, number], number), (f, x) => K(x)(f(x)));
print("A call whose result is dropped still runs", dropping);

const times = (a: Code<number>, b: Code<number>) => once(bracket($(a) * $(b)));
const twelfth = reify(unary, power(12)(times, bracket(1)));
print(`The twelfth power, which takes 2 to ${run(twelfth)(2)}`, twelfth);

const selfApply: Term = (x) => x(x);
print(
  "Self-application, which has no simple type",
  reify(untyped, (x) => K(selfApply)(x)(x)),
);
