/** The parts of two untyped packages that the benchmark uses. */

declare module "ndarray" {
  export interface NdArray {
    lo(...start: number[]): NdArray;
    hi(...shape: number[]): NdArray;
    pick(...indices: (number | null)[]): NdArray;
    transpose(...order: number[]): NdArray;
  }
  export default function ndarray(
    data: Float64Array,
    shape: number[],
    strides?: number[],
    offset?: number,
  ): NdArray;
}

declare module "ndarray-ops" {
  import type { NdArray } from "ndarray";
  const ops: Record<"add" | "mul", (out: NdArray, a: NdArray, b: NdArray) => void> &
    Record<"assign" | "addeq" | "subeq", (out: NdArray, a: NdArray) => void> &
    Record<"assigns" | "mulseq", (out: NdArray, scalar: number) => void> & {
      sum(a: NdArray): number;
    };
  export default ops;
}
