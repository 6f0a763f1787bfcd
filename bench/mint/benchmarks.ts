/**
 * The seven benchmarks of Westbrook et al.'s Mint, section 7, each unstaged and staged. What the
 * generator takes as an argument, such as a count or a matrix, the unstaged code takes as one too.
 */
import { $, bracket, letIn, lift, type Code } from "staged-js";
import { interpret, samples, stage } from "../../examples/interpreter/index.ts";
import { interpretResolved } from "./resolved.ts";

export interface Benchmark<Input> {
  readonly name: string;
  /** The speed-up in the paper's figure 9. */
  readonly reported: number;
  readonly input: Input;
  /** Does no work that it could avoid without generating code. */
  readonly unstaged: (input: Input) => unknown;
  /** The baseline that `reported` is against, where that does more, such as recursing. */
  readonly asInPaper?: (input: Input) => unknown;
  readonly generate: () => Code<(input: Input) => unknown>;
}

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

function toPower(x: number, n: number): number {
  let result = x;
  for (let step = 1; step < n; step++) result *= x;
  return result;
}

const recursivePower = (x: number, n: number): number =>
  n === 1 ? x : x * recursivePower(x, n - 1);
const stagedPower = (x: Code<number>, n: number): Code<number> =>
  n === 1 ? x : bracket($(x) * $(stagedPower(x, n - 1)));

export const power: Benchmark<number> = {
  name: "power",
  reported: 4.6,
  input: 2,
  unstaged: (x) => toPower(x, 17),
  asInPaper: (x) => recursivePower(x, 17),
  generate: () => bracket((x: number) => $(stagedPower(bracket(x), 17))),
};

function gibonacci(n: number, x: number, y: number): number {
  for (let step = 0; step < n; step++) {
    const sum = x + y;
    x = y;
    y = sum;
  }
  return x;
}

const recursiveGibonacci = (n: number, x: number, y: number): number =>
  n === 0 ? x : recursiveGibonacci(n - 1, y, x + y);
const stagedGibonacci = (n: number, x: Code<number>, y: Code<number>): Code<number> =>
  n === 0 ? x : letIn(bracket($(x) + $(y)), (sum) => stagedGibonacci(n - 1, y, sum));

export const fib: Benchmark<{ x: number; y: number }> = {
  name: "fib",
  reported: 4.1,
  input: { x: 2, y: 3 },
  unstaged: ({ x, y }) => gibonacci(17, x, y),
  asInPaper: ({ x, y }) => recursiveGibonacci(17, x, y),
  generate: () => bracket(({ x, y }) => $(stagedGibonacci(17, bracket(x), bracket(y)))),
};

