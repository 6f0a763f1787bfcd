/** Hu, Takeichi and Iwasaki's matcher for several kinds of bracket, over the bytes of a text. */
import { $, bracket, run, type Code } from "staged-js";
import { chunkedScan, from } from "./index.ts";

/** What a piece of text does to the stack: it pops, and then it pushes the closing brackets that it awaits. */
export interface Effect {
  pops: number;
  readonly pushes: number[];
}

/** For each byte: the one that closes it, -1 if it closes another, or 0. */
export const CLOSERS = new Int8Array(256);
for (const [open, close] of ["()", "[]", "{}"].map((pair) => Buffer.from(pair)))
  [CLOSERS[open!], CLOSERS[close!]] = [close!, -1];

export function advance(effect: Effect, byte: number): Effect {
  const closer = CLOSERS[byte]!;
  if (closer > 0) effect.pushes.push(closer);
  else if (closer < 0 && effect.pushes.pop() === undefined) effect.pops++;
  return effect;
}

/**
 * The later text pops what the earlier text pushed. The paper's formula on triples has its operands
 * the other way round, against its own definition of the operator, and would refuse "()".
 */
export function followedBy(earlier: Effect, later: Effect): Effect {
  const popped = Math.min(later.pops, earlier.pushes.length);
  const kept = earlier.pushes.slice(0, earlier.pushes.length - popped);
  return { pops: earlier.pops + later.pops - popped, pushes: kept.concat(later.pushes) };
}

export const fits = ({ pushes }: Effect, byte: number): boolean =>
  CLOSERS[byte]! >= 0 || pushes[pushes.length - 1] === byte;

export const matcher = () =>
  chunkedScan({
    items: (chunk: Code<{ text: Uint8Array }>) => from(bracket($(chunk).text)),
    accumulator: {
      unit: bracket<Effect>({ pops: 0, pushes: [] }),
      combine: (a, b) => bracket(followedBy($(a), $(b))),
    },
    step: (effect, byte) => bracket(advance($(effect), $(byte))),
    visit: (effect, byte) => bracket(fits($(effect), $(byte))),
    result: { unit: bracket(true), combine: (a, b) => bracket($(a) && $(b)) },
  });

export const isMatched = ([allFit, { pushes }]: [boolean, Effect]): boolean =>
  allFit && !pushes.length;

export default run(matcher());
