/** Views, and the operations that only rearrange entries. They cost nothing at run time. */
import type { Code } from "staged-js";
import {
  areEqual,
  format,
  mapLoads,
  requireAxis,
  requireShape,
  ShapeError,
  sizeOf,
  spanOf,
  type Layout,
  type NumberArray,
  type Shape,
  type Shaped,
  type View,
} from "./shaped.ts";

/** Sees a typed array as an array of the given shape; by default in row-major order, from index 0. */
export function view(
  data: Code<NumberArray>,
  shape: Shape,
  {
    offset = 0,
    strides = shape.map((_, axis) => sizeOf(shape.slice(axis + 1))),
  }: Partial<Layout> = {},
): View {
  requireShape(shape);
  const layout = { offset, strides: [...strides] };
  const isWhole = strides.length === shape.length && [offset, ...strides].every(Number.isInteger);
  if (!isWhole || (sizeOf(shape) > 0 && spanOf(layout, shape).start < 0))
    throw new ShapeError(
      `view: the strides ${format(strides)} from offset ${offset} do not lay out the shape ${format(shape)}`,
    );
  return { shape: [...shape], term: { kind: "load", data, ...layout } };
}

/** `change` sees the strides of the array's own axes. A view stays a view. */
function rearrange<A extends Shaped>(
  array: A,
  shape: Shape,
  change: (layout: Layout) => Layout,
): A {
  const rank = array.shape.length;
  const term = mapLoads(array.term, (load) => {
    const { offset, strides } = change({
      offset: load.offset,
      strides: load.strides.slice(0, rank),
    });
    return { ...load, offset, strides: [...strides, ...load.strides.slice(rank)] };
  });
  return { ...array, shape, term };
}

export const axesOf = (shape: Shape): number[] => [...shape.keys()];

/** Axis `i` of the result is axis `order[i]` of the array. By default the axes are reversed. */
export function transpose<A extends Shaped>(
  array: A,
  order: readonly number[] = axesOf(array.shape).reverse(),
): A {
  if (
    !areEqual(
      order.toSorted((a, b) => a - b),
      axesOf(array.shape),
    )
  )
    throw new ShapeError(
      `transpose: ${format(order)} is not an order of the axes of ${format(array.shape)}`,
    );
  const reorder = (items: readonly number[]): number[] => order.map((axis) => items[axis]!);
  return rearrange(array, reorder(array.shape), ({ offset, strides }) => ({
    offset,
    strides: reorder(strides),
  }));
}

/** The part of the given shape whose first entry is at `start`. */
export function slice<A extends Shaped>(array: A, start: readonly number[], shape: Shape): A {
  requireShape(shape);
  const fits = (first: number, axis: number): boolean =>
    Number.isInteger(first) && first >= 0 && first + shape[axis]! <= array.shape[axis]!;
  const rank = array.shape.length;
  if (start.length !== rank || shape.length !== rank || !start.every(fits))
    throw new ShapeError(
      `slice: the shape ${format(shape)} at ${format(start)} does not fit in ${format(array.shape)}`,
    );
  return rearrange(array, [...shape], ({ offset, strides }) => ({
    offset: start.reduce((sum, first, axis) => sum + first * strides[axis]!, offset),
    strides,
  }));
}

export function reverse<A extends Shaped>(array: A, axis = 0): A {
  requireAxis("reverse", array.shape, axis);
  return rearrange(array, array.shape, ({ offset, strides }) => ({
    offset: offset + strides[axis]! * (array.shape[axis]! - 1),
    strides: strides.with(axis, -strides[axis]!),
  }));
}

/** Repeats the array along a new axis, which becomes axis number `axis`. */
export function broadcast(array: Shaped, axis: number, extent: number): Shaped {
  const shape = array.shape.toSpliced(axis, 0, extent);
  requireShape(shape);
  requireAxis("broadcast", shape, axis);
  return rearrange(array, shape, ({ offset, strides }) => ({
    offset,
    strides: strides.toSpliced(axis, 0, 0),
  }));
}
