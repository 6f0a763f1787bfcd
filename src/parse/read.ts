/**
 * Parses a text as one expression, or else as statements.
 *
 * The parser sees it inside an async generator of a strict script, where code may `return`,
 * `await` and `yield`. Text such as `} evil(); function f() {` would close that wrapper and still
 * parse, so a reading counts only if the wrapper comes back in the shape that it went in.
 */
import { parse, tokTypes } from "acorn";
import type * as es from "acorn";
import { tooDeep } from "../runtime/limits.ts";
import { parseError, PLACE } from "./errors.ts";

export interface Syntax {
  /** An expression, or a block of the statements. */
  readonly root: es.Expression | es.BlockStatement;
  /** Where the text begins, in the offsets that the nodes have. */
  readonly start: number;
}

interface Wrapper {
  readonly before: string;
  /** It begins a new line, in case the text ends in a `//` comment. */
  readonly after: string;
  /** Finds the text in the body of the function, unless it has broken out. */
  unwrap(body: es.BlockStatement): Syntax["root"] | undefined;
}

interface Failure {
  readonly reason: string;
  readonly offset: number;
  /** How far the parser had read. */
  readonly reached: number;
}

interface AcornError extends SyntaxError {
  readonly pos: number;
  readonly raisedAt: number;
}

// A script, as for `Function`. In a module, `a <!-- b` would be a comparison and not a comment.
const OPTIONS: es.Options = { ecmaVersion: "latest", sourceType: "script", strict: true };

const soleExpression = ({ body }: es.BlockStatement): es.Expression | undefined =>
  body.length === 1 && body[0]!.type === "ExpressionStatement" ? body[0]!.expression : undefined;

const STATEMENTS: Wrapper = {
  before: "async function* _(){",
  after: "\n}",
  unwrap: (body) => body,
};

// Square brackets, because parentheses leave no node to check.
const EXPRESSION: Wrapper = {
  before: `${STATEMENTS.before}_[`,
  after: "\n]}",
  unwrap(body) {
    const member = soleExpression(body);
    const isIntact = member?.type === "MemberExpression" && member.object.type === "Identifier";
    return isIntact ? (member.property as es.Expression) : undefined;
  },
};

/** The offset of the first closing bracket that the text has not opened, as far as it parses. */
function findStrayBracket(text: string, { before, after }: Wrapper): number {
  const { braceL, braceR, bracketL, bracketR, dollarBraceL } = tokTypes;
  let depth = 0;
  let stray = Infinity;
  function onToken({ type, start }: es.Token): void {
    if (start < before.length) return;
    if (type === braceL || type === bracketL || type === dollarBraceL) depth++;
    else if ((type === braceR || type === bracketR) && --depth < 0)
      stray = Math.min(stray, start - before.length);
  }
  try {
    parse(before + text + after, { ...OPTIONS, onToken });
  } catch {
    // The tokens before the error are all that is needed.
  }
  return stray;
}

function explain(text: string, wrapper: Wrapper, error?: AcornError): Failure {
  if (error && /stack space/.test(error.message)) throw tooDeep(PLACE);
  const stray = findStrayBracket(text, wrapper);
  if (!error || stray < text.length)
    return { reason: `Unmatched \`${text[stray]}\``, offset: stray, reached: Infinity };
  const offset = error.pos - wrapper.before.length;
  const reached = Math.min(error.raisedAt - wrapper.before.length, text.length);
  return offset < text.length
    ? { reason: error.message.replace(/ \(\d+:\d+\)$/, ""), offset, reached }
    : { reason: "Unexpected end of the text", offset: text.length, reached };
}

/** A failure is explained only on request, since that takes another parse. */
function readIn(wrapper: Wrapper, text: string): Syntax | (() => Failure) {
  try {
    const { body } = parse(wrapper.before + text + wrapper.after, OPTIONS);
    const root = body.length === 1 && wrapper.unwrap((body[0] as es.FunctionDeclaration).body);
    return root ? { root, start: wrapper.before.length } : () => explain(text, wrapper);
  } catch (error) {
    if ((error as Error).name !== "SyntaxError") throw error;
    return () => explain(text, wrapper, error as AcornError);
  }
}

/** `{ a }`, `function f() {}` and `class A {}` read both ways, and then the expression counts. */
const AMBIGUOUS = /^(BlockStatement|FunctionDeclaration|ClassDeclaration)$/;

const TWO_READINGS =
  "The text reads as one expression and as statements; put it in parentheses, or end it with `;`";

export function read(text: string): Syntax {
  const statements = readIn(STATEMENTS, text);
  if (typeof statements === "function") {
    const expression = readIn(EXPRESSION, text);
    if (typeof expression !== "function") return expression;
    // The reading that got further is the one that the author meant.
    const [first, second] = [statements(), expression()];
    const { reason, offset } = second.reached > first.reached ? second : first;
    throw parseError(reason, text, offset);
  }
  const { start } = statements;
  const block = statements.root as es.BlockStatement;
  const [first, second] = block.body;
  const sole = soleExpression(block);
  if (sole && text[first!.end - start - 1] !== ";") return { root: sole, start };
  const expression = first && AMBIGUOUS.test(first.type) && readIn(EXPRESSION, text);
  if (typeof expression !== "object") return statements;
  // `{ a: 1 }[key]` is meant as an expression, and `function f() {} [1].map(f)` as statements.
  if (second) throw parseError(TWO_READINGS, text, second.start - start);
  return expression;
}
