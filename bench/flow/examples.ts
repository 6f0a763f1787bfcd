/** One program from each kind of example, with some work for it to do. */
import { $, bracket, type Block, type Code } from "staged-js";
import { stagedReader, type Column } from "../../examples/csv-reader/index.ts";
import { samples, stage } from "../../examples/interpreter/index.ts";
import { generate } from "../../examples/json-schema/index.ts";
import * as json from "../../examples/serializer/index.ts";
import { assign, view } from "../../examples/shaped-arrays/index.ts";
import { router } from "../fallbacks/router.ts";
import { workloads } from "../json-schema/workloads.ts";
import { fib, mmult, type Benchmark } from "../mint/benchmarks.ts";
import { cases } from "../shaped-arrays/cases.ts";

export interface Example {
  readonly name: string;
  readonly generate: () => Code | Block;
  readonly use: (value: unknown) => unknown;
}

const example = <F>(
  name: string,
  make: () => Code<F> | Block<F>,
  use: (value: F) => unknown,
): Example => ({
  name,
  generate: make,
  use: use as Example["use"],
});

const fromMint = <Input>({ name, generate: make, input }: Benchmark<Input>): Example =>
  example(`Mint: ${name}`, make, (compute) => compute(input));

const COLUMNS: Column[] = [
  { name: "id", type: "number", hasBlanks: false },
  { name: "name", type: "string", hasBlanks: true },
  { name: "isActive", type: "boolean", hasBlanks: false },
];

const USERS = Array.from({ length: 20 }, (_, id) => ({ id, name: `User ${id}`, tags: ["a", "b"] }));
const user = json.object({ id: json.number, name: json.string, tags: json.array(json.string) });

type Segment = Parameters<typeof router.staged>[0];

/** The last child of each segment is a parameter. */
function segment(prefix: string | null, route: number, [count = 0, ...below]: number[]): Segment {
  const children = Array.from({ length: count }, (_, at) =>
    segment(at === count - 1 ? null : `/path${at}`, 5 * route + at + 1, below),
  );
  return { prefix, route, children };
}

const kernels = Object.entries(cases).map(([name, { length, staged }]) => {
  const [a, b] = [1, 2].map((scale) => Float64Array.from({ length }, (_, at) => scale * (at % 7)));
  const result = new Float64Array(length);
  const store = (out: Code<Float64Array>, x: Code<Float64Array>, y: Code<Float64Array>): Block => {
    const source = staged(x, y, out);
    return assign(view(out, source.shape), source);
  };
  return example(
    `arrays: ${name}`,
    () =>
      bracket((out: Float64Array, x: Float64Array, y: Float64Array) => {
        $(store(bracket(out), bracket(x), bracket(y)));
      }),
    (kernel) => (kernel(result, a!, b!), result[length >> 1]),
  );
});

export const examples: Example[] = [
  ...workloads.map(({ name, schema, valid, invalid }) =>
    example(
      `JSON Schema: ${name}`,
      () => generate(schema),
      (validate) => [...valid, ...invalid].map((data) => validate(data)),
    ),
  ),
  example(
    "router, 160 routes",
    () => router.staged(segment("", 0, [4, 3, 3, 3])),
    (find) => find("/path2/7/path1/path0"),
  ),
  example(
    "CSV reader",
    () => stagedReader(COLUMNS),
    (read) => read(["1", "Ada", "true"]),
  ),
  example(
    "interpreter: fib",
    () => stage(samples, "fib"),
    (compute) => compute(12),
  ),
  example(
    "serializer",
    () => json.serializer(json.array(user)),
    (write) => write(USERS),
  ),
  // A kernel that works in place would give another result each time.
  ...kernels.filter(({ name }) => !name.includes("in place")).slice(2, 6),
  fromMint(fib),
  fromMint(mmult),
];
