/**
 * Where assembled text came from. Each template's text gets a mark at every known position; the
 * marks travel through assembly like any other text, and are taken out at the end.
 */
import type { Template } from "../model.ts";
import { layoutsOf } from "../show.ts";

/** Lines count from 1, and columns from 0. */
export interface Origin {
  readonly line: number;
  readonly column: number;
  readonly file: string;
  readonly sourceLine: number;
  readonly sourceColumn: number;
}

export interface Traced {
  readonly code: string;
  readonly origins: Origin[];
}

// No data can hold a mark: literals have their lone surrogates escaped, and no file can contain one.
export const mark = (file: string, line: number, column: number): string =>
  `\uDC00\uDC00${file.replace(/[^\w./]/g, (c) => `%${c.charCodeAt(0)};`)}:${line}:${column}\uDC00`;
const MARK_OR_LINE = /\uDC00\uDC00([\w./%;]*):(\d+):(\d+)\uDC00|\r\n?|[\n\u2028\u2029]/g;

function markPiece(
  text: string,
  positions: readonly number[],
  file: string,
  isLayout: boolean,
): string {
  let count = 0;
  let next = 0;
  // The end counts as a character, since a name may follow it.
  return text.replace(isLayout ? /~.|\S|$/gs : /\S|$/g, (character, at: number) => {
    if (/\s$/.test(character)) return character;
    const isDue = positions[next]! <= count++;
    // `show` finds the braces that it indents by the line breaks beside them.
    if (!isDue || character === "}" || (!character && /[\n{]\s*$/.test(text.slice(0, at))))
      return character;
    while (positions[next]! < count) next += 3;
    return mark(file, positions[next - 2]!, positions[next - 1]!) + character;
  });
}

/** A template compiled without `sourceMaps` has only the place of its bracket. */
export function markedTexts(template: Template, isLayout: boolean): readonly string[] {
  const { data } = template;
  const pieces = isLayout ? layoutsOf(template) : template.textsAroundNames;
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/s.exec(data.place) ?? [];
  if (!file) return pieces;
  return pieces.map((text, index) =>
    markPiece(text, data.origins?.[index] ?? [0, Number(line), Number(column) - 1], file, isLayout),
  );
}

export function takeMarks(text: string): Traced {
  const origins: Origin[] = [];
  let line = 1;
  /** Where the line would start if it had no marks so far. */
  let start = 0;
  const code = text.replace(
    MARK_OR_LINE,
    (match, encoded: string | undefined, sourceLine: string, sourceColumn: string, at: number) => {
      if (encoded === undefined) {
        line++;
        start = at + match.length;
        return match;
      }
      const file = encoded.replace(/%(\d+);/g, (_, unit: string) =>
        String.fromCharCode(Number(unit)),
      );
      origins.push({
        line,
        column: at - start,
        file,
        sourceLine: Number(sourceLine),
        sourceColumn: Number(sourceColumn),
      });
      start += match.length;
      return "";
    },
  );
  return { code, origins };
}
