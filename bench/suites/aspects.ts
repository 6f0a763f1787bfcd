/** Woven advice beside the same concern tangled in by hand, in AspectFun and in JavaScript. */
import { deepStrictEqual } from "node:assert";
import { run } from "staged-js";
import { compile } from "../../examples/aspects/index.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

const N = 20;

const fib = (name: string, call: string): string =>
  `${name} n = if n < 2 then n else ${call} (n - 1) + ${call} (n - 2) in`;

const ADVICE = "count@advice around {fib + cflowbelow(fib)} (n) = 1 + proceed n in";

const inner = (n: number): number => 1 + (n < 2 ? n : inner(n - 1) + inner(n - 2));

const running = (source: string): (() => unknown) => {
  const program = run(compile(source));
  return () => program(() => {});
};

const contenders = {
  "Tangled by hand": running(`${fib("fib", "inner")} inner n = 1 + fib n in fib ${N}`),
  "Woven, guard decided": running(`${ADVICE} ${fib("fib", "fib")} fib ${N}`),
  // One call of `fib` serves both inside and outside it.
  "Woven, guard kept": running(`${ADVICE} ${fib("fib", "call")} call n = fib n in call ${N}`),
  "Tangled in JavaScript, which is strict": () => inner(N) - 1,
};
for (const task of Object.values(contenders)) deepStrictEqual(task(), inner(N) - 1);

const times = measure(contenders);
table(
  `Aspects: adding 1 to each call of fib(${N}) below another call`,
  Object.entries(times).map(([name, time]) => ({
    Advice: name,
    Time: duration(time),
    "÷ by hand": ratio(time, times["Tangled by hand"]!),
  })),
);
