/** Very long programs, and programs past the limits. */
import { equal, throws } from "node:assert/strict";
import { $, bracket, run, type Block, type Code } from "staged-js";
import { measure } from "../measure.ts";
import { duration, table } from "../report.ts";

function repeat<C>(count: number, first: C, step: (code: C, index: number) => C): C {
  let code = first;
  for (let index = 0; index < count; index++) code = step(code, index);
  return code;
}

let unique = 0;

/** Each gives its own size. */
const PROGRAMS: Record<string, [size: number, generate: (size: number) => Code<() => number>]> = {
  statements: [
    100_000,
    (size) =>
      bracket(() => {
        let count = 0;
        $(
          repeat<Block<void>>(
            size,
            bracket.block(() => {}),
            (code) =>
              bracket.block(() => {
                $(code);
                count++;
              }),
          ),
        );
        return count;
      }),
  ],
  "terms of a sum": [
    100_000,
    (size) => bracket((one = 1) => $(repeat(size, bracket(0), (code) => bracket($(code) + one)))),
  ],
  "persisted objects": [
    70_000,
    (size) =>
      bracket(
        () => $(Array.from({ length: size }, () => ({})).map((object) => bracket(object))).length,
      ),
  ],
};

function firstResult(code: Code<() => number>, backend: "eval" | "closures"): number {
  // V8 caches compiled source.
  const stamp = unique++;
  return run(bracket((void stamp, $(code))), { backend })();
}

table(
  "Scale: time per element to the first result, at a tenth of the size and at the full size",
  Object.entries(PROGRAMS).map(([name, [size, generate]]) => {
    const cell = (backend: "eval" | "closures"): string => {
      const task = (count: number) => (): void =>
        equal(firstResult(generate(count), backend), count);
      const { tenth, full } = measure(
        { tenth: task(size / 10), full: task(size) },
        { rounds: 5, operations: size },
      );
      return `${duration(tenth.map((time) => 10 * time))}, ${duration(full)}`;
    };
    return {
      program: `${size.toLocaleString("en")} ${name}`,
      eval: cell("eval"),
      closures: cell("closures"),
    };
  }),
);

const REFUSED: Record<string, () => Code> = {
  "doubled 60 times": () => repeat(60, bracket(1), (code) => bracket($(code) + $(code))),
  "nested 200,000 deep": () => repeat<Code>(200_000, bracket(1), (code) => bracket([$(code)])),
};
table(
  "Scale: time to build code that is past the limits, and to refuse it",
  Object.entries(REFUSED).map(([code, generate]) => {
    const refuse = (): void => throws(() => run(generate()), { name: "StagingError" });
    return { code, time: duration(measure({ refuse }, { rounds: 3 }).refuse) };
  }),
);
console.log(`The peak of memory was ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB.`);
