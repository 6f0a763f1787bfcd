/** Cuts a template at its tags. */
import { templateError } from "./errors.ts";

export interface Piece {
  readonly kind: "text" | "statements" | "escaped" | "raw";
  readonly content: string;
  /** Where the content begins in the template. */
  readonly offset: number;
}

const TAG = /<%([=~]?)(.*?)(%>|$)/gs;

export function scan(source: string): Piece[] {
  const pieces: Piece[] = [];
  let offset = 0;

  function addText(end: number): void {
    if (end > offset) pieces.push({ kind: "text", content: source.slice(offset, end), offset });
  }

  for (const { 0: tag, 1: sign = "", 2: content = "", 3: closing, index } of source.matchAll(TAG)) {
    if (!closing) throw templateError("Unclosed tag", source, index);
    addText(index);
    const kind = sign === "=" ? "escaped" : sign === "~" ? "raw" : "statements";
    pieces.push({ kind, content, offset: index + "<%".length + sign.length });
    offset = index + tag.length;
  }
  addText(source.length);
  return pieces;
}
