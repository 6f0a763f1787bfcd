/** Higher-order terms as they stand, beside their normal forms and the code that one would write. */
import { strictEqual } from "node:assert";
import { $, bracket, run, type Code } from "staged-js";
import { arrow, base, once, reify } from "../../examples/normalization/index.ts";
import { K, power, S } from "../../examples/normalization/terms.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

interface Arithmetic<N> {
  readonly one: N;
  plus(a: N, b: N): N;
  times(a: N, b: N): N;
}

interface Case {
  term<N>(arithmetic: Arithmetic<N>): (x: N) => N;
  byHand(x: number): number;
}

const onNumbers: Arithmetic<number> = { one: 1, plus: (a, b) => a + b, times: (a, b) => a * b };
const onCode: Arithmetic<Code<number>> = {
  one: bracket(1),
  plus: (a, b) => once(bracket($(a) + $(b))),
  times: (a, b) => once(bracket($(a) * $(b))),
};

const curry =
  <N>(operator: (a: N, b: N) => N) =>
  (a: N) =>
  (b: N) =>
    operator(a, b);
const identity = <A>(): ((a: A) => A) => S<A, unknown, A>(K)(K);

const cases: Record<string, Case> = {
  "x¹² by squaring": {
    term: ({ times, one }) => power(12)(times, one),
    byHand(x) {
      const cube = x * (x * x);
      const sixth = cube * cube;
      return sixth * sixth;
    },
  },
  "x + x · x in S and K": {
    term: <N>({ plus, times }: Arithmetic<N>) => S(curry(plus))(S(curry(times))(identity<N>())),
    byHand: (x) => x + x * x,
  },
};

const unary = arrow([base<number>()], base<number>());
const inputs = Float64Array.from({ length: 1000 }, (_, index) => 1 + index / 1000);

/** Every contender gets a loop of its own, in which V8 can inline it. */
const sumOver = (f: (x: number) => number, name: string) =>
  run(
    bracket(() => {
      let total = 0;
      for (let i = 0; i < inputs.length; i++) total += f(inputs[i]!);
      // V8 would share one compiled function among equal sources.
      return { name, total };
    }),
  );

const rows = Object.entries(cases).map(([name, { term, byHand }]) => {
  const tasks = {
    plain: sumOver(term(onNumbers), `${name}, plain`),
    normal: sumOver(run(reify(unary, term(onCode))), `${name}, normal`),
    byHand: sumOver(byHand, `${name}, by hand`),
  };
  for (const task of Object.values(tasks)) strictEqual(task().total, tasks.byHand().total);
  const times = measure(tasks);
  return {
    Term: name,
    "As it stands": duration(times.plain),
    Normalized: duration(times.normal),
    "By hand": duration(times.byHand),
    "Speed-up": ratio(times.plain, times.normal),
    "Normalized ÷ by hand": ratio(times.normal, times.byHand),
  };
});
table(`Normalization, over ${inputs.length} calls`, rows);
