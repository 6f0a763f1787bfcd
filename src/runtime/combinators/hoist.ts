import { use } from "../floating/float.ts";
import type { Code, Expression, Spliced } from "../types.ts";
import { asCode, movable } from "./parts.ts";

/**
 * Evaluates the code once, as far out as its variables allow, however often it is spliced.
 * The caller vouches that evaluating it there is safe.
 */
export function hoist<T>(code: Code<T>): Code<T>;
export function hoist<const E extends Expression>(codes: E): Code<Spliced<E>>;
export function hoist(code: Expression): Code {
  const fragment = movable(code);
  return asCode(use({ hint: "hoisted", code: fragment }, fragment.traits));
}
