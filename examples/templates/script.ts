/**
 * Writes a template as one list of statements, since a loop may open in one tag and close in another.
 *
 *     <% if (a) { %>Hi <%= b %><% } %>   →   if (a) { out += "Hi "; out += escape((b)); }
 */
import type { Piece } from "./scan.ts";

/** What the statements call the output so far, and the function that escapes. */
export interface Names {
  readonly out: string;
  readonly escape: string;
}

export interface Script {
  readonly text: string;
  /** The offset into the template of an offset into the text. */
  toTemplate(offset: number): number;
}

/** A line break follows the tag's code, in case that ends in a `//` comment. */
function framing({ kind }: Piece, { out, escape }: Names): [before: string, after: string] {
  if (kind === "statements") return ["", "\n"];
  return kind === "escaped" ? [`${out} += ${escape}((`, "\n));"] : [`${out} += (`, "\n);"];
}

export function writeScript(pieces: readonly Piece[], names: Names): Script {
  const tags: [start: number, piece: Piece][] = [];
  // With this, even a template of one tag reads as statements.
  let text = ";";
  for (const piece of pieces) {
    if (piece.kind === "text") text += `${names.out} += ${JSON.stringify(piece.content)};`;
    else {
      const [before, after] = framing(piece, names);
      tags.push([text.length + before.length, piece]);
      text += before + piece.content + after;
    }
  }

  /** What lies between the tags counts as the end of the one before. */
  function toTemplate(offset: number): number {
    const [start, piece] = tags.findLast(([start]) => start <= offset)!;
    return piece.offset + Math.min(offset - start, piece.content.length);
  }

  return { text, toTemplate };
}
