/** Closures beside the plain code that a library would otherwise keep for hosts without eval. */
import { deepEqual } from "node:assert/strict";
import { run } from "staged-js";
import { formula } from "../fallbacks/formula.ts";
import { router } from "../fallbacks/router.ts";
import { rows } from "../fallbacks/rows.ts";
import { shuffledValidator, validator } from "../fallbacks/validator.ts";
import { INPUTS, type Workload } from "../fallbacks/workload.ts";
import { measure } from "../measure.ts";
import { randomBelow } from "../random.ts";
import { duration, ratio, table } from "../report.ts";
import { times } from "../times.ts";

const PROGRAMS = 8;

/** The programs take turns, so that neither V8 nor the processor can settle on one. */
function callAll<Input>(programs: ((input: Input) => unknown)[], inputs: Input[][]) {
  const results = new Array<unknown>(PROGRAMS * INPUTS);
  return (): unknown[] => {
    for (let call = 0; call < results.length; call++) {
      const program = call % PROGRAMS;
      results[call] = programs[program]!(inputs[program]![(call - program) / PROGRAMS]!);
    }
    return results;
  };
}

/** Loads and checks the programs. Timing starts once those of every workload have run. */
function load<Description, Input>({ name, sample, plain, staged }: Workload<Description, Input>) {
  const random = randomBelow(1);
  const samples = times(PROGRAMS, (index) => sample(index, random));
  const contender = (prepare: (description: Description) => (input: Input) => unknown) =>
    callAll(
      samples.map(([description]) => prepare(description)),
      samples.map(([, inputs]) => inputs),
    );
  const tasks = {
    plain: contender(plain),
    closures: contender((description) => run(staged(description), { backend: "closures" })),
    eval: contender((description) => run(staged(description), { backend: "eval" })),
  };
  for (let turn = 0; turn < 100; turn++) {
    deepEqual(tasks.closures(), tasks.plain(), name);
    deepEqual(tasks.eval(), tasks.plain(), name);
  }
  return { name, tasks };
}

const loaded = [load(validator), load(rows), load(formula), load(router), load(shuffledValidator)];
const results = loaded.map(({ name, tasks }) => ({
  name,
  ...measure(tasks, { rounds: 41, operations: PROGRAMS * INPUTS }),
}));

table(
  `Fallbacks: time per call with ${PROGRAMS} programs of each kind, and over that of the plain code`,
  results.map((result) => ({
    workload: result.name,
    plain: duration(result.plain),
    closures: ratio(result.closures, result.plain),
    eval: ratio(result.eval, result.plain),
  })),
);
