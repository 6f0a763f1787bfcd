// The optimizer never changes behaviour: not a result, an error, or the order of any call or trap.
import { inspect } from "node:util";
import { run, show } from "staged-js";
import { optimize } from "staged-js/flow";
import { quoteCut, randomProgram, seeds } from "./random-programs.js";

function trace(program, choose) {
  const events = [];
  let fuel = 12;
  const note = (event, result) => (events.push(event), result);
  const box = {
    valueOf: () => note("valueOf", events.length % 4),
    toString: () => note("toString", "box"),
    get p() {
      if (events.length % 7 === 6) throw "from the getter";
      return note("get", events.length % 3 || undefined);
    },
  };
  const spell = (value) => (value === box ? "box" : inspect(value, { depth: 1 }));
  const log = Object.assign((...values) => note(values.map(spell).join(), values[0]), {
    more: () => note("more", fuel-- % 4 > 0),
    number: (index) => choose(box)[index + 1],
  });
  try {
    const result = program(log, box, ...choose(box));
    for (let step = result?.next?.(); step; step = !step.done && result.next(events.length))
      events.push(spell(step.value));
    events.push(`returns ${spell(result)}`);
  } catch (error) {
    events.push(`throws ${error?.stack ? error.name : spell(error)}`);
  }
  return events;
}

const INPUTS = [
  () => [1, 2, 3, 4],
  () => [0, -0, 0, -0],
  (box) => [box, "1", 1, NaN],
  () => [undefined, 3n, 2, 0.5],
];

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
