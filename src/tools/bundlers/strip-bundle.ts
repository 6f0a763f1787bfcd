/** What all bundlers share of stripping: whether a bundle can do without its marks, and which it keeps. */
import { isBuiltin } from "node:module";
import type MagicString from "magic-string";
import { load } from "../../host/load.ts";
import { PACKAGE } from "../../host/package.ts";
import type { Edit } from "../../plugin/strip/edits.ts";
import { MARK_NAMES, NOTHING_UNFOLDED } from "../../tree/fingerprint.ts";
import { ASK } from "../../tree/marked.ts";
import { loadCompiler } from "../load-compiler.ts";

/** In the marks of the specializer's own built-ins. No minifier changes a string. */
const IN_SPECIALIZER = `${PACKAGE}/src/specialize/hosted/`;

/** Such as `node:fs` or `cloudflare:workers`. The other schemes lead to code like any other. */
const isOfHost = (specifier: string): boolean =>
  isBuiltin(specifier) || /^(?!https?:|file:|data:|npm:|jsr:)[a-z]{2,}:/.test(specifier);

/**
 * The names of the marks that a bundle needs, or `undefined` if it may need any. A module that stays
 * outside could bring a specializer, or links of its own.
 */
export function neededMarks(
  texts: readonly string[],
  findExternals: () => readonly string[],
): ReadonlySet<string> | undefined {
  const holds = (words: string): boolean => texts.some((text) => text.includes(words));
  if (!holds(ASK) || holds(IN_SPECIALIZER)) return undefined;
  const names = new Set(texts.flatMap((text) => text.match(MARK_NAMES) ?? []));
  // A bundle that specializes nothing has its marks for others, as a library has.
  const specializes = names.size > 0 || holds(NOTHING_UNFOLDED);
  return specializes && findExternals().every(isOfHost) ? names : undefined;
}

export function editsFor(code: string, names: ReadonlySet<string>): Edit[] {
  try {
    return code.includes(ASK) ? loadCompiler().stripMarks(code, names) : [];
  } catch (error) {
    // The bundler may know newer syntax than Babel does, or nest deeper. The chunk then keeps its marks.
    if (error instanceof SyntaxError || error instanceof RangeError) return [];
    throw error;
  }
}

export function applyEdits(code: string, edits: readonly Edit[]): MagicString {
  const text = new (load("magic-string") as typeof MagicString)(code);
  for (const [start, end, replacement] of edits) {
    if (start < end) text.update(start, end, replacement);
    else text.appendLeft(start, replacement);
  }
  return text;
}
