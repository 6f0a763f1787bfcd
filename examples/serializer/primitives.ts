/** The JSON of strings, numbers and dates. Every residual writer shares the plain functions here. */
import { $, bracket, hoist, lift, type Code } from "staged-js";

/** Beyond this length, a regular expression is faster than a loop. */
const SHORT = 24;

// eslint-disable-next-line no-control-regex -- JSON escapes these, and surrogates that stand alone
const SPECIAL = /["\\\0-\x1f\ud800-\udfff]/;

function isPlain(text: string): boolean {
  if (text.length > SHORT) return !SPECIAL.test(text);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code === 0x22 || code === 0x5c || code >= 0xd800) return false;
  }
  return true;
}

/** A string's JSON without the quotes, which join the known text around it. */
export function stringBody(text: string): string {
  if (typeof text !== "string") throw new TypeError(`Expected a string, but found ${typeof text}`);
  return isPlain(text) ? text : JSON.stringify(text).slice(1, -1);
}

export function numberText(value: number): string {
  if (Number.isFinite(value)) return "" + value;
  if (typeof value !== "number")
    throw new TypeError(`Expected a number, but found ${typeof value}`);
  return "null";
}

/** One flat string, in which each letter of the pattern is a digit of the field of that name. */
function format(pattern: string, fields: Record<string, Code<number>>): Code<string> {
  const codes = [...pattern].map((character, index) => {
    const field = fields[character];
    if (!field) return lift(character.charCodeAt(0));
    const unit = 10 ** (pattern.lastIndexOf(character) - index);
    return bracket(48 + ((($(field) / unit) | 0) % 10));
  });
  return bracket(String.fromCharCode(...$(codes)));
}

/** Several times as fast as `toJSON`, which is left the invalid dates and the six-digit years. */
export const dateText = hoist(
  bracket((date: Date): string => {
    const year = date.getUTCFullYear();
    if (!(year >= 0 && year <= 9999)) return JSON.stringify(date);
    const month = date.getUTCMonth() + 1;
    const day = date.getUTCDate();
    const hours = date.getUTCHours();
    const minutes = date.getUTCMinutes();
    const seconds = date.getUTCSeconds();
    const milliseconds = date.getUTCMilliseconds();
    return $(
      format('"YYYY-MM-DDThh:mm:ss.fffZ"', {
        Y: bracket(year),
        M: bracket(month),
        D: bracket(day),
        h: bracket(hours),
        m: bracket(minutes),
        s: bracket(seconds),
        f: bracket(milliseconds),
      }),
    );
  }),
);
