// The optimizer never changes behaviour: not a result, an error, or the order of any call or trap.
import { run, show } from "staged-js";
import { optimize } from "staged-js/flow";
import { quoteCut, randomProgram, seeds } from "./random-programs.js";
import { INPUTS, trace } from "./trace-random-program.js";

const sizes = { before: 0, after: 0 };

test.each(seeds(30))("program %i", (seed) => {
  const source = randomProgram(seed);
  const code = quoteCut(source, 0.05, seed);
  const optimized = optimize(code);
  const original = Function(`"use strict"; return ${source}`)();
  const text = show(optimized);
  for (const choose of INPUTS)
    expect([text, trace(run(optimized), choose)]).toEqual([text, trace(original, choose)]);
  sizes.before += show(code).length;
  sizes.after += text.length;
});

test("the programs gave the optimizer work", () => {
  expect(sizes.after).toBeLessThan(0.8 * sizes.before);
});
