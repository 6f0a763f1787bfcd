/**
 * Bounds the time that a regular expression takes on a text, since the engine cannot be stopped once
 * it runs. A plain backtracking search tries what the engine would, in its order, and counts the steps.
 */

type Term =
  | { kind: "empty" }
  /** One character or one assertion, which the engine tests without backtracking. */
  | { kind: "atom"; native: RegExp }
  | { kind: "sequence" | "choice"; first: Term; second: Term }
  /** Where a numbered group opens or closes, and a reference back to it. */
  | { kind: "open" | "close" | "reference"; group: number }
  | { kind: "lookahead"; body: Term; isNegated: boolean }
  | { kind: "repeat"; body: Term; min: number; max: number; isLazy: boolean };

/** What is left to match. A repeat has done `count` rounds, and the last began at `from`. */
type Goal = { term: Term; rest: Goal; count: number; from: number } | undefined;
type Match = [start: number, end: number];
type Spans = Readonly<Record<number, Match>>;

/** The search does not count the engine's time to compile a pattern, so long ones are refused. */
const MAX_LENGTH = 4096;
/** Only groups and lookaheads make this file recurse. */
const MAX_NESTING = 100;
const MAX_CACHED = 256;

const EMPTY: Term = { kind: "empty" };
const GROUP = /\((?:\?[:=!]|\?<(?![=!])[^>]+>|(?!\?))/y;
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,?)(\d*)\})(\??)/y;
/** Those that follow their group at once, as in `(\w)\1*`. What they stand for is then sure to be set. */
const REFERENCE = /\\([1-9])(?!\d)/y;
/** Leaves out back references, and the octal and `\c` escapes whose meaning depends on what is near. */
const ATOM =
  /\[(?:\\.|[^\\\]])*\]|\\(?:c[A-Za-z]|x[\dA-Fa-f]{2}|u[\dA-Fa-f]{4}|0(?!\d)|[^\dck])|[^\\(]/sy;
/** What the u flag makes one character. */
const UNICODE_ATOM = /\\[pPu]\{[^}]*\}|\\u[dD][89abAB]..\\u[dD][c-fC-F]..|[^\0-\uffff]/uy;

/** Throws a `SyntaxError` for a pattern that is wrong, or that the search does not model. */
function parse(source: string, flags: string): Term {
  if (source.length > MAX_LENGTH || /[^dgimsuy]/.test(flags)) throw new SyntaxError();
  const { unicode } = new RegExp(source, flags);
  const atomFlags = `${flags.replace(/[dgy]/g, "")}y`;
  let at = 0;
  let groups = 0;
  /** The last group that has closed, and where. */
  let closed = { group: 0, at: -1 };

  function take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = at;
    const found = token.exec(source);
    if (found) at = token.lastIndex;
    return found;
  }

  function primary(nesting: number): Term {
    const opening = source[at] === "(" && take(GROUP)?.[0];
    if (!opening) {
      const group = closed.at === at && !flags.includes("i") && Number(take(REFERENCE)?.[1]);
      if (group && group !== closed.group) throw new SyntaxError();
      if (group) return { kind: "reference", group };
      const atom = (unicode && take(UNICODE_ATOM)) || take(ATOM);
      if (!atom) throw new SyntaxError();
      return { kind: "atom", native: new RegExp(atom[0], atomFlags) };
    }
    if (nesting === MAX_NESTING) throw new SyntaxError();
    const group = /^\((\?<|$)/.test(opening) ? ++groups : 0;
    const body = disjunction(nesting + 1);
    if (group && source.startsWith(`\\${group}`, at)) {
      closed = { group, at };
      return chain("sequence", [{ kind: "open", group }, body, { kind: "close", group }]);
    }
    const isNegated = opening === "(?!";
    return isNegated || opening === "(?=" ? { kind: "lookahead", body, isNegated } : body;
  }

  function quantified(body: Term): Term {
    const found = take(QUANTIFIER);
    if (!found) return body;
    const [, sign, least, comma, most, lazy] = found;
    const min = sign ? Number(sign === "+") : Number(least);
    const max = sign === "?" ? 1 : sign || comma ? Number(most || Infinity) : min;
    return { kind: "repeat", body, min, max, isLazy: lazy === "?" };
  }

  const chain = (kind: "sequence" | "choice", terms: Term[]): Term =>
    terms.length ? terms.reduceRight((second, first) => ({ kind, first, second })) : EMPTY;

  /** Reads past the closing parenthesis, or to the end. */
  function disjunction(nesting: number): Term {
    const alternatives: Term[] = [];
    do {
      const terms: Term[] = [];
      while (!"|)".includes(source[at] ?? ")")) terms.push(quantified(primary(nesting)));
      alternatives.push(chain("sequence", terms));
    } while (source[at++] === "|");
    return chain("choice", alternatives);
  }

  return disjunction(0);
}

