/** How `unsafeParse` says what is wrong with a text. */
import { getLineInfo } from "acorn";

/** What other errors call the text, where they would give a bracket's `file:line:column`. */
export const PLACE = "unsafeParse(…)";

/** What `unsafeParse` throws for text that it does not take. */
export interface ParseError extends SyntaxError {
  /** The message without the position. */
  readonly reason: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  /** The same position as an index into the text. */
  readonly offset: number;
}

export function parseError(reason: string, text: string, offset: number): ParseError {
  const { line, column } = getLineInfo(text, offset);
  const error = new SyntaxError(`${reason} (line ${line}, column ${column + 1})`);
  return Object.assign(error, { reason, line, column: column + 1, offset });
}
