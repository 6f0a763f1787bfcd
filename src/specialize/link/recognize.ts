/**
 * Asks a function for its mark, as `source/ask.ts` does, but with no parser. It knows only the plainest
 * ways to begin with an answer, and takes any other function for an unmarked one.
 */
import { ASK, type Answer } from "../../tree/marked.ts";
import { anything, hear, isOfThisRealm, MAX_ELEMENTS, type Approach } from "../source/hear.ts";

/** Comments, white space, and strings that hold nothing tricky. */
const NOISE = /\/\*[^]*?\*\/|\/\/.*|\s+|(["'`])([^"'`\\$\n]*)\1/g;

/** The test of the mark, and the way to it from the end of the parameters. `@?` also stands for `@&&` and `!@||`. */
const OPENING =
  /(?:(?:=>\{|\{)(?:(?:var|let)[\w$,]+;|0;)*(?:if\(@\)\{?return|return\(?@\?)|=>?\(?@\?)$/;

/** A computed key in a pattern would run, and so would a default after a rest. */
const UNSAFE = /["'`/]|\]:|\.\.\.[[{]/;

/** In these, `%` stands for a pair of parentheses. Fields that run no code may precede a constructor. */
const FUNCTION = /^(?:[\w$#*]*(?:\[[\w$.]+\])?%|[\w$]+)$/;
const CLASS = /^class[\w$.]*%?\{(?:[\w$#]+(?:=[!-]?(?:\d+|true|false|null|void0))?;)*[\w$#]+%?$/;

/** Puts `%` in the place of each outermost match. */
function collapse(text: string, pair: RegExp): string {
  for (let before; before !== text;) text = (before = text).replace(pair, "%");
  return text;
}

function approachTo(head: string): Approach | undefined {
  const bare = head
    .replace(NOISE, (_, quote, text) => (!quote ? "" : text === "function" ? "\\" : "0"))
    .replace(new RegExp(`typeof${ASK}([=!])==?\\\\|\\\\([=!])==?typeof${ASK}`), "$1$2@")
    .replace(/=@&&$|!@\|\|$/, "=@?")
    .replace("=@", "@");
  const opening = OPENING.exec(bare);
  if (!opening) return undefined;
  const start = bare.slice(0, opening.index);
  const outline = collapse(start, /\([^()]*\)/);
  const isField = /^=[^>]/.test(opening[0]);
  const isClass = CLASS.test(outline) && (isField || /[{;]constructor%$/.test(outline));
  const isHarmless = !UNSAFE.test(start) && start.split(",").length < MAX_ELEMENTS;
  if (!isHarmless || !(isClass || (FUNCTION.test(outline) && !isField))) return undefined;
  const list = isField ? "" : (/\((.*)\)$/.exec(start)?.[1] ?? start);
  const parameters = collapse(list, /[([{][^()[\]{}]*[)\]}]/).split(",");
  return {
    isClass,
    // A method may be named `async`, but then it is no generator, and is called as any other.
    isAsync: /^async\b/.test(head),
    isGenerator: outline.includes("*"),
    arity: parameters.filter(Boolean).length,
    // A minifier may have inlined the marked function at the start of a longer expression.
    mayGoOn: opening[0].endsWith("?"),
  };
}

/** By the text before the answer, which minified functions often share. */
const approaches = /*#__PURE__*/ new Map<string, Approach | undefined>();

const given: object[] = [];

export function recognize(target: object): [Answer, Approach] | undefined {
  const text = Function.prototype.toString.call(target);
  const head = text.slice(0, Math.max(text.indexOf(`${ASK}(`), 0));
  if (!approaches.has(head)) approaches.set(head, approachTo(head));
  const approach = approaches.get(head);
  if (!approach || !isOfThisRealm(target)) return undefined;
  while (given.length < approach.arity) given.push(anything());
  const answer = hear(target, approach, given);
  // Otherwise a minifier has inlined the marked function into this one.
  const isOwn = answer?.every((parameter, at) => at < 3 || parameter === given[at - 3]);
  return isOwn ? [answer!, approach] : undefined;
}
