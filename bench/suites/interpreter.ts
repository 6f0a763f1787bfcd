/** examples/interpreter, hot: plain, and staged on each back end. */
import assert from "node:assert/strict";
import { run } from "staged-js";
import { interpret, samples, stage } from "../../examples/interpreter/index.ts";
import { CALLS, FIB, type Call } from "../interpreters/calls.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table, target } from "../report.ts";

function load(name: string) {
  const code = stage(samples, name);
  return {
    plain: interpret(samples, name),
    closures: run(code, { backend: "closures" }),
    eval: run(code, { backend: "eval" }),
  };
}

function compare([name, ...args]: Call) {
  const functions = load(name);
  const tasks = {
    plain: () => functions.plain(...args),
    closures: () => functions.closures(...args),
    eval: () => functions.eval(...args),
  };
  assert.equal(tasks.closures(), tasks.plain());
  assert.equal(tasks.eval(), tasks.plain());
  const times = measure(tasks);
  const gain = times.plain / times.closures;
  const lag = times.closures / times.eval;
  const row = {
    call: `(${[name, ...args].join(" ")})`,
    plain: duration(times.plain),
    closures: duration(times.closures),
    eval: duration(times.eval),
    "plain ÷ closures": ratio(gain),
    "closures ÷ eval": ratio(lag),
  };
  return { gain, lag, row };
}

// This comes first: V8 shares what it learns about a bracket's closure among all its uses.
const alone = compare(FIB);
table("Interpreter: one program in the process", [alone.row]);
target("closures at least 5 times as fast as plain", ratio(alone.gain), alone.gain >= 5);
target("closures within 3 times of eval", ratio(alone.lag), alone.lag <= 3);

for (let copy = 0; copy < 20; copy++) {
  for (const [name, ...args] of CALLS) Object.values(load(name)).forEach((call) => call(...args));
}
table(
  "Interpreter: 120 programs in the process, so that call sites are megamorphic",
  CALLS.map((call) => compare(call).row),
);
