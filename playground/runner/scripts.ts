/** Runs a compiled program, and knows where in the source each part of it, and of its residual code, came from. */
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { parse, tokTypes, type Token } from "acorn";
import { debugging } from "../../src/runtime/evaluate.ts";
import { markedTexts, takeMarks } from "../../src/runtime/origins/marks.ts";
import { HEADER_LINES } from "../../src/runtime/origins/source-map.ts";
import { FILE, type Position, type Program } from "../protocol.ts";

type Exports = Record<string, unknown>;
type Body = (require: unknown, exports: Exports) => Promise<void>;

/** From a line of a script, which counts from 1, and a column, which counts from 0. */
type Locate = (line: number, column: number) => Position | undefined;

const FRAME = /\bplayground-(\d+)\.js:(\d+):(\d+)/g;

function throwsIn(text: string): Token[] {
  if (!text.includes("throw")) return [];
  const onToken: Token[] = [];
  parse(text, {
    ecmaVersion: "latest",
    allowReturnOutsideFunction: true,
    locations: true,
    onToken,
  });
  return onToken.filter(({ type }) => type === tokTypes._throw);
}

export class Scripts {
  readonly #locators: Locate[] = [];
  readonly #throws: (Position | undefined)[] = [];
  #lastThrow: { readonly value: unknown; readonly at: Position | undefined } | undefined;

  constructor() {
    const set = (_: object, index: string, value: unknown): boolean =>
      Boolean((this.#lastThrow = { value, at: this.#throws[Number(index)] }));
    Object.defineProperty(globalThis, "$thrown", { value: new Proxy({}, { set }) });
    debugging.textsOf = (template) => markedTexts(template, false);
    debugging.finish = (marked) => {
      const { code, origins } = takeMarks(marked);
      return this.#add(code, HEADER_LINES, (line, column) => {
        const found = origins.findLast((at) => (at.line - line || at.column - column) <= 0);
        if (found?.file !== FILE) return undefined;
        return { line: found.sourceLine, column: found.sourceColumn + 1 };
      });
    };
  }

  /** Names a script for stack traces. Only an error has one, so `throw x` becomes `throw $thrown[0]=x`. */
  #add(text: string, header: number, locate: Locate): string {
    const notes = throwsIn(text).map(({ end, loc }) => {
      const index = this.#throws.push(locate(loc!.start.line, loc!.start.column)) - 1;
      return { end, ...loc!.end, note: ` $thrown[${index}]=` };
    });
    const number = this.#locators.push((line, column) => {
      for (const at of notes)
        if (at.line === line - header && at.column < column)
          column = Math.max(at.column, column - at.note.length);
      return locate(line - header, column);
    });
    for (const { end, note } of notes.toReversed())
      text = text.slice(0, end) + note + text.slice(end);
    return `${text}\n//# sourceURL=playground-${number - 1}.js`;
  }

  async execute({ script, sourceMap }: Program, require: unknown): Promise<Exports> {
    const map = new TraceMap(sourceMap);
    const text = this.#add(
      `(async function (require, exports) {\n${script}\n})`,
      0,
      (line, column) => {
        const found = line > 1 ? originalPositionFor(map, { line: line - 1, column }) : undefined;
        return found?.line ? { line: found.line, column: found.column + 1 } : undefined;
      },
    );
    const exports: Exports = {};
    await ((0, eval)(text) as Body)(require, exports);
    return exports;
  }

  /** Those in the source, the innermost first. */
  framesOf({ stack = "" }: Error): Position[] {
    return [...String(stack).matchAll(FRAME)].flatMap(
      ([, script, line, column]) =>
        this.#locators[Number(script)]?.(Number(line), Number(column) - 1) ?? [],
    );
  }

  /** The `throw` statement, if that value is the last that one has thrown. */
  throwOf(value: unknown): Position | undefined {
    return Object.is(this.#lastThrow?.value, value) ? this.#lastThrow?.at : undefined;
  }
}
