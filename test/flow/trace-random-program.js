// Calls a function from random-programs.js, and lists all that it does.
import { inspect } from "node:util";

/** `choose` is one of `INPUTS`. */
export function trace(program, choose) {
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

export const INPUTS = [
  () => [1, 2, 3, 4],
  () => [0, -0, 0, -0],
  (box) => [box, "1", 1, NaN],
  () => [undefined, 3n, 2, 0.5],
];
