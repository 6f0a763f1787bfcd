/** Turns the evaluator's text into statements, which have the places of the brackets that they come from. */
import { dirname, join, relative } from "node:path";
import { generate } from "@babel/generator";
import { parse } from "@babel/parser";
import * as t from "@babel/types";
import { isTypeScript, COMPONENT } from "../../host/dialects.ts";
import { analyzeScopes } from "../../plugin/syntax/analyze-scopes.ts";
import { block, encloseChain } from "../../plugin/syntax/build.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { become, walk } from "../../plugin/syntax/walk.ts";
import type { Origin, Traced } from "../../runtime/origins/marks.ts";
import { entry } from "../../tree/memo.ts";
import type { Position, Residual } from "../protocol.ts";
import { borrowPlaces } from "./borrow-places.ts";
import type { Call, Module } from "../find-calls.ts";
import { flattenChains } from "./flatten-chains.ts";

type Locate = (position: Position) => t.SourceLocation | null;

/** Babel's traversal overflows the stack at about 1,300. */
const MAX_DEPTH = 1000;
/** Up to here, no pass runs out of stack. */
const SAFE_DEPTH = 400;
/** Stands for the code around the call. */
const SURROUNDING_BLOCKS = 20;

const parseBody = (text: string): t.Statement[] =>
  parse(text, {
    sourceType: "module",
    allowReturnOutsideFunction: true,
    allowNewTargetOutsideFunction: true,
  }).program.body;

function relocate(statements: t.Statement[], locate: Locate): t.Statement[] {
  for (const statement of statements) {
    walk(statement, (node) => {
      Object.assign(node, { start: null, end: null, loc: node.loc && locate(node.loc.start) });
      // Babel would print it without its parentheses, as a directive.
      if (node.type === "ExpressionStatement" && node.expression.type === "StringLiteral")
        become(node, t.emptyStatement());
      encloseChain(node);
    });
  }
  return statements;
}

/** The statements have no place in any file. */
export const parseStatements = (text: string): t.Statement[] =>
  relocate(parseBody(text), () => null);

/**
 * Nested statements take more stack than nested expressions, in the two passes that take most. An
 * overflow here can still be reported at the call, where a later one would name no place.
 */
function rehearse(statements: t.Statement[]): void {
  for (let count = 0; count < SURROUNDING_BLOCKS; count++) statements = [block(statements)];
  const program = t.program(statements);
  analyzeScopes(program);
  generate(program, { compact: true });
}

/** Gives `undefined` if the code is too deep for Babel. */
function parseFlat(text: string): t.Statement[] | undefined {
  try {
    const statements = parseBody(text);
    const depth = flattenChains(statements, text);
    if (depth > MAX_DEPTH) return undefined;
    if (depth > SAFE_DEPTH) rehearse(statements);
    return statements;
  } catch (error) {
    if ((error as Error).name === "RangeError") return undefined;
    throw error;
  }
}

const CLOSES_TYPE_ARGUMENTS = /[^=]>\s*[(`]/;

/** A bundler may parse the output again as TypeScript, which reads `f(a < b, c > (d))` as one call of `a`. */
function encloseLessThan(root: Node): void {
  const comparisons: t.BinaryExpression[] = [];
  walk(root, (node) => {
    if (node.type === "BinaryExpression" && /^<<?$/.test(node.operator)) comparisons.push(node);
  });
  for (const node of comparisons) become(node, t.parenthesizedExpression({ ...node }));
}

/** The last origin at or before a position. */
function originAt(origins: readonly Origin[], { line, column }: Position): Origin | undefined {
  let low = 0;
  for (let high = origins.length; low < high;) {
    const middle = (low + high) >> 1;
    const origin = origins[middle]!;
    if ((origin.line - line || origin.column - column) <= 0) low = middle + 1;
    else high = middle;
  }
  return origins[low - 1];
}

function parseTraced(
  { code, origins }: Traced,
  isBlock: boolean,
  module: Module,
): t.Statement[] | undefined {
  const { filename = "", sourceName } = module;
  const names = new Map<string, string>();

  /** The code starts on the second line. A node with no place takes the call's. */
  const locate: Locate = ({ line, column }) => {
    const origin = originAt(origins, { line: line - 1, column });
    if (!origin || sourceName === undefined) return null;
    const start = { line: origin.sourceLine, column: origin.sourceColumn };
    const isOwn = origin.file === filename || !filename;
    const name = isOwn
      ? undefined
      : entry(names, origin.file, () =>
          join(dirname(sourceName), relative(dirname(filename), origin.file)),
        );
    return { start, end: start, filename: name } as t.SourceLocation;
  };

  const body = parseFlat(isBlock ? `\n${code}` : `return (\n${code}\n)`);
  if (body) relocate(body, locate);
  if ((isTypeScript(filename) || COMPONENT.test(filename)) && CLOSES_TYPE_ARGUMENTS.test(code))
    body?.forEach(encloseLessThan);
  return body;
}

/** The body of a function that gives the code's value. An error is reported at the call. */
export function parseCode(
  traced: Traced,
  isBlock: boolean,
  call: Call,
  module: Module,
): t.Statement[] {
  const statements = parseTraced(traced, isBlock, module);
  if (statements) return statements;
  module.report(
    call.node,
    "too-deep",
    "The residual code nests too deeply for Babel. Generate flatter code, or use run(…).",
  );
  return [];
}

export function parseResidual(residual: Residual, call: Call, module: Module): t.Statement[] {
  const { data, isBlock, unoptimized } = residual;
  const statements = parseCode(residual, isBlock, call, module);
  if (unoptimized) borrowPlaces(statements, parseTraced(unoptimized, isBlock, module) ?? []);
  return [...parseStatements(data), ...statements];
}
