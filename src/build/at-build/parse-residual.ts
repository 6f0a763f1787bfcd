/** Turns the evaluator's text into statements. */
import { parse } from "@babel/parser";
import * as t from "@babel/types";
import { walk } from "../../plugin/syntax/walk.ts";
import type { Residual } from "../protocol.ts";
import type { Call, Module } from "./find-calls.ts";

/** The statements have no place in any file. */
export function parseStatements(text: string): t.Statement[] {
  const { program } = parse(text, {
    sourceType: "module",
    allowReturnOutsideFunction: true,
    allowNewTargetOutsideFunction: true,
  });
  walk(program, (node) => void Object.assign(node, { start: null, end: null, loc: null }));
  return program.body;
}

/** The body of a function that gives the call's value. */
export function parseResidual(residual: Residual, _call: Call, _module: Module): t.Statement[] {
  const { data, text, isBlock } = residual;
  return parseStatements(`${data};${isBlock ? text : `return (${text}\n)`}`).filter(
    (statement) => !t.isEmptyStatement(statement),
  );
}
