/**
 * Each computation four ways. The hand-written loops, plain and tuned, have literal sizes and check
 * nothing, and ndarray-ops gets its views and temporary arrays before the timing starts.
 */
import ndarray from "ndarray";
import ops from "ndarray-ops";
import { $, bracket, type Code } from "staged-js";
import {
  map,
  matrixProduct,
  stencil,
  sum,
  transpose,
  view,
  zip,
  type Shaped,
} from "../../examples/shaped-arrays/index.ts";
import * as tiled from "./tiled.ts";
import * as unrolled from "./unrolled.ts";

export type Kernel = (out: Float64Array, a: Float64Array, b: Float64Array) => void;

export interface Case {
  /** The length of each of the three arrays. */
  readonly length: number;
  /** What to store in `out`. */
  readonly staged: (
    a: Code<Float64Array>,
    b: Code<Float64Array>,
    out: Code<Float64Array>,
  ) => Shaped;
  /** The loops that one would write first. The fastest of these counts. */
  readonly plain: readonly Kernel[];
  /** Unrolled or tiled by hand, at least as far as the staged code is. */
  readonly tuned: Kernel;
  readonly ndarrayOps: (out: Float64Array, a: Float64Array, b: Float64Array) => () => void;
}

const add = (x: Code<number>, y: Code<number>) => bracket($(x) + $(y));
const multiply = (x: Code<number>, y: Code<number>) => bracket($(x) * $(y));

const sumOfTwo = (n: number, tuned: Kernel, loop: Kernel): Case => ({
  length: n * n,
  staged: (a, b) => zip([view(a, [n, n]), view(b, [n, n])], add),
  plain: [loop],
  tuned,
  ndarrayOps(...arrays) {
    const [out, a, b] = arrays.map((data) => ndarray(data, [n, n]));
    return () => ops.add(out!, a!, b!);
  },
});

const product = (n: number, tuned: Kernel, plain: Kernel[]): Case => ({
  length: n * n,
  staged: (a, b) => matrixProduct(view(a, [n, n]), view(b, [n, n])),
  plain,
  tuned,
  // It has no matrix product, so this sums the outer products of columns and rows.
  ndarrayOps(out, a, b) {
    const total = ndarray(out, [n, n]);
    const outer = ndarray(new Float64Array(n * n), [n, n]);
    const factors = Array.from({ length: n }, (_, k) => ({
      column: ndarray(a, [n, n], [n, 0], k),
      row: ndarray(b, [n, n], [0, 1], k * n),
    }));
    return () => {
      ops.assigns(total, 0);
      for (const { column, row } of factors) {
        ops.mul(outer, column, row);
        ops.addeq(total, outer);
      }
    };
  },
});

