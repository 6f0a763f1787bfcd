/** Operations on entries. Their functions may splice an entry more than once. */
import { $, bracket, type Code } from "staged-js";
import { axesOf, broadcast, slice, transpose } from "./axes.ts";
import {
  format,
  requireAxis,
  requireSameShape,
  ShapeError,
  type Apply,
  type Reduce,
  type Shaped,
} from "./shaped.ts";

/** Combines the corresponding entries of arrays of one shape. */
export function zip(arrays: readonly Shaped[], apply: Apply["apply"]): Shaped {
  const shape = arrays[0]?.shape;
  if (!shape) throw new ShapeError("zip: there is no array to take the shape from");
  for (const array of arrays) requireSameShape("zip", shape, array.shape);
  return { shape, term: { kind: "apply", operands: arrays.map(({ term }) => term), apply } };
}

export const map = (array: Shaped, apply: (entry: Code<number>) => Code<number>): Shaped =>
  zip([array], apply);

/** Folds the entries along the given axes, by default all, in the order of their indices. */
export function reduce(
  array: Shaped,
  combine: Reduce["combine"],
  initial: Code<number>,
  axes: readonly number[] = axesOf(array.shape),
): Shaped {
  for (const axis of axes) requireAxis("reduce", array.shape, axis);
  const kept = axesOf(array.shape).filter((axis) => !axes.includes(axis));
  const reduced = axesOf(array.shape).filter((axis) => axes.includes(axis));
  const { shape, term } = transpose(array, [...kept, ...reduced]);
  return {
    shape: shape.slice(0, kept.length),
    term: { kind: "reduce", operand: term, extents: shape.slice(kept.length), initial, combine },
  };
}

export const sum = (array: Shaped, axes?: readonly number[]): Shaped =>
  reduce(array, (total, entry) => bracket($(total) + $(entry)), bracket(0), axes);

/**
 * Combines the neighbours at the given offsets, wherever all of them exist. So the result is
 * smaller than the array by the reach of the offsets.
 */
export function stencil(
  array: Shaped,
  offsets: readonly (readonly number[])[],
  apply: Apply["apply"],
): Shaped {
  const misfit = offsets.find(
    (offset) => offset.length !== array.shape.length || !offset.every(Number.isInteger),
  );
  if (misfit || !offsets.length)
    throw new ShapeError(
      misfit
        ? `stencil: ${format(misfit)} is not an offset in the shape ${format(array.shape)}`
        : "stencil: there are no offsets",
    );
  const along = (axis: number): number[] => offsets.map((offset) => offset[axis]!);
  const least = array.shape.map((_, axis) => Math.min(...along(axis)));
  const window = least.map((first, axis) => Math.max(...along(axis)) - first + 1);
  const shape = array.shape.map((extent, axis) => extent - window[axis]! + 1);
  if (shape.some((extent) => extent < 0))
    throw new ShapeError(
      `stencil: a window of ${format(window)} does not fit in ${format(array.shape)}`,
    );
  const shifted = (offset: readonly number[]): Shaped =>
    slice(
      array,
      offset.map((step, axis) => step - least[axis]!),
      shape,
    );
  return zip(offsets.map(shifted), apply);
}

/** Sums over the last axis of `a` and the first of `b`: matrices, vectors, or any higher rank. */
export function matrixProduct(a: Shaped, b: Shaped): Shaped {
  const shared = a.shape.length - 1;
  if (shared < 0 || a.shape[shared] !== b.shape[0])
    throw new ShapeError(
      `matrixProduct: the shapes ${format(a.shape)} and ${format(b.shape)} do not meet`,
    );
  const left = b.shape
    .slice(1)
    .reduce((array, extent) => broadcast(array, array.shape.length, extent), a);
  const right = a.shape.slice(0, -1).reduceRight((array, extent) => broadcast(array, 0, extent), b);
  return sum(
    zip([left, right], (x, y) => bracket($(x) * $(y))),
    [shared],
  );
}
