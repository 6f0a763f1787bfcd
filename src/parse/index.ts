/** `staged-js/parse`: code from a text that the program trusts. */
import { StagingError } from "../runtime/errors.ts";
import { Trait } from "../runtime/format.ts";
import { isFragment } from "../runtime/fragment.ts";
import { MAX_SIZE, tooDeep, tooLarge } from "../runtime/limits.ts";
import type { Fragment } from "../runtime/model.ts";
import type { Block, Code } from "../runtime/types.ts";
import { convert } from "./convert.ts";
import { parseError, PLACE } from "./errors.ts";
import { localizeVars } from "./localize-vars.ts";
import { read } from "./read.ts";
import { resolve } from "./resolve.ts";
import { toFragment } from "./to-fragment.ts";

export type { ParseError } from "./errors.ts";

function requireCodes(variables: unknown): Map<string, Fragment> {
  const isRecord =
    typeof variables === "object" &&
    variables !== null &&
    !(Symbol.iterator in variables || isFragment(variables));
  if (!isRecord)
    throw new StagingError("not-code", "unsafeParse takes its variables as a record of codes");
  const codes = new Map(Object.entries(variables));
  for (const [name, code] of codes) {
    if (isFragment(code) && !(code.traits & Trait.BLOCK)) continue;
    const found = isFragment(code) ? "a block" : code === null ? code : typeof code;
    throw new StagingError(
      "not-code",
      `Expected code for the variable \`${name}\`, got ${found}; use bracket(…) or lift(…)`,
    );
  }
  return codes;
}

function parse(text: string, given: ReadonlyMap<string, Fragment>): Fragment {
  const syntax = read(text);
  function refuse({ start }: { readonly start: number }, reason: string): never {
    throw parseError(reason, text, start - syntax.start);
  }
  const { root, spellings, sources } = convert(syntax.root, refuse);
  if (root.kind === "block") localizeVars(root, given);
  const resolution = resolve(root, given, (at, reason) => refuse(sources.get(at)!, reason));
  return toFragment(resolution, spellings, given);
}

/**
 * The code of a text, which must be trusted: it can do all that the program can.
 *
 * One expression gives a `Code`, and statements give a `Block`. Only the text says which, so the type
 * is both, and `T` is what you vouch for. The text sees `variables` by their keys, and the globals.
 */
export function unsafeParse<T = unknown>(
  text: string,
  variables: Readonly<Record<string, Code>> = {},
): Code<T> & Block<T> {
  if (typeof text !== "string")
    throw new TypeError(`unsafeParse takes a string, not ${text === null ? text : typeof text}`);
  const given = requireCodes(variables);
  if (text.length > MAX_SIZE) throw tooLarge(PLACE);
  try {
    return parse(text, given) as unknown as Code<T> & Block<T>;
  } catch (error) {
    // The caller may have left little of the stack. Firefox has its own name for an overflow.
    throw /^(Range|Internal)Error$/.test((error as Error).name) ? tooDeep(PLACE) : error;
  }
}
