/** Turns the generator's source map into a template's `origins`, as its text is cut into pieces. */
import type { GeneratorResult } from "@babel/generator";

interface Position {
  readonly line: number;
  readonly column: number;
}

type Printed = GeneratorResult & {
  readonly rawMappings?: readonly { generated: Position; original?: Position }[];
};

export class OriginWriter {
  readonly pieces: number[][] = [[]];
  /** The source position at each offset of the printed code where it changes. */
  readonly #positions = new Map<number, Position>();
  #offset = 0;
  #current: Position | undefined;
  #written: Position | undefined;
  #count = 0;

  constructor({ code, rawMappings = [] }: Printed) {
    const lineStarts = [0, ...[...code.matchAll(/\n/g)].map(({ index }) => index + 1)];
    for (const { generated, original } of rawMappings) {
      if (original?.line)
        this.#positions.set(lineStarts[generated.line - 1]! + generated.column, original);
    }
  }

  /** Takes the tokens at an offset of the printed code, and the position of what follows them. */
  addTokens(tokens: string, start: number): void {
    for (; this.#offset <= start + tokens.length; this.#offset++) {
      this.#current = this.#positions.get(this.#offset) ?? this.#current;
      const character = tokens[this.#offset - start];
      if (this.#offset < start || /\s/.test(character ?? "")) continue;
      if (this.#current && this.#current !== this.#written)
        this.pieces.at(-1)!.push(this.#count, this.#current.line, this.#current.column);
      this.#written = this.#current;
      if (character) this.#count++;
    }
  }

  addLiteral(text: string): void {
    this.#count += text.replace(/\s/g, "").length;
  }

  startPiece(): void {
    this.pieces.push([]);
    this.#count = 0;
    this.#written = undefined;
  }
}
