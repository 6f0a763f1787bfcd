/** A scan whose accumulator is costly: the products of a word's matrices, with the trace of each. */
import { $, bracket, run, type Code } from "staged-js";
import { chunkedScan, range } from "../../examples/fused-streams/index.ts";

export type Columns = { readonly input: Uint8Array; readonly output: Int32Array };

const SIZE = 8;

const matrix = (entry: (at: number) => number): Int32Array =>
  Int32Array.from({ length: SIZE * SIZE }, (_, at) => entry(at));

const identity = (): Int32Array => matrix((at) => Number(at % (SIZE + 1) === 0));

/** Triangular, with ones on the diagonal, so that no product wears down to zero. */
const LETTERS = Array.from({ length: 256 }, (_, letter) =>
  matrix((at) => {
    const side = Math.sign(Math.floor(at / SIZE) - (at % SIZE));
    return side === 0 ? 1 : side === (letter % 2) * 2 - 1 ? letter + at : 0;
  }),
);

const scratch = identity();

/** Modulo 2³², which keeps the product exactly associative. */
function multiplyInPlace(a: Int32Array, b: Int32Array): Int32Array {
  for (let row = 0; row < SIZE * SIZE; row += SIZE)
    for (let column = 0; column < SIZE; column++) {
      let sum = 0;
      for (let k = 0; k < SIZE; k++)
        sum = (sum + Math.imul(a[row + k]!, b[k * SIZE + column]!)) | 0;
      scratch[row + column] = sum;
    }
  a.set(scratch);
  return a;
}

function trace(a: Int32Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at += SIZE + 1) sum = (sum + a[at]!) | 0;
  return sum;
}

export function loop({ input, output }: Columns): number {
  const product = identity();
  let checksum = 0;
  for (let at = 0; at < input.length; at++) {
    checksum ^= output[at] = trace(product);
    multiplyInPlace(product, LETTERS[input[at]!]!);
  }
  return checksum;
}

export default run(
  chunkedScan({
    items: (chunk: Code<Columns>) => range(bracket(0), bracket($(chunk).input.length)),
    accumulator: {
      unit: bracket(identity()),
      combine: (a, b) => bracket(multiplyInPlace($(a).slice(), $(b))),
    },
    step: (product, at, chunk) =>
      bracket(multiplyInPlace($(product), LETTERS[$(chunk).input[$(at)]!]!)),
    visit: (product, at, chunk) => bracket(($(chunk).output[$(at)] = trace($(product)))),
    result: { unit: bracket(0), combine: (a, b) => bracket($(a) ^ $(b)) },
  }),
);
