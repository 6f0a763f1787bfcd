// node --import staged-js/register wrap-closures.js
// Specializes an endless recursion that wraps a closure, and prints the code and its results as JSON.
import { bracket, run, show } from "staged-js";
import { specialize } from "./support.js";

function main(x) {
  "use specialize";
  if (x === "never") {
    const f = (k) => f((v) => k(v + 1));
    return f((v) => v);
  }
  return x + (2 + 3);
}

const code = specialize(
  bracket((x, y) => main(x, y)),
  { maxSteps: 200_000 },
);
const call = run(code);
console.log(JSON.stringify({ text: show(code), results: [0, 1, 2, 5].map((x) => call(x, 1)) }));
