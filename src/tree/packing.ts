/** Whole numbers, strings and primitives, packed into a string that needs few escapes in source. */
import type { Primitive } from "./nodes.ts";

// A number is any count of digits from `]` to `~`, and then one from `#` to `[`.
const FIRST_FINAL = 35;
const FINALS = 57;
const FIRST_LEADING = 93;
const LEADINGS = 34;

const CONSTANTS = [undefined, null, false, true, -0];
const [STRING, NUMBER, BIGINT, SMALL_INTEGER] = [5, 6, 7, 8];

export class Writer {
  text = "";
  readonly #strings = new Map<string, number>();

  number(value: number): void {
    let digits = String.fromCharCode(FIRST_FINAL + (value % FINALS));
    for (let rest = Math.floor(value / FINALS); rest; rest = Math.floor(rest / LEADINGS))
      digits = String.fromCharCode(FIRST_LEADING + (rest % LEADINGS)) + digits;
    this.text += digits;
  }

  /** Small magnitudes stay short, whatever their sign. */
  signed(value: number): void {
    this.number(value < 0 ? -2 * value - 1 : 2 * value);
  }

  /** A string is spelled once, and then known by its number. */
  string(value: string): void {
    const known = this.#strings.get(value);
    if (known !== undefined) return this.number(2 * known + 1);
    this.#strings.set(value, this.#strings.size);
    this.number(2 * value.length);
    this.text += value;
  }

  literal(value: Primitive): void {
    const constant = CONSTANTS.findIndex((other) => Object.is(other, value));
    if (constant >= 0) return this.number(constant);
    if (typeof value === "number" && value === value >>> 0)
      return this.number(SMALL_INTEGER + value);
    this.number(typeof value === "string" ? STRING : typeof value === "number" ? NUMBER : BIGINT);
    this.string(String(value));
  }

  list<T>(items: readonly T[], write: (item: T) => void): void {
    this.number(items.length);
    for (const item of items) write(item);
  }
}

export class Reader {
  readonly #text: string;
  readonly #strings: string[] = [];
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  number(): number {
    let leading = 0;
    let code: number;
    while ((code = this.#text.charCodeAt(this.#at++)) >= FIRST_LEADING)
      leading = leading * LEADINGS + code - FIRST_LEADING;
    return leading * FINALS + code - FIRST_FINAL;
  }

  signed(): number {
    const value = this.number();
    return value % 2 ? -(value + 1) / 2 : value / 2;
  }

  string(): string {
    const code = this.number();
    if (code % 2) return this.#strings[code >> 1]!;
    const value = this.#text.slice(this.#at, (this.#at += code / 2));
    this.#strings.push(value);
    return value;
  }

  literal(): Primitive {
    const code = this.number();
    if (code < STRING) return CONSTANTS[code];
    if (code >= SMALL_INTEGER) return code - SMALL_INTEGER;
    const text = this.string();
    return code === STRING ? text : code === NUMBER ? Number(text) : BigInt(text);
  }

  list<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let count = this.number(); count > 0; count--) items.push(read());
    return items;
  }
}
