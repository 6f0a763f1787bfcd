/** Hot residual code beside the same code written by hand. */
import { deepEqual } from "node:assert/strict";
import { $, bracket, run, type Code } from "staged-js";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";
import type { Samples } from "../samples.ts";
import { makeFields, validData, type Data } from "../validator/fields.ts";
import { concatenation } from "../validator/peers.ts";
import { validatorCode } from "../validator/staged.ts";

const COUNT = 1000;

interface Case<T> {
  readonly inputs: readonly T[];
  readonly byHand: (input: T) => unknown;
  readonly code: Code<(input: T) => unknown>;
}

/** Each function is called from a loop of its own, so that none makes another's call site polymorphic. */
function loopOver<T>(inputs: readonly T[], task: (input: T) => unknown): () => unknown[] {
  const source = `// ${Math.random()}\nconst out = [...inputs]; return () => { for (let i = 0; i < inputs.length; i++) out[i] = task(inputs[i]); return out; }`;
  return new Function("inputs", "task", source)(inputs, task) as () => unknown[];
}

function compare<T>(
  name: string,
  { inputs, byHand, code }: Case<T>,
): [string, Record<"hand" | "eval" | "closures", Samples>] {
  const tasks = {
    hand: loopOver(inputs, byHand),
    eval: loopOver(inputs, run(code, { backend: "eval" })),
    closures: loopOver(inputs, run(code, { backend: "closures" })),
  };
  deepEqual(tasks.eval(), tasks.hand());
  deepEqual(tasks.closures(), tasks.hand());
  return [name, measure(tasks, { rounds: 61, operations: COUNT })];
}

const numbers = Array.from({ length: COUNT }, (_, index) => index / 7);
const power = (x: Code<number>, n: number): Code<number> =>
  n === 0 ? bracket(1) : bracket($(x) * $(power(x, n - 1)));

const scale = (x: number): number => x * 3;
const clamp = (x: number): number => Math.min(x, 100);
const steps = [scale, clamp, Math.sqrt];

const columns = ["id", "first name", "score", "active"];
const fields = makeFields(20);

const results = [
  compare("arithmetic", {
    inputs: numbers,
    byHand: (x) => x * (x * (x * (x * (x * 1)))),
    code: bracket((x: number) => $(power(bracket(x), 5))),
  }),
  compare("calls to persisted functions", {
    inputs: numbers,
    byHand: (x) => Math.sqrt(clamp(scale(x))),
    code: bracket((x: number) =>
      $(steps.reduce((code, step) => bracket(step($(code))), bracket(x))),
    ),
  }),
  compare<unknown[]>("an object with spliced keys", {
    inputs: numbers.map((x, index) => [index, `name${index}`, x, x > 9]),
    byHand: (row) => ({ id: row[0], "first name": row[1], score: row[2], active: row[3] }),
    code: bracket((row: unknown[]) =>
      $(Object.fromEntries(columns.map((name, index) => [name, bracket(row[index])]))),
    ),
  }),
  // `Function` compiles text just as it would from a file.
  compare<Data>("the 20-field validator", {
    inputs: numbers.map(() => validData(fields)),
    byHand: concatenation(fields),
    code: validatorCode(fields),
  }),
];

table(
  "Residual code: time per call, and over that of the same code by hand",
  results.map(([name, times]) => ({
    code: name,
    "by hand": duration(times.hand),
    eval: ratio(times.eval, times.hand),
    closures: ratio(times.closures, times.hand),
  })),
);
