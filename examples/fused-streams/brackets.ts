/** Hu, Takeichi and Iwasaki's matcher for several kinds of bracket, as a chunked scan. */
import { $, bracket, type Code } from "staged-js";
import { chunkedScan, fold, from, type ChunkedScan } from "./index.ts";

/** The closing brackets that are awaited, innermost first. Stacks share their tails. */
interface Awaited {
  readonly closer: string;
  readonly below: Awaited | undefined;
}

/** What a piece of text does to the stack: it pops, and then it pushes. */
export interface Effect {
  readonly pops: number;
  readonly top: Awaited | undefined;
}

export const NO_EFFECT: Effect = { pops: 0, top: undefined };

const POP: Effect = { pops: 1, top: undefined };
const pushing = (closer: string): Effect => ({ pops: 0, top: { closer, below: undefined } });
const [ROUND, SQUARE, CURLY] = [pushing(")"), pushing("]"), pushing("}")];

export function effectOf(character: string): Effect {
  if (character === "(") return ROUND;
  if (character === "[") return SQUARE;
  if (character === "{") return CURLY;
  return character === ")" || character === "]" || character === "}" ? POP : NO_EFFECT;
}

/**
 * The later text pops what the earlier text pushed. The paper's formula on triples has its operands
 * the other way round, against its own definition of the operator, and would refuse "()".
 */
export function followedBy(earlier: Effect, later: Effect): Effect {
  if (later === NO_EFFECT) return earlier;
  let { top } = earlier;
  let { pops } = later;
  for (; pops > 0 && top; pops--) top = top.below;
  const pushed: string[] = [];
  for (let entry = later.top; entry; entry = entry.below) pushed.push(entry.closer);
  while (pushed.length > 0) top = { closer: pushed.pop()!, below: top };
  return { pops: earlier.pops + pops, top };
}

export const fits = (character: string, before: Effect): boolean =>
  effectOf(character) !== POP || before.top?.closer === character;

export type Matcher = ChunkedScan<string, Effect, boolean>;

export const matcher = (): Code<Matcher> =>
  chunkedScan(
    { unit: bracket(NO_EFFECT), combine: (a, b) => bracket(followedBy($(a), $(b))) },
    (text: Code<string>) => from(text).map((character) => bracket(effectOf($(character)))),
    ({ before }, text) =>
      from(text)
        .zip(before, (character, stack) => bracket(fits($(character), $(stack))))
        .into(fold(bracket(true), (all, fit) => bracket($(all) && $(fit)))),
  );

export function isMatched({ total, offsets, finish }: Matcher, chunks: readonly string[]): boolean {
  const stacks = offsets(chunks.map(total));
  return !stacks.at(-1)!.top && chunks.every((chunk, index) => finish(chunk, stacks[index]!));
}
