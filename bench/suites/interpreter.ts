/** examples/interpreter, hot: plain, and staged on each back end. */
import assert from "node:assert/strict";
import { run } from "staged-js";
import { interpret, samples, stage } from "../../examples/interpreter/index.ts";
import { CALLS, FIB, type Call } from "../interpreters/calls.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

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
  return {
    call: `(${[name, ...args].join(" ")})`,
    plain: duration(times.plain),
    closures: duration(times.closures),
    eval: duration(times.eval),
    "plain ÷ closures": ratio(times.plain, times.closures),
    "closures ÷ eval": ratio(times.closures, times.eval),
  };
}

// This comes first: V8 shares what it learns about a bracket's closure among all its uses.
table("Interpreter: one program in the process", [compare(FIB)]);

for (let copy = 0; copy < 20; copy++) {
  for (const [name, ...args] of CALLS) Object.values(load(name)).forEach((call) => call(...args));
}
table(
  "Interpreter: 120 programs in the process, so that call sites are megamorphic",
  CALLS.map(compare),
);
