/** Turns the evaluator's text into statements, which have the places of the brackets that they come from. */
import { dirname, join, relative } from "node:path";
import { parse } from "@babel/parser";
import * as t from "@babel/types";
import { become, walk } from "../../plugin/syntax/walk.ts";
import type { Origin } from "../../runtime/origins/marks.ts";
import type { Position, Residual } from "../protocol.ts";
import type { Module } from "./find-calls.ts";

type Locate = (position: Position) => t.SourceLocation | null;

export function parseStatements(text: string, locate: Locate = () => null): t.Statement[] {
  const { program } = parse(text, {
    sourceType: "module",
    allowReturnOutsideFunction: true,
    allowNewTargetOutsideFunction: true,
  });
  walk(program, (node) => {
    Object.assign(node, { start: null, end: null, loc: locate(node.loc!.start) });
    // Babel would print it without its parentheses, as a directive.
    if (node.type === "ExpressionStatement" && node.expression.type === "StringLiteral")
      become(node, t.emptyStatement());
  });
  return program.body;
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

/** The body of a function that gives the call's value. */
export function parseResidual(residual: Residual, module: Module): t.Statement[] {
  const { data, code, origins, isBlock } = residual;
  const { filename = "", sourceName } = module;

  /** The code starts on the second line. A node with no place takes the call's. */
  const locate: Locate = ({ line, column }) => {
    const origin =
      sourceName === undefined ? undefined : originAt(origins, { line: line - 1, column });
    if (!origin) return null;
    const start = { line: origin.sourceLine, column: origin.sourceColumn };
    const name = join(dirname(sourceName!), relative(dirname(filename), origin.file));
    const isOwn = origin.file === filename || !filename;
    return { start, end: start, filename: isOwn ? undefined : name } as t.SourceLocation;
  };

  const body = parseStatements(isBlock ? `\n${code}` : `return (\n${code}\n)`, locate);
  return [...parseStatements(data), ...body];
}
