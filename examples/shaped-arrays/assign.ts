/** Where arrays become code: an assignment is one loop nest, and so is a scalar. */
import { $, bracket, type Block, type Code, type Statements } from "staged-js";
import { axesOf, transpose } from "./axes.ts";
import { evaluate } from "./evaluate.ts";
import { checkLengths, separateFrom } from "./guards.ts";
import { entryOf, mergeAxes, nest } from "./loops.ts";
import {
  accessesOf,
  format,
  requireSameShape,
  ShapeError,
  sizeOf,
  type Shape,
  type Shaped,
  type View,
} from "./shaped.ts";

/** Up to this many entries are all computed before any is stored, so overlap does not matter. */
const TINY = 16;
/** V8 does not unroll loops, and checks for interrupts in each iteration. */
const TILE_SIZE = 4;
/** Bounds the code for a tile, as a stencil has many loads for each entry. */
const MAX_LOADS = 256;

/** How many entries along each axis an iteration computes. */
function tileFor(extents: Shape, source: Shaped): number[] {
  const layouts = accessesOf(source.term, []).map(({ load }) => load.strides);
  const innermost = extents.findLastIndex((extent) => extent > 1);
  const tile = extents.map(() => 1);
  const widen = (axis: number): void => {
    if (axis >= 0 && sizeOf(tile) * TILE_SIZE * layouts.length <= MAX_LOADS) tile[axis] = TILE_SIZE;
  };
  widen(innermost);
  // A transposed source is contiguous along another axis, and a square tile uses its cache lines.
  const isAcross = (axis: number) => (strides: readonly number[]) =>
    Math.abs(strides[axis]!) === 1 && Math.abs(strides[innermost]!) > 1;
  widen(extents.findIndex((extent, axis) => extent > 1 && layouts.some(isAcross(axis))));
  return tile;
}

function store(target: View, source: Shaped, extents: Shape, tile: Shape): Statements {
  return nest(extents, tile, (points) =>
    evaluate(source.term, points, (values) =>
      points.map((point, index) =>
        bracket(($.ref(entryOf(target.term, point)).value = $(values[index]!))),
      ),
    ),
  );
}

function fill(target: View, source: Shaped): Statements {
  const { shape } = target;
  const loads = accessesOf(source.term, []).map(({ load }) => load);
  if (sizeOf(shape) <= TINY && sizeOf(shape) * loads.length <= MAX_LOADS)
    return store(target, source, shape, shape);
  const extents = mergeAxes(
    shape,
    [target.term, ...loads].map(({ strides }) => strides),
  );
  return separateFrom(target, source, (source) =>
    store(target, source, extents, tileFor(extents, source)),
  );
}

/** Whether each stride steps over all that the smaller ones reach. They come largest first. */
function isOneToOne({ shape, term: { strides } }: View): boolean {
  let reach = 0;
  for (const axis of axesOf(shape).reverse()) {
    const stride = Math.abs(strides[axis]!);
    if (shape[axis]! > 1 && stride <= reach) return false;
    reach += stride * (shape[axis]! - 1);
  }
  return true;
}

/** Stores `source` in `target`, as if all of it were computed first. */
export function assign(target: View, source: Shaped): Block<void> {
  if (target.term.kind !== "load") throw new TypeError("assign: the target must be a view");
  requireSameShape("assign", target.shape, source.shape);
  if (sizeOf(target.shape) === 0) return bracket.block(() => {});
  // The loops follow the target's order in memory.
  const { strides } = target.term;
  const order = axesOf(target.shape).sort((a, b) => Math.abs(strides[b]!) - Math.abs(strides[a]!));
  const ordered = transpose(target, order);
  if (!isOneToOne(ordered))
    throw new ShapeError(
      `assign: the strides ${format(strides)} interleave the entries of ${format(target.shape)}`,
    );
  return bracket.block(() => {
    $(
      checkLengths(ordered, (target) =>
        checkLengths(transpose(source, order), (source) => fill(target, source)),
      ),
    );
  });
}

/** The one entry of an array of rank 0, such as a reduction over all axes. */
export function scalar(array: Shaped): Code<number> {
  requireSameShape("scalar", [], array.shape);
  const compute = bracket((): number => {
    let result = 0;
    $(
      checkLengths(array, ({ term }) =>
        evaluate(term, [[]], ([value]) =>
          bracket.block(() => {
            result = $(value!);
          }),
        ),
      ),
    );
    return result;
  });
  return bracket($(compute)());
}
