import { use } from "../floating/float.ts";
import type { Code, Expression, Spliced } from "../types.ts";
import { asCode, define, movable } from "./parts.ts";

export interface HoistOptions {
  /** What the residual code calls the value, and so what profiles and stack traces call a function. */
  readonly name?: string;
}

/**
 * Evaluates the code once, as far out as its variables allow, however often it is spliced.
 * The caller vouches that evaluating it there is safe.
 */
export function hoist<T>(code: Code<T>): Code<T>;
export function hoist<T>(code: Code<T>, options: HoistOptions): Code<T>;
export function hoist<const E extends Expression>(
  codes: E,
  options: HoistOptions,
): Code<Spliced<E>>;
// Last, and with one parameter, for `codes.map(hoist)`.
export function hoist<const E extends Expression>(codes: E): Code<Spliced<E>>;
export function hoist(code: Expression, options?: HoistOptions): Code {
  const fragment = movable(code);
  return asCode(use(define("hoisted", options?.name, fragment), fragment.traits));
}
