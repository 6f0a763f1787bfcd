/** `specialize` on three published interpreters, with all their cases loaded. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { LogicEngine } from "json-logic-engine";
import { run } from "staged-js";
import { specialize } from "staged-js/specialize";
import { compileAnew } from "../compile-anew.ts";
import {
  loadJmespath,
  loadJsonLogic,
  loadJsonSchema,
  SUITES,
  type Case,
  type Evaluate,
  type Interpreter,
} from "../interpreters/libraries.ts";
import { workloads } from "../json-schema/workloads.ts";
import { mapValues } from "../map-values.ts";
import { measure, timeCalls, warmUp, type MeasureOptions } from "../measure.ts";
import { breakEven, duration, ratio, table } from "../report.ts";
import { meanByRound, median, type Samples } from "../samples.ts";
import { times } from "../times.ts";

if (!existsSync(join(SUITES, "json-logic-suite"))) {
  console.log(
    `\nspecialize: skipped, since ${SUITES} lacks the suites. Set SUITES to their folder.`,
  );
  process.exit();
}

type Compile = (program: unknown) => Evaluate;
type Row = Record<string, string | number>;

/** Time spent on making an error would hide the rest, so cases that throw are left out. */
function succeeds(compile: Compile, { program, inputs }: Case): boolean {
  try {
    return inputs.map((data) => compile(program)(data)).length > 0;
  } catch {
    return false;
  }
}

interface Times<Name extends string> {
  /** One call of one program that runs again and again: the geometric mean over the programs. */
  readonly each: Record<Name, Samples>;
  /** One call, when each is of another program than the last: the mean. */
  readonly inTurn: Record<Name, Samples>;
}

/** All tasks share this loop, so V8 cannot inline a program into it and work out its result once. */
function passOver(calls: readonly Evaluate[], inputs: readonly unknown[]): unknown {
  let result: unknown;
  for (let at = 0; at < calls.length; at++) result = calls[at]!(inputs[at]);
  return result;
}

function timeHot<Name extends string>(
  cases: readonly Case[],
  compilers: Record<Name, Compile>,
): Times<Name> {
  const programs = mapValues(compilers, (compile) => cases.map(({ program }) => compile(program)));
  function time(
    chosen: readonly number[],
    options: MeasureOptions,
    warmUpMilliseconds = 0,
  ): Record<Name, Samples> {
    const inputs = chosen.flatMap((index) => cases[index]!.inputs);
    const tasks = mapValues(programs, (own) => {
      const calls = chosen.flatMap((index) => cases[index]!.inputs.map(() => own[index]!));
      return (): unknown => passOver(calls, inputs);
    });
    // Twice, since V8 may still be optimizing a very large function when its first turn ends.
    for (let pass = 0; pass < 2; pass++)
      for (const task of Object.values<() => unknown>(tasks)) warmUp(task, warmUpMilliseconds);
    return measure(tasks, { ...options, operations: inputs.length });
  }
  // V8 optimizes a function only after some thousands of calls, and a large one later still.
  const inTurn = time([...cases.keys()], { rounds: 15 }, 3000);
  if (cases.length === 1) return { each: inTurn, inTurn };
  const singles = cases.map((_, index) =>
    time(Array(16).fill(index), { rounds: 5, batchMilliseconds: 0.5 }),
  );
  return {
    each: mapValues(inTurn, (_, name) => meanByRound(singles.map((single) => single[name]))),
    inTurn,
  };
}

const contenders = (
  library: Interpreter,
): Record<"original" | "marked" | "specialized", Compile> => ({
  original: library.original,
  marked: library.marked,
  specialized: (program) => run(specialize(library.quote(program))),
});

const hot: Row[] = [];
const costs: Row[] = [];

function report(
  name: string,
  library: Interpreter,
  cases: readonly Case[],
  { each, inTurn }: Times<"original" | "marked" | "specialized">,
  peer?: string,
): void {
  for (const [way, samples] of cases.length > 1
    ? ([
        [", each by itself", each],
        [", all in turn", inTurn],
      ] as const)
    : ([["", each]] as const)) {
    hot.push({
      workload: name + way,
      programs: cases.length,
      original: duration(samples.original),
      specialized: duration(samples.specialized),
      "speed-up": ratio(samples.original, samples.specialized),
      "marked ÷ original": ratio(samples.marked, samples.original),
      "specialized ÷ peer": peer
        ? `${ratio(samples.specialized, (samples as { peer?: Samples }).peer!)} of ${peer}`
        : "",
    });
  }
  const compile = contenders(library).specialized;
  const firstResults = cases.map(({ program, inputs }) =>
    median(times(5, () => timeCalls(() => compile(program)(inputs[0])))),
  );
  costs.push({
    workload: name,
    "specialize, run and the first call": duration(firstResults),
    "calls to break even": breakEven(median(firstResults), inTurn.original, inTurn.specialized),
  });
}

compileAnew();

const logic = await loadJsonLogic();
const engine = new LogicEngine();
const build: Compile = (rule) => engine.build(rule) as Evaluate;
const rules = logic
  .readCases(join(SUITES, logic.suite))
  .filter(
    (item) =>
      /"(var|missing|missing_some)"/.test(JSON.stringify(item.program)) &&
      succeeds(logic.original, item) &&
      succeeds(build, item),
  );
const logicTimes = timeHot(rules, { ...contenders(logic), peer: build });
report("JSON Logic", logic, rules, logicTimes, "json-logic-engine");

const paths = await loadJmespath();
const expressions = paths
  .readCases(join(SUITES, paths.suite))
  .filter((item) => succeeds(paths.original, item));
const pathTimes = timeHot(expressions, contenders(paths));
report("JMESPath", paths, expressions, pathTimes);

const schemas = await loadJsonSchema();
// Ajv has no formats without a plugin, so none of the three checks any.
const withoutFormats = (schema: object): object =>
  JSON.parse(
    JSON.stringify(schema, (key, value) =>
      key === "format" && typeof value === "string" ? undefined : value,
    ),
  );
const ajv: Compile = (schema) =>
  new Ajv({ strict: false, meta: false, validateSchema: false }).compile(schema as object);
const documents = workloads.map(({ schema, valid, invalid }) => ({
  program: withoutFormats(schema),
  inputs: [...valid, ...invalid],
}));
// This also shows V8 every schema in both copies, so that neither is deoptimized while it is timed.
for (const { program, inputs } of documents) {
  const { original, marked, specialized } = mapValues(contenders(schemas), (compile) =>
    compile(program),
  );
  for (const data of inputs) {
    const expected = original(data);
    assert.deepEqual([marked(data), specialized(data)], [expected, expected]);
  }
}
for (const [at, item] of documents.entries()) {
  const schemaTimes = timeHot([item], { ...contenders(schemas), peer: ajv });
  report(`JSON Schema, ${workloads[at]!.name}`, schemas, [item], schemaTimes, "Ajv");
}

table("specialize: one call, hot", hot);
table("specialize: the cost, for the median program", costs);
