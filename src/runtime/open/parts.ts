/** Code that is neither an expression nor statements, and that only its own macro can splice. */
import { StagingError } from "../errors.ts";

/** As with fragments, JSON cannot forge the symbol, and a second copy of the runtime finds it. */
const CONTENT = Symbol.for("staged-js.part.1");

type Macro = "declare" | "members";

export class Part<T> {
  declare readonly [CONTENT]: { readonly macro: Macro; readonly content: T };

  constructor(macro: Macro, content: T) {
    this[CONTENT] = { macro, content };
  }
}

export function contentOf<T>(part: unknown, macro: Macro, place: string): T {
  const held = (part as Partial<Part<T>> | undefined)?.[CONTENT];
  if (held?.macro === macro) return held.content;
  throw new StagingError("not-code", `escape.${macro} takes what bracket.${macro} gives`, place);
}
