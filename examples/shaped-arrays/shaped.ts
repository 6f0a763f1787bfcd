/**
 * An array is a shape and a term that says how to compute any entry. Nothing is stored: operations
 * on entries build up the term, and operations on axes change the strides at its leaves.
 */
import type { Code } from "staged-js";

export type NumberArray =
  | Float64Array
  | Float32Array
  | Int32Array
  | Int16Array
  | Int8Array
  | Uint32Array
  | Uint16Array
  | Uint8Array
  | Uint8ClampedArray;

export type Shape = readonly number[];

/** Entry `[i, j, …]` is at `offset + i * strides[0] + j * strides[1] + …`. */
export interface Layout {
  readonly offset: number;
  readonly strides: readonly number[];
}

/** It has a stride for each axis of the array, then for each axis that is reduced around it. */
export interface Load extends Layout {
  readonly kind: "load";
  readonly data: Code<NumberArray>;
}

export interface Apply {
  readonly kind: "apply";
  readonly operands: readonly Term[];
  readonly apply: (...entries: Code<number>[]) => Code<number>;
}

export interface Reduce {
  readonly kind: "reduce";
  readonly operand: Term;
  /** The axes that the operand has in addition. */
  readonly extents: Shape;
  readonly initial: Code<number>;
  readonly combine: (total: Code<number>, entry: Code<number>) => Code<number>;
}

export type Term = Load | Apply | Reduce;

export interface Shaped {
  readonly shape: Shape;
  readonly term: Term;
}

/** An array whose entries are stored, so that it can be assigned. */
export interface View extends Shaped {
  readonly term: Load;
}

/** Shapes that do not fit an operation. It is thrown during generation. */
export class ShapeError extends Error {
  override name = "ShapeError";
}

export const format = (shape: Shape): string => `[${shape.join(", ")}]`;

export const sizeOf = (shape: Shape): number => shape.reduce((size, extent) => size * extent, 1);

export const areEqual = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

export function requireShape(shape: Shape): void {
  if (!shape.every((extent) => Number.isInteger(extent) && extent >= 0))
    throw new ShapeError(`The extents of a shape must be whole numbers: ${format(shape)}`);
}

export function requireSameShape(operation: string, a: Shape, b: Shape): void {
  if (!areEqual(a, b))
    throw new ShapeError(`${operation}: the shapes ${format(a)} and ${format(b)} differ`);
}

export function requireAxis(operation: string, shape: Shape, axis: number): void {
  if (shape[axis] === undefined)
    throw new ShapeError(`${operation}: the shape ${format(shape)} has no axis ${axis}`);
}

/** A load, with the extent of each axis that it has a stride for. */
export interface Access {
  readonly load: Load;
  readonly extents: Shape;
}

export function accessesOf(term: Term, extents: Shape): Access[] {
  switch (term.kind) {
    case "load":
      return [{ load: term, extents }];
    case "apply":
      return term.operands.flatMap((operand) => accessesOf(operand, extents));
    case "reduce":
      return accessesOf(term.operand, [...extents, ...term.extents]);
  }
}

export function mapLoads(term: Term, change: (load: Load) => Load): Term {
  switch (term.kind) {
    case "load":
      return change(term);
    case "apply":
      return { ...term, operands: term.operands.map((operand) => mapLoads(operand, change)) };
    case "reduce":
      return { ...term, operand: mapLoads(term.operand, change) };
  }
}

/** The lowest index that is touched, and the one after the highest. The access is not empty. */
export function spanOf(
  { offset, strides }: Layout,
  extents: Shape,
): { start: number; end: number } {
  const reaches = strides.map((stride, axis) => stride * (extents[axis]! - 1));
  return {
    start: reaches.reduce((start, reach) => start + Math.min(reach, 0), offset),
    end: reaches.reduce((end, reach) => end + Math.max(reach, 0), offset + 1),
  };
}
