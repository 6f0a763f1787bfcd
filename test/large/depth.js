// For each form of nesting, finds the deepest code that is not refused, and runs it. The estimate
// of depth must leave no gap in which the engine's stack overflows.
import { $, bracket, hoist, lambda, letIn, switchOn } from "staged-js";
import { evaluate } from "../support/command-line.js";

const identity = (value) => value;

const EXPRESSIONS = {
  parentheses: (code) => bracket(0 + $(code)),
  negation: (code) => bracket(-(-$(code))),
  mixedSum: (code) => bracket($(code) + 1 - 1),
  disjunction: (code) => bracket(Math.none || $(code)),
  conditional: (code) => bracket(Math.none ? 0 : $(code)),
  argument: (code) => bracket(identity($(code))),
  method: (code) => bracket($(code).valueOf()),
  array: (code) => bracket([$(code)][0]),
  splicedArray: (code) => bracket($([code, bracket(0), bracket(0), bracket(0)])[0]),
  record: (code) => bracket($({ key: code }).key),
  template: (code) => bracket(+`${$(code)}`),
  arrow: (code) => bracket((() => $(code))()),
  function: (code) =>
    bracket(
      (function (x) {
        return $(bracket(x)) * $(code);
      })(1),
    ),
  class: (code) =>
    bracket(
      new (class {
        field = $(code);
      })().field,
    ),
  lambda: (code) => bracket($(lambda(1, () => code))()),
  letIn: (code) => letIn(code, identity),
  hoist: (code) => bracket(+$(hoist(code))),
};

const BLOCKS = {
  if: (code) =>
    bracket.block(() => {
      if (identity) $(code);
    }),
  elseIf: (code) =>
    bracket.block(() => {
      if (Math.none) return 0;
      else $(code);
    }),
  declaring: (code) =>
    bracket.block(() => {
      const x = 1;
      $(bracket(x));
      $(code);
      identity(x);
    }),
  tail: (code) =>
    bracket.block(() => {
      const x = 1;
      $(bracket(x));
      $(code);
    }),
  for: (code) =>
    bracket.block(() => {
      for (let i = 0; $(bracket(i)) < 1; i++) $(code);
    }),
  forOf: (code) =>
    bracket.block(() => {
      for (const x of [1]) $([bracket(x), code]);
    }),
  while: (code) =>
    bracket.block(() => {
      while (identity) $([code, bracket.break()]);
    }),
  try: (code) =>
    bracket.block(() => {
      try {
        $(code);
      } finally {
        identity();
      }
    }),
  switchOn: (code) => switchOn(bracket(1), [[1, code]]),
  letIn: (code) => letIn(bracket(1), (v) => [v, code]),
};

/** Each level is built once, and the search is over the finished levels. */
async function runDeepest(first, step, wrap) {
  const levels = [first];
  while (levels.length < 8000) levels.push(step(levels.at(-1)));
  for (let depth = levels.length - 1; ; depth = Math.floor(depth * 0.95)) {
    try {
      return await evaluate(wrap(levels[depth]))();
    } catch (error) {
      if (error.code !== "too-deep") return `${error.name} at depth ${depth}`;
    }
  }
}

const results = {};
for (const [name, step] of Object.entries(EXPRESSIONS)) {
  results[name] = await runDeepest(bracket(1), step, (code) => bracket(() => $(code)));
}
for (const [name, step] of Object.entries(BLOCKS)) {
  results[`${name} block`] = await runDeepest(
    bracket.block(() => 1),
    step,
    (code) =>
      bracket(() => {
        $(code);
      }),
  );
  results[`${name} block, awaiting`] = await runDeepest(
    bracket.block(async () => await 1),
    step,
    (code) =>
      bracket(async () => {
        $(code);
      }),
  );
}
console.log(JSON.stringify(results));
