/** examples/json-schema beside Ajv 8, and without eval beside @cfworker/json-schema. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@cfworker/json-schema";
import { Ajv } from "ajv";
import { compile } from "../../examples/json-schema/index.ts";
import { compileAnew } from "../compile-anew.ts";
import { oneShape, workloads, type Workload } from "../json-schema/workloads.ts";
import { measure, warmUp } from "../measure.ts";
import { breakEven, duration, ratio, table } from "../report.ts";
import { median, type Samples } from "../samples.ts";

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
type Times = Record<Contender, Samples>;

/** Each task runs for a while first, so that V8 has optimized it before its batches are sized. */
function timeEach(taskFor: (name: Contender) => () => unknown, operations = 1): Times {
  const tasks = {
    eval: taskFor("eval"),
    Ajv: taskFor("Ajv"),
    closures: taskFor("closures"),
    cfworker: taskFor("cfworker"),
  };
  for (const task of Object.values(tasks)) warmUp(task, 80);
  return measure(tasks, { rounds: 15, operations });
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
  const time = (documents: readonly unknown[], expected: boolean): Times =>
    timeEach((name) => {
      const validate = validators.get(name) ?? compilers[name](JSON.parse(textOf(workload.schema)));
      validators.set(name, validate);
      return () => {
        for (const document of documents)
          if (validate(document) !== expected) throw new Error(`${name} fails on ${workload.name}`);
      };
    }, documents.length);
  return [
    [`${workload.name}, valid`, time(workload.valid, true)],
    [`${workload.name}, invalid`, time(workload.invalid, false)],
  ];
}

function report(title: string, results: readonly Result[]): void {
  const rows = results.map(([schema, times]) => ({
    schema,
    eval: duration(times.eval),
    Ajv: duration(times.Ajv),
    "eval's speed-up": ratio(times.Ajv, times.eval),
    closures: duration(times.closures),
    cfworker: duration(times.cfworker),
    "closures' speed-up": ratio(times.cfworker, times.closures),
  }));
  table(title, rows);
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
  const setUp = median(start.closures) - median(start.cfworker);
  breakEvens.push({ schema: name, documents: breakEven(setUp, each.cfworker, each.closures) });
}

report("JSON Schema: from schema to first result", first);
report("JSON Schema: one document, hot", hot);
table(
  "JSON Schema: valid documents after the first until closures overtake cfworker, an interpreter",
  breakEvens,
);

const example = join(import.meta.dirname, "../../examples/json-schema");
table(
  "JSON Schema: the length of the source",
  ["generator", "schema", "support"].map((folder) => ({
    folder,
    "lines of code": countLines(join(example, folder)),
  })),
);
