/** `specialize` on three published interpreters, with all their cases loaded. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Ajv } from "ajv";
import { LogicEngine } from "json-logic-engine";
import { run, type Code } from "staged-js";
import { explain, specialize } from "staged-js/specialize";
import { compileAnew } from "../compile-anew.ts";
import { decisionTree, TREE_INPUTS } from "../interpreters/large-programs.ts";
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
import { passOver } from "../pass-over.ts";
import { breakEven, duration, ratio, table } from "../report.ts";
import { meanByRound, median, type Samples } from "../samples.ts";
import { times } from "../times.ts";

if (!existsSync(join(SUITES, "json-logic-suite"))) {
  console.log(
    `\nspecialize: skipped, since ${SUITES} lacks the suites. Set SUITES to their folder.`,
  );
  process.exit();
}

type Compile = (item: Case) => Evaluate;
type Specializer = (item: Case) => Code<Evaluate>;
type Row = Record<string, string | number>;

/** Time spent on making an error would hide the rest, so cases that throw are left out. */
function succeeds(compile: (program: unknown) => Evaluate, { program, inputs }: Case): boolean {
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

const CALLS_TO_LEARN = 2600;

function timeHot<Name extends string>(
  cases: readonly Case[],
  programs: Record<Name, readonly Evaluate[]>,
): Times<Name> {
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
  for (const own of Object.values<readonly Evaluate[]>(programs))
    for (const [index, { inputs }] of cases.entries())
      for (let calls = 0; calls < CALLS_TO_LEARN; calls++)
        own[index]!(inputs[calls % inputs.length]);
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

interface Peer {
  readonly name: string;
  readonly compile: Compile;
  /** What it should give, where the original gives `result`. */
  readonly expected: (result: unknown) => unknown;
}

interface Workload {
  readonly name: string;
  readonly library: Interpreter;
  readonly cases: readonly Case[];
  /** By what each adds to the name of its row. */
  readonly ways: Record<string, Specializer>;
  readonly peer?: Peer;
}

const hot: Row[] = [];
const costs: (() => Row)[] = [];

/** Compiles every contender and compares all their results. The function that it gives times those very ones. */
function prepare({ name, library, cases, ways, peer }: Workload): () => void {
  const codes = mapValues(ways, (way) => cases.map(way));
  const programs: Record<string, Evaluate[]> = {
    original: cases.map(({ program }) => library.original(program)),
    marked: cases.map(({ program }) => library.marked(program)),
    ...mapValues(codes, (own) => own.map((code) => run(code))),
    ...(peer && { peer: cases.map(peer.compile) }),
  };
  for (const [at, { inputs }] of cases.entries())
    for (const data of inputs) {
      const results = mapValues(programs, (own) => own[at]!(data));
      const expected = mapValues(programs, (_, who) =>
        who === "peer" ? peer!.expected(results.original) : results.original,
      );
      assert.deepEqual(results, expected);
    }

  return () => {
    const { each, inTurn } = timeHot(cases, programs);
    const orders: Record<string, typeof each> =
      cases.length > 1 ? { ", each by itself": each, ", all in turn": inTurn } : { "": each };
    for (const [way, specializer] of Object.entries(ways)) {
      for (const [order, samples] of Object.entries(orders)) {
        const [original, specialized] = [samples.original!, samples[way]!];
        hot.push({
          workload: name + way + order,
          programs: cases.length,
          "left alone": codes[way]!.filter((code) => !explain(code).unfolded).length,
          original: duration(original),
          specialized: duration(specialized),
          "speed-up": ratio(original, specialized),
          "marked ÷ original": ratio(samples.marked!, original),
          "specialized ÷ peer": peer ? `${ratio(specialized, samples.peer!)} of ${peer.name}` : "",
        });
      }
      costs.push(() => {
        // Many programs give a steady median with one try of each.
        const tries = cases.length > 1 ? 1 : 5;
        const firstResults = cases.map((item) =>
          median(times(tries, () => timeCalls(() => run(specializer(item))(item.inputs[0])))),
        );
        return {
          workload: name + way,
          "specialize, run and the first call": duration(firstResults),
          "calls to break even": breakEven(median(firstResults), inTurn.original!, inTurn[way]!),
        };
      });
    }
  };
}

function freezeDeeply(value: unknown): void {
  if (typeof value === "object" && value) Object.values(Object.freeze(value)).forEach(freezeDeeply);
}

const asParsed =
  (library: Interpreter): Specializer =>
  ({ program }) =>
    specialize(library.quote(program));

const withExamples =
  (library: Interpreter): Specializer =>
  ({ program, inputs }) =>
    specialize(library.quote(program), { examples: inputs.map((data) => [data]) });

/** Keeps the cases that pass each test, and says how many do not. */
function select(name: string, all: Case[], tests: Record<string, (item: Case) => boolean>): Case[] {
  return Object.entries(tests).reduce((cases, [fault, passes]) => {
    const kept = cases.filter(passes);
    console.log(
      `${name}: ${cases.length - kept.length} of ${all.length} cases are left out, as ${fault}.`,
    );
    return kept;
  }, all);
}

console.log();

const logic = await loadJsonLogic();
const engine = new LogicEngine();
const build = (rule: unknown): Evaluate => engine.build(rule) as Evaluate;
const logicEngine: Peer = {
  name: "json-logic-engine",
  compile: ({ program }) => build(program),
  expected: (result) => result,
};
prepare({
  name: "JSON Logic",
  library: logic,
  cases: select("JSON Logic", logic.readCases(join(SUITES, logic.suite)), {
    "they read no data": ({ program }) =>
      /"(var|missing|missing_some)"/.test(JSON.stringify(program)),
    "a library throws": (item) => succeeds(logic.original, item) && succeeds(build, item),
    "the two libraries differ": ({ program, inputs }) =>
      inputs.every((data) =>
        isDeepStrictEqual(build(program)(data), logic.original(program)(data)),
      ),
  }),
  ways: {
    ", as parsed": asParsed(logic),
    ", deeply frozen": ({ program }) => specialize(logic.quote(program, freezeDeeply)),
  },
  peer: logicEngine,
})();

prepare({
  name: "JSON Logic, one path through 10,000 nodes",
  library: logic,
  cases: [{ program: decisionTree(10_000), inputs: TREE_INPUTS }],
  ways: { "": asParsed(logic), ", with examples": withExamples(logic) },
  peer: logicEngine,
})();

const paths = await loadJmespath();
prepare({
  name: "JMESPath",
  library: paths,
  cases: select("JMESPath", paths.readCases(join(SUITES, paths.suite)), {
    "they throw": (item) => succeeds(paths.original, item),
  }),
  ways: { "": asParsed(paths) },
})();

const schemas = await loadJsonSchema();
// Ajv has no formats without a plugin, so none of the three checks any.
const withoutFormats = (schema: object): object =>
  JSON.parse(
    JSON.stringify(schema, (key, value) =>
      key === "format" && typeof value === "string" ? undefined : value,
    ),
  );
const ajv: Peer = {
  name: "Ajv",
  compile: ({ program }) =>
    new Ajv({ strict: false, meta: false, validateSchema: false }).compile(program as object),
  expected: (result) => (result as { valid: boolean }).valid,
};
// V8 sees every schema in both copies first, so that neither is deoptimized while it is timed.
const timers = workloads.map(({ name, schema, valid, invalid }) =>
  prepare({
    name: `JSON Schema, ${name}`,
    library: schemas,
    cases: [{ program: withoutFormats(schema), inputs: [...valid, ...invalid] }],
    ways: { "": asParsed(schemas), ", with examples": withExamples(schemas) },
    peer: ajv,
  }),
);
for (const time of timers) time();

table("specialize: one call, hot", hot);
// Only now, since it makes `Function` a slow getter, and guards read `Function.prototype`.
compileAnew();
table(
  "specialize: the cost, for the median program",
  costs.map((time) => time()),
);
