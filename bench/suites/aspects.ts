/** Woven advice beside the same concern tangled in by hand, and beside wrappers made at run time. */
import { deepStrictEqual } from "node:assert";
import { $, bracket, run, type Code } from "staged-js";
import { around, cflowbelow, define, number, weave } from "../../examples/aspects/index.ts";
import type { Advice, Instance, Pointcut } from "../../examples/aspects/index.ts";
import { mapValues } from "../map-values.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

type Fib = (n: number) => number;

const N = 20;
const tally = { calls: 0 };

const fibUsing = (use: "direct" | "indirect") => {
  const fib: (type: typeof number) => Instance<Fib> = define("fib", (weaver, type) => {
    const self = weaver[use](fib(type));
    return bracket((n: number) => (n < 2 ? n : $(self)(n - 1) + $(self)(n - 2)));
  });
  return fib(number);
};

const counting = (pointcut: Pointcut<Fib>): Advice<Fib> =>
  around("counting", [pointcut], ({ proceed }) => bracket((n) => (tally.calls++, $(proceed)(n))));

const countingInnerCalls = (fib: Instance<Fib>): Code<Fib> =>
  weave(fib, [counting(cflowbelow(fib, fib))]);

const tangled = (n: number): number => (n < 2 ? n : innerCall(n - 1) + innerCall(n - 2));
const innerCall = (n: number): number => {
  tally.calls++;
  return n < 2 ? n : innerCall(n - 1) + innerCall(n - 2);
};

/** What a weaver does without staging: it tests the type and the control flow on every call. */
function wrap(
  body: Fib,
  applies: (n: unknown) => boolean,
  advice: (proceed: Fib, n: number) => number,
): Fib {
  const running = { calls: 0 };
  const proceed: Fib = (n) => {
    running.calls++;
    try {
      return body(n);
    } finally {
      running.calls--;
    }
  };
  return (n) => (running.calls > 0 && applies(n) ? advice(proceed, n) : proceed(n));
}

const wrapped: Fib = wrap(
  (n) => (n < 2 ? n : wrapped(n - 1) + wrapped(n - 2)),
  (n) => typeof n === "number",
  (proceed, n) => (tally.calls++, proceed(n)),
);

const contenders = {
  "Tangled by hand": tangled,
  "Woven, guard decided": run(countingInnerCalls(fibUsing("direct"))),
  "Woven, guard kept": run(countingInnerCalls(fibUsing("indirect"))),
  "Wrapped at run time": wrapped,
};

function outcome(fib: Fib): number[] {
  tally.calls = 0;
  return [fib(N), tally.calls];
}
for (const fib of Object.values(contenders)) deepStrictEqual(outcome(fib), outcome(tangled));

const times = measure(mapValues(contenders, (fib) => () => fib(N)));
table(
  `Aspects: counting the calls of fib(${N}) below another call`,
  Object.entries(times).map(([name, time]) => ({
    Advice: name,
    Time: duration(time),
    "÷ by hand": ratio(time, times["Tangled by hand"]!),
  })),
);
