/**
 * A block's declarations are its own, but a `var` would escape to the function that it lands in.
 *
 *     { if (a) { var x = 1; } f(x); }   →   { let x; if (a) { x = 1; } f(x); }
 */
import * as t from "@babel/types";
import type { Binding, ScopeAnalysis } from "../syntax/bindings.ts";
import { expressionStatement } from "../syntax/build.ts";
import type { Bracket } from "../syntax/nodes.ts";
import { isFunction } from "../syntax/shapes.ts";
import { become, walkQuoted } from "../syntax/walk.ts";

function assignments({ declarations }: t.VariableDeclaration): t.Expression | undefined {
  const expressions = declarations.flatMap(({ id, init }): t.Expression[] =>
    init ? [{ type: "AssignmentExpression", operator: "=", left: id as t.LVal, right: init }] : [],
  );
  return expressions.length > 1 ? { type: "SequenceExpression", expressions } : expressions[0];
}

const isVar = (node: t.Node | null | undefined): node is t.VariableDeclaration =>
  t.isVariableDeclaration(node, { kind: "var" });

/** A function's body may declare a function twice, and the last one wins. A block may not. */
function lastFunctions(body: t.BlockStatement): Set<string> {
  const names = new Set<string>();
  body.body = body.body
    .toReversed()
    .filter(
      (statement) =>
        statement.type !== "FunctionDeclaration" ||
        (!names.has(statement.id!.name) && names.add(statement.id!.name)),
    )
    .reverse();
  return names;
}

export function localizeVars(bracket: Bracket, analysis: ScopeAnalysis): boolean {
  const { node: body, bindings } = analysis.brackets.get(bracket)!;
  const isHoisted = ({ kind, identifiers }: Binding): boolean =>
    kind === "var" || identifiers.length > 1;
  if (body.type !== "BlockStatement" || ![...bindings.values()].some(isHoisted)) return false;
  const functions = lastFunctions(body);

  walkQuoted(bracket, (node) => {
    if (isFunction(node) || node.type === "StaticBlock") return false;
    if (node.type === "ForStatement" && isVar(node.init)) node.init = assignments(node.init);
    else if (
      (node.type === "ForInStatement" || node.type === "ForOfStatement") &&
      isVar(node.left)
    ) {
      node.left = node.left.declarations[0]!.id as t.LVal;
    } else if (node.type === "VariableDeclaration" && node.kind === "var") {
      const expression = assignments(node);
      become(node, expression ? expressionStatement(expression) : t.emptyStatement());
    }
  });

  const variables = [...bindings.values()]
    .filter(({ kind, name }) => kind === "var" && !functions.has(name))
    .map(({ name }) => t.variableDeclarator(t.identifier(name)));
  if (variables.length) body.body.unshift(t.variableDeclaration("let", variables));
  return true;
}
