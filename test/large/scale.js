// Builds very large programs, and prints what each gives or how it is refused.
import { $, bracket, hoist, show } from "staged-js";
import { evaluate } from "../support/command-line.js";

function repeat(count, first, step) {
  let code = first;
  for (let index = 0; index < count; index++) code = step(code, index);
  return code;
}

const nothing = bracket.block(() => {});

const summing = (step) =>
  bracket(() => {
    let sum = 0;
    $(repeat(100_000, nothing, (code, index) => step(code, bracket(sum), index)));
    return sum;
  });

const objects = Array.from({ length: 70_000 }, (_, id) => ({ id }));
const numbers = objects.map(({ id }) => bracket(id));

const PROGRAMS = {
  appended: () =>
    summing((code, sum, index) =>
      bracket.block(() => {
        $(code);
        $.ref(sum).value += index;
      }),
    ),
  prepended: () =>
    summing((code, sum, index) =>
      bracket.block(() => {
        $.ref(sum).value += index;
        $(code);
      }),
    ),
  declaring: () =>
    summing((code, sum, index) =>
      bracket.block(() => {
        $(code);
        const term = index;
        $.ref(sum).value += term;
      }),
    ),
  manyVariables: () =>
    summing((code, sum) =>
      bracket.block(() => {
        $(code);
        const [a, b] = objects;
        $.ref(sum).value += a.id + b.id;
      }),
    ),
  sum: () =>
    bracket(((x) => $(repeat(100_000, bracket(0), (code) => bracket($(code) + x)))).bind(null, 2)),
  conjunction: () =>
    bracket(() =>
      $(repeat(100_000, bracket(true), (code, index) => bracket($(code) && index + 1))),
    ),
  spread: () => bracket(() => Math.max(...$(numbers))),
  spreadInParts: () => {
    const part = numbers.slice(-24_000);
    return bracket(() => Array.of(...$(part), ...$(part), ...$(part)).length);
  },
  persisted: () =>
    bracket(
      () =>
        $(objects.map((object) => bracket(object))).filter((object, id) => object === objects[id])
          .length,
    ),
  hoisted: () =>
    bracket(() =>
      $(
        repeat(20_000, bracket(0), (code, index) =>
          bracket($(code) + $(hoist(bracket([index])))[0]),
        ),
      ),
    ),
  elseIf: () =>
    bracket(() => {
      $(
        repeat(3000, nothing, (code, index) =>
          bracket.block(() => {
            if (index === 0) return "last";
            else $(code);
          }),
        ),
      );
    }),
  doubled: () => bracket(() => $(repeat(60, bracket(1), (code) => bracket($(code) + $(code))))),
  doubledBlock: () =>
    bracket(() => {
      $(
        repeat(60, nothing, (code) =>
          bracket.block(() => {
            $(code);
            $(code);
          }),
        ),
      );
    }),
  doubledList: () => bracket(() => $(repeat(60, bracket(1), (code) => [code, code]))),
  nested: () => bracket(() => $(repeat(200_000, bracket(1), (code) => bracket([$(code)])))),
  nestedBlock: () =>
    bracket(() => {
      $(
        repeat(200_000, nothing, (code) =>
          bracket.block(() => {
            if (objects) $(code);
          }),
        ),
      );
    }),
  nestedList: () => bracket(() => $(repeat(200_000, bracket(1), (code) => [code]))),
};

function attempt(compute) {
  try {
    return compute();
  } catch (error) {
    return error.code ?? String(error);
  }
}

const results = Object.entries(PROGRAMS).map(([name, generate]) => [
  name,
  attempt(() => evaluate(generate())()),
]);
console.log(
  JSON.stringify({
    ...Object.fromEntries(results),
    shown: attempt(() => show(PROGRAMS.doubled())),
  }),
);