export const cases: Record<string, Case> = {
  "a + b, 8 × 8": sumOfTwo(8, unrolled.smallAddition, (out, a, b) => {
    for (let i = 0; i < 64; i++) out[i] = a[i]! + b[i]!;
  }),

  "a + b, 256 × 256": sumOfTwo(256, unrolled.largeAddition, (out, a, b) => {
    for (let i = 0; i < 65536; i++) out[i] = a[i]! + b[i]!;
  }),

  "(a + b) · a − b, 32 × 32 × 32": {
    length: 32768,
    staged(aData, bData) {
      const a = view(aData, [32, 32, 32]);
      const b = view(bData, [32, 32, 32]);
      return zip([zip([zip([a, b], add), a], multiply), b], (x, y) => bracket($(x) - $(y)));
    },
    plain: [
      (out, a, b) => {
        for (let i = 0; i < 32768; i++) out[i] = (a[i]! + b[i]!) * a[i]! - b[i]!;
      },
    ],
    tuned: unrolled.formula,
    ndarrayOps(...arrays) {
      const [out, a, b] = arrays.map((data) => ndarray(data, [32, 32, 32]));
      return () => {
        ops.add(out!, a!, b!);
        ops.mul(out!, out!, a!);
        ops.subeq(out!, b!);
      };
    },
  },

  "negate in place, 256 × 256": {
    length: 65536,
    staged: (_a, _b, out) => map(view(out, [256, 256]), (x) => bracket($(x) * -1)),
    plain: [
      (out) => {
        for (let i = 0; i < 65536; i++) out[i]! *= -1;
      },
    ],
    tuned: unrolled.negation,
    ndarrayOps(data) {
      const out = ndarray(data, [256, 256]);
      return () => ops.mulseq(out, -1);
    },
  },

  "sum, 256 × 256": {
    length: 65536,
    staged: (a) => sum(view(a, [256, 256])),
    plain: [
      (out, a) => {
        let total = 0;
        for (let i = 0; i < 65536; i++) total += a[i]!;
        out[0] = total;
      },
    ],
    tuned: tiled.sum,
    ndarrayOps(out, data) {
      const a = ndarray(data, [256, 256]);
      return () => (out[0] = ops.sum(a));
    },
  },

  "column sums, 500 × 500": {
    length: 250000,
    staged: (a) => sum(view(a, [500, 500]), [0]),
    plain: [
      (out, a) => {
        out.fill(0, 0, 500);
        for (let i = 0; i < 500; i++) for (let j = 0; j < 500; j++) out[j]! += a[i * 500 + j]!;
      },
    ],
    tuned: tiled.columnSums,
    ndarrayOps(data, a) {
      const out = ndarray(data, [500]);
      const rows = Array.from({ length: 500 }, (_, i) => ndarray(a, [500, 500]).pick(i, null));
      return () => {
        ops.assigns(out, 0);
        for (const row of rows) ops.addeq(out, row);
      };
    },
  },

  "transpose, 512 × 512": {
    length: 262144,
    staged: (a) => transpose(view(a, [512, 512])),
    plain: [
      (out, a) => {
        for (let i = 0; i < 512; i++)
          for (let j = 0; j < 512; j++) out[i * 512 + j] = a[j * 512 + i]!;
      },
    ],
    tuned: tiled.transpose,
    ndarrayOps(outData, aData) {
      const out = ndarray(outData, [512, 512]);
      const a = ndarray(aData, [512, 512]).transpose(1, 0);
      return () => ops.assign(out, a);
    },
  },

  "four-point stencil, 256 × 256": {
    length: 65536,
    staged: (a) =>
      stencil(
        view(a, [256, 256]),
        [
          [-1, 0],
          [1, 0],
          [0, -1],
          [0, 1],
        ],
        (up, down, left, right) => bracket(($(up) + $(down) + $(left) + $(right)) * 0.25),
      ),
    plain: [
      (out, a) => {
        for (let i = 0; i < 254; i++) {
          for (let j = 0; j < 254; j++) {
            const centre = i * 256 + j + 257;
            out[i * 254 + j] =
              (a[centre - 256]! + a[centre + 256]! + a[centre - 1]! + a[centre + 1]!) * 0.25;
          }
        }
      },
    ],
    tuned: tiled.stencil,
    ndarrayOps(data, a) {
      const out = ndarray(data, [254, 254]);
      const from = (i: number, j: number) => ndarray(a, [256, 256]).lo(i, j).hi(254, 254);
      const [up, down, left, right] = [from(0, 1), from(2, 1), from(1, 0), from(1, 2)];
      return () => {
        ops.add(out, up, down);
        ops.addeq(out, left);
        ops.addeq(out, right);
        ops.mulseq(out, 0.25);
      };
    },
  },

  "matrix product, 4 × 4": product(4, tiled.smallProduct, [
    (out, a, b) => {
      for (let i = 0; i < 16; i += 4) {
        for (let j = 0; j < 4; j++)
          out[i + j] =
            a[i]! * b[j]! + a[i + 1]! * b[j + 4]! + a[i + 2]! * b[j + 8]! + a[i + 3]! * b[j + 12]!;
      }
    },
  ]),

  "matrix product, 128 × 128": product(128, tiled.largeProduct, [
    (out, a, b) => {
      for (let i = 0; i < 128; i++) {
        for (let j = 0; j < 128; j++) {
          let total = 0;
          for (let k = 0; k < 128; k++) total += a[i * 128 + k]! * b[k * 128 + j]!;
          out[i * 128 + j] = total;
        }
      }
    },
    (out, a, b) => {
      out.fill(0);
      for (let i = 0; i < 128; i++) {
        for (let k = 0; k < 128; k++) {
          const factor = a[i * 128 + k]!;
          for (let j = 0; j < 128; j++) out[i * 128 + j]! += factor * b[k * 128 + j]!;
        }
      }
    },
  ]),
};