const patterns = new Map<string, Term | undefined>();

function patternOf(source: string, flags: string): Term | undefined {
  const key = `${flags}/${source}`;
  if (patterns.has(key)) return patterns.get(key);
  if (patterns.size === MAX_CACHED) patterns.clear();
  try {
    patterns.set(key, parse(source, flags));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    if (source.length <= MAX_LENGTH) patterns.set(key, undefined);
  }
  return patterns.get(key);
}

const before = (term: Term, rest: Goal): Goal => ({ term, rest, count: 0, from: -1 });

/** The y flag is ignored: `split` ignores it too, and elsewhere it only ends the search sooner. */
export function search(
  source: string,
  flags: string,
  text: string,
  limit: number,
): { steps: number; matches: Match[] } | undefined {
  const pattern = patternOf(source, flags);
  const hasPairs = flags.includes("u") && /[^\0-\uffff]/u.test(text);
  // Against the standard, V8 also starts inside a surrogate pair, where only these two can hold.
  if (!pattern || (hasPairs && /\\[B1-9]|\(\?!/.test(source))) return undefined;
  let steps = 0;

  /** Gives where the match ends, or -1. */
  function matchAt(whole: Term, at: number): number {
    const untried: { goal: Goal; at: number; spans: Spans }[] = [];
    let spans: Spans = {};
    for (let goal = before(whole, undefined); goal;) {
      if (++steps > limit) return -1;
      const { term, rest, count, from }: NonNullable<Goal> = goal;
      let holds = true;
      goal = rest;
      if (term.kind === "atom") {
        term.native.lastIndex = at;
        holds = term.native.test(text);
        at = term.native.lastIndex;
      } else if (term.kind === "sequence") goal = before(term.first, before(term.second, rest));
      else if (term.kind === "choice") {
        untried.push({ goal: before(term.second, rest), at, spans });
        goal = before(term.first, rest);
      } else if (term.kind === "open") spans = { ...spans, [term.group]: [at, at] };
      else if (term.kind === "close")
        spans = { ...spans, [term.group]: [spans[term.group]![0], at] };
      else if (term.kind === "reference") {
        const captured = text.slice(...spans[term.group]!);
        steps += captured.length;
        holds = text.startsWith(captured, at);
        at += captured.length;
      } else if (term.kind === "lookahead")
        holds = (matchAt(term.body, at) === -1) === term.isNegated;
      else if (term.kind === "repeat") {
        // An optional round that matched nothing fails, or `(a*)*` would never end.
        holds = count <= term.min || at !== from;
        if (holds && count < term.max) {
          const again = before(term.body, { term, rest, count: count + 1, from: at });
          if (count >= term.min) untried.push({ goal: term.isLazy ? again : rest, at, spans });
          if (count < term.min || !term.isLazy) goal = again;
        }
      }
      if (holds) continue;
      if (!untried.length) return -1;
      ({ goal, at, spans } = untried.pop()!);
    }
    return at;
  }

  const matches: Match[] = [];
  for (let start = 0; start <= text.length && steps <= limit;) {
    const end = matchAt(pattern, start);
    if (end >= 0) matches.push([start, end]);
    if (end >= 0 && !flags.includes("g")) break;
    start = end > start ? end : start + (hasPairs && text.codePointAt(start)! > 0xffff ? 2 : 1);
  }
  return steps > limit ? undefined : { steps, matches };
}

/**
 * The steps to the first match from index 0, or with the g flag to all of them. It is `Infinity` past
 * `limit`, and for what is not modelled: most back references, lookbehind, modifiers and the v flag.
 */
export const countMatchSteps = (
  source: string,
  flags: string,
  text: string,
  limit: number,
): number => search(source, flags, text, limit)?.steps ?? Infinity;
