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
import { geometricMean, measure, median, type MeasureOptions } from "../measure.ts";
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

interface Times<Name extends string> {
  /** One call of one program that runs again and again: the geometric mean over the programs. */
  readonly each: Record<Name, number>;
  /** One call, when each is of another program than the last: the mean. */
  readonly inTurn: Record<Name, number>;
}

const mapValues = <Name extends string, From, To>(
  record: Record<Name, From>,
  map: (value: From, name: Name) => To,
): Record<Name, To> =>
  Object.fromEntries(
    Object.entries<From>(record).map(([name, value]) => [name, map(value, name as Name)]),
  ) as Record<Name, To>;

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
    warmUp = 0,
  ): Record<Name, number> {
    const inputs = chosen.flatMap((index) => cases[index]!.inputs);
    const tasks = mapValues(programs, (own) => {
      const calls = chosen.flatMap((index) => cases[index]!.inputs.map(() => own[index]!));
      for (const end = performance.now() + warmUp; performance.now() < end;)
        passOver(calls, inputs);
      return () => passOver(calls, inputs);
    });
    return mapValues(measure(tasks, options), (total) => total / inputs.length);
  }
  // V8 optimizes a function only after some thousands of calls, and a large one later still.
  const inTurn = time([...cases.keys()], { rounds: 15 }, 4000);
  if (cases.length === 1) return { each: inTurn, inTurn };
  const singles = cases.map((_, index) =>
    time(Array(16).fill(index), { rounds: 5, batchMilliseconds: 0.5 }),
  );
  return {
    each: mapValues(inTurn, (_, name) => geometricMean(singles.map((times) => times[name]))),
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
const markings: number[] = [];

function report(
  name: string,
  library: Interpreter,
  cases: readonly Case[],
  { each, inTurn }: Times<"original" | "marked" | "specialized">,
  peer?: string,
): number {
  for (const [way, times] of cases.length > 1
    ? ([
        [", each by itself", each],
        [", all in turn", inTurn],
      ] as const)
    : ([["", each]] as const)) {
    hot.push({
      workload: name + way,
      programs: cases.length,
      original: duration(times.original),
      specialized: duration(times.specialized),
      "speed-up": ratio(times.original / times.specialized),
      "marked ÷ original": ratio(times.marked / times.original),
      "specialized ÷ peer": peer
        ? `${ratio(times.specialized / (times as { peer?: number }).peer!)} of ${peer}`
        : "",
    });
    markings.push(times.marked / times.original);
  }
  const { original, specialized } = inTurn;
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
const logicTimes = timeHot(rules, { ...contenders(logic), peer: build });
const logicCost = report("JSON Logic", logic, rules, logicTimes, "json-logic-engine");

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
  const times = timeHot([item], { ...contenders(schemas), peer: ajv });
  report(`JSON Schema, ${workloads[at]!.name}`, schemas, [item], times, "Ajv");
  return times.each.original / times.each.specialized;
});

table("specialize: one call, hot", hot);
table("specialize: the cost, for the median program", costs);
const atLeast = (goal: string, value: number, least: number): void =>
  target(`${goal}, ${least} times the original`, ratio(value), value >= least);
for (const [way, title] of [
  ["each", "each by itself"],
  ["inTurn", "all in turn"],
] as const) {
  const [{ original, specialized, peer }, path] = [logicTimes[way], pathTimes[way]];
  atLeast(`JSON Logic, ${title}`, original / specialized, 20);
  target(
    `JSON Logic, ${title}, within 1.5 times of json-logic-engine`,
    ratio(specialized / peer),
    specialized <= 1.5 * peer,
  );
  atLeast(`JMESPath, ${title}`, path.original / path.specialized, 10);
}
atLeast("JSON Schema, on each schema", Math.min(...schemaGains), 5);
target(
  "marked code within 10% of unmarked",
  `at worst ${ratio(Math.max(...markings))}`,
  Math.max(...markings) <= 1.1,
);
target("a rule is specialized in a millisecond", duration(logicCost), logicCost <= 1e6);
