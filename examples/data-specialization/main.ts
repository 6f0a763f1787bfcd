import { $, bracket, show } from "staged-js";
import { specializer } from "./index.ts";
import { chebyshev } from "./kernels.ts";

const { loader, reader, code, plan, specialize } = specializer(
  chebyshev((x) => bracket(Math.exp($(x)))),
);

console.log(`The loader:\n\n${show(loader)}\n`);
console.log(`The reader, which serves every n:\n\n${show(reader)}\n`);
console.log(`The unrolled program for n = 2:\n\n${show(code(2))}\n`);

console.log("The first Chebyshev coefficients of exp on [-1, 1]:");
console.table(
  [{ n: 8 }, { n: 32 }, { n: 64 }, { n: 512 }, { n: 512, budget: 0 }].map(({ n, budget }) => {
    const coefficients = new Float64Array(n);
    specialize(n, { budget })(-1, 1, coefficients);
    const { strategy, size } = plan(n, { budget });
    const first = Array.from(coefficients.subarray(0, 3), (value) => value.toFixed(6)).join(" ");
    return { n, budget: budget ?? "default", strategy, operations: size, coefficients: first };
  }),
);
