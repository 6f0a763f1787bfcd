/**
 * Finds the macros by their bindings, and turns their calls into `Bracket` and `Escape` nodes.
 *
 *     import { bracket as q } from "staged-js";  q(1)   →   Bracket(1)
 */
import * as t from "@babel/types";
import type { Report } from "./diagnostics.ts";
import { findUses, type Use } from "./find-uses.ts";
import { analyzeScopes } from "./syntax/analyze-scopes.ts";
import type { Bracket, Node } from "./syntax/nodes.ts";
import { isCall, unwrap } from "./syntax/shapes.ts";
import { become } from "./syntax/walk.ts";

export { PACKAGE } from "./find-uses.ts";

/** `bracket.break` or `bracket.continue`, whose target is still to be found. */
export interface Jump {
  readonly bracket: Bracket;
  readonly statement: t.BreakStatement | t.ContinueStatement;
  readonly label: string | undefined;
}

export interface Recognized {
  readonly brackets: Bracket[];
  readonly jumps: Jump[];
  /** Drops the macros from the import declarations. */
  readonly removeImports: () => void;
}

const USAGE: Record<string, string | undefined> = {
  bracket: "bracket(expression)",
  "bracket.block": "bracket.block(() => { … }), with a function that has no name and no parameters",
  "bracket.break": 'bracket.break() or bracket.break("label")',
  "bracket.continue": 'bracket.continue() or bracket.continue("label")',
  escape: "escape(code)",
  "escape.ref": "escape.ref(code).value",
};

function blockBody(argument: Node): t.BlockStatement | undefined {
  if (argument.type !== "ArrowFunctionExpression" && argument.type !== "FunctionExpression")
    return undefined;
  if (argument.params.length || (argument.type === "FunctionExpression" && argument.id))
    return undefined;
  const { body } = argument;
  // Directives are dropped: the code is strict, and it may not come first where it lands.
  return t.blockStatement(body.type === "BlockStatement" ? body.body : [t.returnStatement(body)]);
}

export function recognize(program: t.Program, report: Report): Recognized {
  const brackets: Bracket[] = [];
  const jumps: Jump[] = [];
  const { uses, specifiers } = findUses(program, analyzeScopes(program));

  function quote(call: Node, body: Bracket["body"]): Bracket {
    become(call, { type: "Bracket", body });
    brackets.push(call as Bracket);
    return call as Bracket;
  }

  /** Gives false if the call does not have the macro's form. */
  function expand(
    { macro, valueAccess }: Use,
    call: t.CallExpression | t.OptionalCallExpression,
  ): boolean {
    const [argument, ...extra] = call.arguments as (t.Expression | t.SpreadElement | undefined)[];
    if (extra.length || argument?.type === "SpreadElement") return false;
    if (macro === "bracket.break" || macro === "bracket.continue") {
      if (argument && argument.type !== "StringLiteral") return false;
      const statement = macro === "bracket.break" ? t.breakStatement() : t.continueStatement();
      jumps.push({
        bracket: quote(call, t.blockStatement([statement])),
        statement,
        label: argument?.value,
      });
      return true;
    }
    if (!argument) return false;
    if (macro === "bracket") quote(call, argument);
    else if (macro === "escape") become(call, { type: "Escape", argument, isPlace: false });
    else if (macro === "escape.ref") {
      if (!valueAccess) return false;
      become(valueAccess, { type: "Escape", argument, isPlace: true });
    } else {
      const body = blockBody(unwrap(argument));
      if (!body) return false;
      quote(call, body);
    }
    return true;
  }

  for (const use of uses) {
    const { macro, node, call } = use;
    if (!call || !isCall(call)) report(node, "macro-as-value", macro);
    else if (USAGE[macro] && !expand(use, call)) report(call, "bad-macro-call", USAGE[macro]);
  }

  function removeImports(): void {
    program.body = program.body.filter((statement) => {
      if (
        statement.type !== "ImportDeclaration" ||
        !statement.specifiers.some((item) => specifiers.has(item))
      )
        return true;
      statement.specifiers = statement.specifiers.filter((item) => !specifiers.has(item));
      return statement.specifiers.length > 0;
    });
  }

  return { brackets, jumps, removeImports };
}
