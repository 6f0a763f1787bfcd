/** Collects a template's `text`, and on request its `origins`; see `TemplateData`. */

/** After the operator, the character that would run together with it, as in `a - -b`. */
const CLASHES: Record<string, string | undefined> = { "+": "+", "-": "-", "/": "/", "<": "!" };

const NEEDS_ESCAPE = /[~ \n]/;

export type Origin = readonly [line: number, column: number];

export class TextWriter {
  readonly text: (string | number)[] = [""];
  readonly origins: number[][] = [[]];
  /** Where the text that is written next comes from. */
  origin: Origin | undefined;
  #noted: Origin | undefined;
  /** The characters since the last reference, white space aside. */
  #count = 0;
  #clash: string | undefined;

  /** Takes text in which spaces and newlines are layout, and `~` keeps the next character. */
  write(text: string): void {
    if (this.#clash && text[0] === this.#clash) this.#keepSpace();
    this.#clash = undefined;
    if (this.origin && text.trim()) {
      this.#noteOrigin();
      this.#count += text.replace(/~(.)/gs, "$1").replace(/\s/g, "").length;
    }
    this.text[this.text.length - 1] += text;
  }

  verbatim(text: string): void {
    this.write(NEEDS_ESCAPE.test(text) ? text.replace(/[~ \n]/g, "~$&") : text);
  }

  operator(operator: string): void {
    this.write(operator.startsWith("in") ? `~ ${operator}~ ` : ` ${operator} `);
    this.#clash = CLASHES[operator];
  }

  /** Writes slot `n` or name `~n`. Anything may fill a slot, so it is taken to clash. */
  refer(reference: number): void {
    if (this.#clash && reference >= 0) this.#keepSpace();
    this.#noteOrigin();
    this.text.push(reference, "");
    this.origins.push([]);
    this.#count = 0;
    this.#clash = this.#noted = undefined;
  }

  #keepSpace(): void {
    this.text.push(`${(this.text.pop() as string).slice(0, -1)}~ `);
  }

  #noteOrigin(): void {
    if (this.origin && this.origin !== this.#noted)
      this.origins.at(-1)!.push(this.#count, ...this.origin);
    this.#noted = this.origin;
  }
}
