/**
 * The code that computes a term at several points at once. The points share a reduction's loop,
 * each with a scalar accumulator, so that their additions do not wait for one another.
 */
import { $, bracket, type Code, type Statements } from "staged-js";
import { bindAll, chain, type Use } from "./bind.ts";
import { entryOf, mergeAxes, nest, offsetOf, type Point } from "./loops.ts";
import {
  accessesOf,
  sizeOf,
  type Apply,
  type Load,
  type Reduce,
  type Shape,
  type Term,
} from "./shaped.ts";

/** Passes on a variable with the term's value for each point. The points share their variables. */
export function evaluate(
  term: Term,
  points: readonly Point[],
  use: Use<Code<number>[]>,
): Statements {
  switch (term.kind) {
    case "load":
      return evaluateLoad(term, points, use);
    case "apply":
      return evaluateApplication(term, points, use);
    case "reduce":
      return evaluateReduction(term, points, use);
  }
}

/** Points that differ only along a broadcast axis share a load. V8 would repeat it. */
function evaluateLoad(load: Load, points: readonly Point[], use: Use<Code<number>[]>): Statements {
  const offsets = points.map((point) => offsetOf(load, point));
  const distinct = [...new Set(offsets)];
  const entries = distinct.map((offset) => entryOf(load, points[offsets.indexOf(offset)]!));
  return bindAll(entries, (variables) =>
    use(offsets.map((offset) => variables[distinct.indexOf(offset)]!)),
  );
}

/** Each variable nests the generator's calls deeper, so a wider stencil reads its entries in place. */
const MAX_BOUND_LOADS = 64;

function evaluateApplication(
  { operands, apply }: Apply,
  points: readonly Point[],
  use: Use<Code<number>[]>,
): Statements {
  const finish: Use<Code<number>[][]> = (columns) =>
    bindAll(
      points.map((_, index) => apply(...columns.map((values) => values[index]!))),
      use,
    );
  if (operands.length > MAX_BOUND_LOADS && operands.every((operand) => operand.kind === "load"))
    return finish(operands.map((load) => points.map((point) => entryOf(load, point))));
  return chain(operands, (operand, next) => evaluate(operand, points, next), finish);
}

/** The most entries that one iteration of a reduction takes in, over all its accumulators. */
const ENTRIES_PER_ITERATION = 4;
/** A reduction this short has no loop. */
const TINY = 4;

/** Unrolls only an innermost loop, which keeps the entries in order and the code small. */
function tileForReduction(extents: Shape, accumulators: number, hasInnerReduction: boolean): Shape {
  if (hasInnerReduction) return extents.map(() => 1);
  if (extents.every((extent) => extent > 0) && sizeOf(extents) <= TINY) return extents;
  const innermost = extents.findLastIndex((extent) => extent > 1);
  const width = Math.ceil(ENTRIES_PER_ITERATION / accumulators);
  return extents.map((_, axis) => (axis === innermost ? width : 1));
}

function evaluateReduction(
  term: Reduce,
  points: readonly Point[],
  use: Use<Code<number>[]>,
): Statements {
  const rank = points[0]!.length;
  const accesses = accessesOf(term.operand, []);
  const extents = mergeAxes(
    term.extents,
    accesses.map(({ load }) => load.strides.slice(rank)),
  );
  const hasInnerReduction = accesses.some((access) => access.extents.length > 0);
  const tile = tileForReduction(extents, points.length, hasInnerReduction);

  const accumulate = (totals: Code<number>[], inner: Point): Statements =>
    evaluate(
      term.operand,
      points.map((point) => [...point, ...inner]),
      (entries) =>
        totals.map((total, index) =>
          bracket(($.ref(total).value = $(term.combine(total, entries[index]!)))),
        ),
    );
  return bindAll(
    points.map(() => term.initial),
    (totals) => [
      nest(extents, tile, (steps) => steps.map((inner) => accumulate(totals, inner))),
      use(totals),
    ],
  );
}
