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
import { measure, median } from "../measure.ts";
import { duration, ratio, table, target } from "../report.ts";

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

/** The time of one call. A pass runs every case in turn, so no call site sees just one program. */
function timeHot<Name extends string>(
  cases: readonly Case[],
  compilers: Record<Name, Compile>,
): Record<Name, number> {
  const inputs = cases.flatMap((item) => item.inputs);
  const tasks = Object.entries<Compile>(compilers).map(([name, compile]) => {
    const calls = cases.flatMap((item) =>
      Array<Evaluate>(item.inputs.length).fill(compile(item.program)),
    );
    function pass(): unknown {
      let result: unknown;
      for (let at = 0; at < calls.length; at++) result = calls[at]!(inputs[at]);
      return result;
    }
    // V8 optimizes a function after some thousands of calls.
    const end = performance.now() + 4000;
    for (
      let count = 0;
      count < 2e4 * (cases.length / inputs.length) && performance.now() < end;
      count++
    )
      pass();
    return [name, pass];
  });
  const times = measure<Name>(Object.fromEntries(tasks), { rounds: 15 });
  for (const name of Object.keys(times) as Name[]) times[name] /= inputs.length;
  return times;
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
const markings: number[] = [];

function report(
  name: string,
  library: Interpreter,
  cases: readonly Case[],
  times: Record<"original" | "marked" | "specialized", number>,
  peer?: [string, number],
): number {
  const { original, marked, specialized } = times;
  hot.push({
    workload: name,
    programs: cases.length,
    original: duration(original),
    specialized: duration(specialized),
    "speed-up": ratio(original / specialized),
    "marked ÷ original": ratio(marked / original),
    "specialized ÷ peer": peer ? `${ratio(specialized / peer[1])} of ${peer[0]}` : "",
  });
  markings.push(marked / original);
  const compile = contenders(library).specialized;
  const timeFirst = ({ program, inputs }: Case): number => {
    const start = performance.now();
    compile(program)(inputs[0]);
    return (performance.now() - start) * 1e6;
  };
  const cost = median(cases.map((item) => median([item, item, item, item, item].map(timeFirst))));
  costs.push({
    workload: name,
    "specialize, run and the first call": duration(cost),
    "calls to break even": Math.ceil(cost / (original - specialized)),
  });
  return cost;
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
const logicTimes = timeHot(rules, { ...contenders(logic), engine: build });
const logicCost = report("JSON Logic, rules that read data", logic, rules, logicTimes, [
  "json-logic-engine",
  logicTimes.engine,
]);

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
for (const { program, inputs } of documents) {
  const [original, specialized] = [
    schemas.original(program),
    contenders(schemas).specialized(program),
  ];
  for (const data of inputs) assert.deepEqual(specialized(data), original(data));
}
const schemaGains = documents.map((item, at) => {
  const times = timeHot([item], { ...contenders(schemas), ajv });
  report(`JSON Schema, ${workloads[at]!.name}`, schemas, [item], times, ["Ajv", times.ajv]);
  return times.original / times.specialized;
});

table("specialize: one call, hot", hot);
table("specialize: the cost, for the median program", costs);
const atLeast = (goal: string, value: number, least: number): void =>
  target(`${goal}, ${least} times the original`, ratio(value), value >= least);
atLeast("JSON Logic", logicTimes.original / logicTimes.specialized, 20);
target(
  "JSON Logic, within 1.5 times of json-logic-engine",
  ratio(logicTimes.specialized / logicTimes.engine),
  logicTimes.specialized <= 1.5 * logicTimes.engine,
);
atLeast("JMESPath", pathTimes.original / pathTimes.specialized, 10);
atLeast("JSON Schema, on each schema", Math.min(...schemaGains), 5);
target(
  "marked code within 10% of unmarked",
  `at worst ${ratio(Math.max(...markings))}`,
  Math.max(...markings) <= 1.1,
);
target("a rule is specialized in a millisecond", duration(logicCost), logicCost <= 1e6);
