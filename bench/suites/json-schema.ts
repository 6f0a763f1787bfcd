/** examples/json-schema beside Ajv 8, and without eval beside @cfworker/json-schema. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@cfworker/json-schema";
import { Ajv } from "ajv";
import { compile } from "../../examples/json-schema/index.ts";
import { compileAnew } from "../compile-anew.ts";
import { oneShape, workloads, type Workload } from "../json-schema/workloads.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table, target } from "../report.ts";

type Validate = (data: unknown) => boolean;

// One instance serves all schemas, so Ajv's start-up is not counted. No contender checks formats.
const ajv = new Ajv({ strict: false, validateFormats: false });

/** All of them stop at the first error, and describe it. */
const compilers = {
  eval: (schema) => compile(schema, { backend: "eval" }),
  Ajv(schema) {
    const validate = ajv.compile(schema);
    ajv.removeSchema(schema);
    return validate;
  },
  closures: (schema) => compile(schema, { backend: "closures" }),
  cfworker(schema) {
    const validator = new Validator(schema, "7");
    return (data) => validator.validate(data).valid;
  },
} satisfies Record<string, (schema: object) => Validate>;

type Contender = keyof typeof compilers;
type Times = Record<Contender, number>;

/** Counts processor time, so that a busy machine warms up as far as a quiet one. */
function warmUp(task: () => unknown, milliseconds: number): void {
  const start = process.cpuUsage();
  for (let calls = 1; process.cpuUsage(start).user < 1000 * milliseconds; calls++)
    for (let call = 0; call < calls; call++) task();
}

/** Each task runs for a while first, so that V8 has optimized it before its batches are sized. */
function timeEach(taskFor: (name: Contender) => () => unknown): Times {
  const tasks = {
    eval: taskFor("eval"),
    Ajv: taskFor("Ajv"),
    closures: taskFor("closures"),
    cfworker: taskFor("cfworker"),
  };
  for (const task of Object.values(tasks)) warmUp(task, 80);
  return measure(tasks, { rounds: 15 });
}

/** cfworker would check the meta-schema's formats, and has no option against that. */
const textOf = (schema: object): string =>
  JSON.stringify(schema, (key, value) =>
    key === "format" && typeof value === "string" ? undefined : value,
  );

compileAnew();

/** From JSON text. */
function firstResultTask(compiler: (schema: object) => Validate, { schema, valid }: Workload) {
  const text = textOf(schema);
  return () => compiler(JSON.parse(text))(valid[0]);
}

type Result = readonly [name: string, times: Times];

/** Each workload gets validators of its own. */
function timeHot(workload: Workload): [valid: Result, invalid: Result] {
  const validators = new Map<Contender, Validate>();
  const time = (documents: readonly unknown[], expected: boolean): Times => {
    const times = timeEach((name) => {
      const validate = validators.get(name) ?? compilers[name](JSON.parse(textOf(workload.schema)));
      validators.set(name, validate);
      return () => {
        for (const document of documents)
          if (validate(document) !== expected) throw new Error(`${name} fails on ${workload.name}`);
      };
    });
    for (const name of validators.keys()) times[name] /= documents.length;
    return times;
  };
  return [
    [`${workload.name}, valid`, time(workload.valid, true)],
    [`${workload.name}, invalid`, time(workload.invalid, false)],
  ];
}

const overAjv = (times: Times): number => times.Ajv / times.eval;
const overCfworker = (times: Times): number => times.cfworker / times.closures;

function report(title: string, results: readonly Result[]): void {
  const rows = results.map(([schema, times]) => ({
    schema,
    eval: duration(times.eval),
    Ajv: duration(times.Ajv),
    "eval's speed-up": ratio(overAjv(times)),
    closures: duration(times.closures),
    cfworker: duration(times.cfworker),
    "closures' speed-up": ratio(overCfworker(times)),
  }));
  table(title, rows);
}

function goal(
  text: string,
  results: readonly Result[],
  speedUp: typeof overAjv,
  least: number,
): void {
  const speedUps = results.map(([, times]) => speedUp(times));
  const [worst, best] = [Math.min(...speedUps), Math.max(...speedUps)];
  target(text, `${ratio(worst)} to ${ratio(best)}`, worst >= least);
}

/** Lines that are neither blank nor a comment. */
function countLines(folder: string): number {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => readFileSync(join(folder, file), "utf8").split("\n"))
    .filter((line) => !/^\s*($|\/[/*]|\*)/.test(line)).length;
}

// This comes first because validators share their helpers, and closures and cfworker all their code.
// V8 would remember there the shapes of the other workloads.
const hot: Result[] = timeHot(oneShape);

// A compiler has far more code than a validator, and takes V8 longer to optimize.
for (const compiler of Object.values(compilers))
  for (const workload of workloads) warmUp(firstResultTask(compiler, workload), 300);

const first: Result[] = [];
const breakEvens: Record<string, string | number>[] = [];
for (const workload of workloads) {
  const { name } = workload;
  const [valid, invalid] = timeHot(workload);
  const start = timeEach((contender) => firstResultTask(compilers[contender], workload));
  first.push([name, start]);
  hot.push(valid, invalid);
  const [, each] = valid;
  const documents = (start.closures - start.cfworker) / (each.cfworker - each.closures);
  breakEvens.push({ schema: name, documents: 1 + Math.max(Math.ceil(documents), 0) });
}

report("JSON Schema: from schema to first result", first);
report("JSON Schema: one document, hot", hot);
table("JSON Schema: valid documents until closures overtake cfworker, an interpreter", breakEvens);

const example = join(import.meta.dirname, "../../examples/json-schema");
table(
  "JSON Schema: the length of the source",
  ["generator", "schema", "support"].map((folder) => ({
    folder,
    "lines of code": countLines(join(example, folder)),
  })),
);

goal("to first result, at least 3 times as fast as Ajv", first, overAjv, 3);
goal("hot, at least as fast as Ajv", hot, overAjv, 1);
goal("without eval, hot, faster than cfworker", hot, overCfworker, 1);
goal("without eval, to first result, faster than cfworker", first, overCfworker, 1);
