/** Primitives as source text. Nothing here names a global, so nothing can be captured. */
import { Context, Precedence } from "./format.ts";

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** Written plainly, these set a prototype or define a constructor rather than a property. */
const SPECIAL_KEY = /^(__proto__|constructor|prototype)$/;

/** The literal for a value, or `undefined` if it has none and must be passed by reference. */
export function literal(value: unknown): string | undefined {
  if (typeof value === "string")
    return IDENTIFIER.test(value) ? `"${value}"` : JSON.stringify(value);
  if (typeof value === "number") {
    if (isFinite(value)) return Object.is(value, -0) ? "-0" : `${value}`;
    return `(${Math.sign(value) || 0}/0)`;
  }
  if (typeof value === "bigint") return `${value}n`;
  if (value === undefined) return "void 0";
  if (value === null || typeof value === "boolean") return `${value}`;
}

export const literalPrecedence = (value: unknown, text: string): number =>
  value === undefined || text[0] === "-"
    ? Precedence.UNARY
    : typeof value === "number"
      ? Precedence.CHAIN
      : Precedence.PRIMARY;

/**
 * A string as a key or member that needs no brackets, if it can be one. V8 builds an object with
 * computed keys one property at a time, and one with plain keys from a boilerplate.
 */
export function plainKey(key: string, context: Context.Type): string | undefined {
  if (context & Context.KEY)
    return SPECIAL_KEY.test(key) ? undefined : IDENTIFIER.test(key) ? key : literal(key);
  return IDENTIFIER.test(key) ? "." + key : undefined;
}
