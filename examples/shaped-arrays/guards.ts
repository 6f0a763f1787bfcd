/** What shapes cannot show, and so is checked once on each call: lengths, and shared memory. */
import { $, bracket, hoist, letIn, type Code, type Statements } from "staged-js";
import { chain, type Use } from "./bind.ts";
import {
  accessesOf,
  areEqual,
  mapLoads,
  sizeOf,
  spanOf,
  type Access,
  type NumberArray,
  type Shaped,
  type View,
} from "./shaped.ts";

// These helpers are quoted, so that build-time output needs nothing from the library.

const reject = hoist(
  bracket((data: NumberArray, length: number): never => {
    throw ArrayBuffer.isView(data)
      ? new RangeError(`The view needs ${length} elements, but its array has ${data.length}`)
      : new TypeError("The data of a view must be a typed array");
  }),
);

/** Gives `source`, or a copy of it if writing the target's span could change the source's span. */
const separate = hoist(
  bracket(
    (
      source: NumberArray,
      start: number,
      end: number,
      target: NumberArray,
      targetStart: number,
      targetEnd: number,
      isInStep: boolean,
    ): NumberArray => {
      const size = source.BYTES_PER_ELEMENT;
      const targetSize = target.BYTES_PER_ELEMENT;
      const shift = source.byteOffset - target.byteOffset;
      if (isInStep && shift === 0 && size === targetSize) return source;
      if (shift + end * size <= targetStart * targetSize) return source;
      if (shift + start * size >= targetEnd * targetSize) return source;
      // The `slice` of a Node Buffer would not copy.
      return Uint8Array.prototype.slice.call(source, 0, end);
    },
  ),
);

function spanOfAll(accesses: readonly Access[]): { start: number; end: number } {
  const spans = accesses
    .filter(({ extents }) => sizeOf(extents) > 0)
    .map(({ load, extents }) => spanOf(load, extents));
  const end = Math.max(0, ...spans.map((span) => span.end));
  return { start: Math.min(end, ...spans.map((span) => span.start)), end };
}

/** Gives each typed array that the shaped array reads a variable, and passes on the array over those. */
function rebind<A extends Shaped>(
  array: A,
  guard: (data: Code<NumberArray>, accesses: Access[], use: Use<Code<NumberArray>>) => Statements,
  use: Use<A>,
): Statements {
  const accesses = accessesOf(array.term, array.shape);
  const sources = [...new Set(accesses.map(({ load }) => load.data))];
  return chain<Code<NumberArray>, Code<NumberArray>>(
    sources,
    (data, next) =>
      guard(
        data,
        accesses.filter(({ load }) => load.data === data),
        next,
      ),
    (variables) => {
      const term = mapLoads(array.term, (load) => ({
        ...load,
        data: variables[sources.indexOf(load.data)]!,
      }));
      return use({ ...array, term });
    },
  );
}

/** Past the end of a typed array, reads would give `undefined` and writes would be lost. */
export const checkLengths = <A extends Shaped>(array: A, use: Use<A>): Statements =>
  rebind(
    array,
    (code, accesses, next) => {
      const { end } = spanOfAll(accesses);
      return bracket.block(() => {
        const data = $(code);
        if (!(ArrayBuffer.isView(data) && data.length >= end)) $(reject)(data, end);
        $(next(bracket(data)));
      });
    },
    use,
  );

/** Copies the sources that the target would overwrite before they are read. */
export function separateFrom(target: View, source: Shaped, use: Use<Shaped>): Statements {
  const { data: written, offset, strides } = target.term;
  const { start: first, end: last } = spanOf(target.term, target.shape);
  return rebind(
    source,
    (data, accesses, next) => {
      const { start, end } = spanOfAll(accesses);
      // An entry that is read only to compute its own replacement is safe in place.
      const isInStep = accesses.every(
        ({ load }) => load.offset === offset && areEqual(load.strides, strides),
      );
      return letIn(
        bracket(
          $(data).buffer === $(written).buffer
            ? $(separate)($(data), start, end, $(written), first, last, isInStep)
            : $(data),
        ),
        next,
      );
    },
    use,
  );
}