const SIZE = 4;
const [COS, SIN] = [Math.cos(1), Math.sin(1)];
const ROTATION = Float64Array.of(COS, -SIN, 0, 0, SIN, COS, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
const product = new Float64Array(SIZE * SIZE);

function multiply(left: Float64Array, right: Float64Array): Float64Array {
  for (let row = 0; row < SIZE; row++) {
    for (let column = 0; column < SIZE; column++) {
      let sum = 0;
      for (let k = 0; k < SIZE; k++) sum += left[row * SIZE + k]! * right[k * SIZE + column]!;
      product[row * SIZE + column] = sum;
    }
  }
  return product;
}

/** Skips zeros, as the staged code does. A list of the other entries, made ahead, is no faster. */
function multiplySparse(left: Float64Array, right: Float64Array): Float64Array {
  for (let row = 0; row < SIZE * SIZE; row += SIZE) {
    let x = 0,
      y = 0,
      z = 0,
      w = 0;
    for (let k = 0; k < SIZE; k++) {
      const factor = left[row + k]!;
      if (factor === 0) continue;
      x += factor * right[k * SIZE]!;
      y += factor * right[k * SIZE + 1]!;
      z += factor * right[k * SIZE + 2]!;
      w += factor * right[k * SIZE + 3]!;
    }
    product[row] = x;
    product[row + 1] = y;
    product[row + 2] = z;
    product[row + 3] = w;
  }
  return product;
}

/** A zero on the left leaves no term, and a one no multiplication. */
function stagedElement(left: Float64Array, right: Code<Float64Array>, at: number): Code<number> {
  const column = at % SIZE;
  const terms = range(SIZE).flatMap((k) => {
    const factor = left[at - column + k]!;
    const element = bracket($(right)[$(lift(k * SIZE + column))]!);
    return factor === 0 ? [] : factor === 1 ? element : bracket(factor * $(element));
  });
  return terms.reduce((sum, term) => bracket($(sum) + $(term)));
}

export const mmult: Benchmark<Float64Array> = {
  name: "sparse mmult",
  reported: 1.5,
  input: Float64Array.from(range(SIZE * SIZE), (index) => index + 0.5),
  unstaged: (right) => multiplySparse(ROTATION, right),
  asInPaper: (right) => multiply(ROTATION, right),
  generate: () =>
    bracket((right: Float64Array) => {
      $(
        range(SIZE * SIZE).map((at) =>
          bracket((product[at] = $(stagedElement(ROTATION, bracket(right), at)))),
        ),
      );
      return product;
    }),
};

const interpreted = (name: string, reported: number): Benchmark<number> => ({
  name: `eval-${name}`,
  reported,
  input: 10,
  unstaged: interpretResolved(samples, name),
  asInPaper: interpret(samples, name),
  generate: () => stage(samples, name),
});

export const evalFact = interpreted("fact", 8.4);
export const evalFib = interpreted("fib", 10);

/** Stores once, since V8 merges the stores of the unrolled code. */
function accumulate(total: { value: number }, count: number): number {
  let sum = 0;
  for (let index = 0; index < count; index++) sum += index;
  return (total.value = sum);
}

function loop(count: number, body: (index: number) => void): void {
  for (let index = 0; index < count; index++) body(index);
}

export const unroll: Benchmark<{ value: number }> = {
  name: "unroll",
  reported: 1.4,
  input: { value: 0 },
  unstaged: (total) => accumulate(total, 10),
  asInPaper(total) {
    total.value = 0;
    loop(10, (index) => (total.value += index));
    return total.value;
  },
  generate: () =>
    bracket((total: { value: number }) => {
      total.value = 0;
      $(range(10).map((index) => bracket((total.value += index))));
      return total.value;
    }),
};

type Fields = readonly (readonly [name: string, type: "byte" | "int" | Fields])[];
interface Instance {
  readonly [name: string]: number | Instance;
}

const INNER: Fields = [
  ["x", "int"],
  ["y", "int"],
  ["flags", "byte"],
];
const OUTER: Fields = [
  ["id", "int"],
  ["from", INNER],
  ["to", INNER],
  ["kind", "byte"],
];

const stream = { view: new DataView(new ArrayBuffer(32)), length: 0 };
const writeByte = (value: number): void => stream.view.setInt8(stream.length++, value);
const writeInt = (value: number): void => stream.view.setInt32((stream.length += 4) - 4, value);

function writeFields(object: Instance, fields: Fields): void {
  for (const field of fields) {
    const value = object[field[0]];
    const type = field[1];
    if (type === "byte") writeByte(value as number);
    else if (type === "int") writeInt(value as number);
    else writeFields(value as Instance, type);
  }
}

const stagedFields = (object: Code<Instance>, fields: Fields): Code<void>[] =>
  fields.flatMap(([name, type]) => {
    const value = bracket($(object)[name]);
    if (type === "byte") return bracket(writeByte($(value) as number));
    if (type === "int") return bracket(writeInt($(value) as number));
    return stagedFields(value as Code<Instance>, type);
  });

export const serialize: Benchmark<Instance> = {
  name: "serialize",
  reported: 18,
  input: { id: 1, from: { x: 2, y: 3, flags: 4 }, to: { x: 5, y: 6, flags: 7 }, kind: 8 },
  unstaged(object) {
    stream.length = 0;
    writeFields(object, OUTER);
    return stream;
  },
  generate: () =>
    bracket((object: Instance) => {
      stream.length = 0;
      $(stagedFields(bracket(object), OUTER));
      return stream;
    }),
};

/** Wipes what a benchmark has written, so that the next one cannot pass on its results. */
export function clearOutputs(): void {
  product.fill(0);
  new Uint8Array(stream.view.buffer).fill(0);
}
