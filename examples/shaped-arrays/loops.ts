/** Loop nests over shapes, with every bound and stride a literal. */
import { $, bracket, lift, type Code, type Statements } from "staged-js";
import type { Load, Shape } from "./shaped.ts";

/** An index along one axis: a loop's variable, if there is one, plus a constant. */
export interface Coordinate {
  readonly variable?: Code<number>;
  readonly constant: number;
}

export type Point = readonly Coordinate[];

/** The part of a point's address that does not depend on the loops. */
export const offsetOf = ({ offset, strides }: Load, point: Point): number =>
  point.reduce((sum, { constant }, axis) => sum + constant * strides[axis]!, offset);

/** The element of the typed array that holds the point's entry. */
export function entryOf(load: Load, point: Point): Code<number> {
  const offset = offsetOf(load, point);
  const terms = point.flatMap(({ variable }, axis) => {
    const stride = load.strides[axis]!;
    if (!variable || !stride) return [];
    return stride === 1 ? variable : bracket($(variable) * stride);
  });
  if (offset || !terms.length) terms.push(lift(offset));
  const address = terms.reduce((sum, term) => bracket($(sum) + $(term)));
  return bracket($(load.data)[$(address)]!);
}

/**
 * Gives the extents to loop over. Where every layout runs on from one axis into the next, the inner
 * axis takes over the outer one's extent, so that contiguous arrays of any rank need one loop.
 */
export function mergeAxes(shape: Shape, layouts: readonly (readonly number[])[]): number[] {
  const extents = [...shape];
  let inner = -1;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (shape[axis] === 1) continue;
    if (
      inner >= 0 &&
      layouts.every((strides) => strides[axis] === strides[inner]! * extents[inner]!)
    ) {
      extents[inner]! *= extents[axis]!;
      extents[axis] = 1;
    } else inner = axis;
  }
  return extents;
}

/** Visits `0 … extent - 1`, with `width` consecutive indices in each iteration. */
function loop(extent: number, width: number, body: (run: Coordinate[]) => Statements): Statements {
  const run = (length: number, first: number, variable?: Code<number>): Coordinate[] =>
    Array.from({ length }, (_, index) => ({ variable, constant: first + index }));
  if (extent <= width) return extent ? body(run(extent, 0)) : [];
  const end = extent - (extent % width);
  return [
    bracket.block(() => {
      for (let i = 0; i < end; i += width) $(body(run(width, 0, bracket(i))));
    }),
    end < extent ? body(run(extent - end, end)) : [],
  ];
}

/** Visits every point in row-major order, a tile at a time. The body gets the points of a tile. */
export function nest(
  extents: Shape,
  tile: Shape,
  body: (points: Point[]) => Statements,
): Statements {
  const from = (axis: number, points: Point[]): Statements =>
    axis === extents.length
      ? body(points)
      : loop(extents[axis]!, tile[axis]!, (run) =>
          from(
            axis + 1,
            points.flatMap((point) => run.map((index) => [...point, index])),
          ),
        );
  return from(0, [[]]);
}
