/**
 * A program runs fastest with code of its own, in which its persisted objects are constants. But a text
 * that keeps coming, as a router's does for each route, is not worth compiling each time.
 */
export type Program = (...values: unknown[]) => unknown;

interface Seen {
  readonly source: string;
  count: number;
  program?: Program;
}

/** So many programs of one text get code of their own. The rest share theirs. */
const UNSHARED = 8;
/** Texts are found by their length, since hashing one takes a third as long as assembling it. */
const MAX_OF_ONE_LENGTH = 16;
/** In characters. All texts are forgotten once they have this many. */
const MAX_REMEMBERED = 2e6;

const byLength = new Map<number, Seen[]>();
let remembered = 0;
/** A sandbox that replaces `Function` must get its say, so nothing from the old one is used. */
let compiler: unknown;
let uniqueTexts = 0;

export function compileRepeatable(source: string, compile: (text: string) => Program): Program {
  if (remembered > MAX_REMEMBERED || compiler !== Function) {
    byLength.clear();
    remembered = 0;
    compiler = Function;
  }
  const { length } = source;
  const alike = byLength.get(length) ?? [];
  const seen = alike.find((other) => other.source === source);
  if (!seen) {
    byLength.set(length, [{ source, count: 1 }, ...alike.slice(0, MAX_OF_ONE_LENGTH - 1)]);
    remembered += length;
  }
  // V8 would itself share the code of equal texts.
  if (!seen || ++seen.count <= UNSHARED) return compile(`${source}/*${uniqueTexts++}*/`);
  // A tagged template must have other strings in each program, which is left to the engine.
  return (
    seen.program ?? (source.includes("`") ? compile(source) : (seen.program = compile(source)))
  );
}
