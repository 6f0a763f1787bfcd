/** Works out, at build time, all that a splice needs to know about the place of its slot. */
import type * as t from "@babel/types";
import { Context, Effect, Shape, SlotKind } from "../../runtime/format.ts";
import { ancestors, scopesAround, type Scope, type ScopeAnalysis } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isCalleeOf, isField, isFunction, isMember } from "../syntax/shapes.ts";
import type { Plan, Slot } from "./plan.ts";
import { chainOperator, isInForInit, leftmostChild } from "./precedence.ts";

/** A function's head, a field's value or a static block: `return` and jumps stop here. */
export const isFunctionScope = ({ kind, node }: Scope): boolean =>
  kind === "initializer" || (kind === "head" && isFunction(node));

/** The effects that the nearest quoted function allows. Its parameters allow none. */
export function boundaryContext(scope: Scope): number {
  const scopes = scopesAround(scope);
  const head = scopes.find(isFunctionScope);
  if (!head) return 0;
  if (!isFunction(head.node) || !scopes.includes(head.body!)) return Context.BOUNDARY;
  return (
    Context.BOUNDARY |
    Effect.RETURNS |
    (head.node.async ? Effect.AWAITS : 0) |
    (head.node.generator ? Effect.YIELDS : 0)
  );
}

function leadingContext(node: Node, analysis: ScopeAnalysis): number {
  for (const [parent, child] of ancestors(node, analysis)) {
    if (parent.type === "Bracket") return Context.INHERITS_LEADING;
    if (parent.type === "ExpressionStatement" || parent.type === "ConciseSite")
      return Context.LEADING;
    if (parent.type === "ArrowFunctionExpression")
      return parent.body === child ? Context.LEADING : 0;
    if (leftmostChild(parent) !== child) break;
  }
  return 0;
}

/** Whether an anonymous function in this place would be given a name. */
function givesName(parent: Node, node: Node): boolean {
  if (parent.type === "VariableDeclarator") return parent.id.type === "Identifier";
  if (parent.type === "AssignmentExpression" || parent.type === "AssignmentPattern") {
    return (
      parent.right === node &&
      (parent.left.type === "Identifier" || (parent.left as Node).type === "Escape")
    );
  }
  return (parent.type === "ObjectProperty" || isField(parent)) && parent.value === node;
}

function keyContext(parent: Node, node: Node): number {
  if ("key" in parent && parent.key === node) return Context.KEY;
  // After a number, a dot would be a decimal point.
  return isMember(parent) &&
    parent.property === node &&
    !parent.optional &&
    parent.object.type !== "NumericLiteral"
    ? Context.MEMBER
    : 0;
}

function spreadContext(spread: Node, analysis: ScopeAnalysis): number {
  const list = analysis.parents.get(spread) as
    t.ObjectExpression | t.ArrayExpression | t.CallExpression;
  const items =
    list.type === "ObjectExpression"
      ? list.properties
      : list.type === "ArrayExpression"
        ? list.elements
        : list.arguments;
  return (
    (list.type === "ObjectExpression" ? Context.PROPERTIES : Context.ELEMENTS) |
    (items.at(-1) === spread ? 0 : Context.FOLLOWED)
  );
}

/** The operator whose chain a plug may continue without parentheses. */
export function continuedOperator(node: Node, analysis: ScopeAnalysis): string | undefined {
  const parent = analysis.parents.get(node)!;
  const isAssociative = parent.type === "LogicalExpression";
  return (isAssociative || leftmostChild(parent) === node) && !isInForInit(node, analysis)
    ? chainOperator(parent)
    : undefined;
}

/** Whether the template is one chain, and the hole is the first thing that it evaluates. */
function headsChain(node: Node, analysis: ScopeAnalysis): boolean {
  const operator = continuedOperator(node, analysis);
  for (const [parent, child] of ancestors(node, analysis)) {
    if (parent.type === "Bracket") return operator !== undefined;
    if (chainOperator(parent) !== operator || leftmostChild(parent) !== child) break;
  }
  return false;
}

function expressionContext(node: Node, analysis: ScopeAnalysis): number {
  const parent = analysis.parents.get(node)!;
  let context = leadingContext(node, analysis) | keyContext(parent, node);
  if (node.type !== "Escape") return context;
  if (node.isPlace) context |= Context.PLACE;
  if (isCalleeOf(node, parent)) context |= Shape.RECEIVER;
  if (givesName(parent, node)) context |= Shape.ANONYMOUS;
  if (parent.type === "UnaryExpression")
    context |=
      parent.operator === "typeof"
        ? Shape.GLOBAL
        : parent.operator === "delete"
          ? Context.DELETED
          : 0;
  if (parent.type === "SpreadElement") context |= spreadContext(parent, analysis);
  return headsChain(node, analysis) ? context | Context.FLAT : context;
}

function statementContext(statement: Node, { bracket, analysis }: Plan): number {
  const parent = analysis.parents.get(statement)!;
  if (parent.type === "IfStatement") return Context.LEADING | Context.ELSE;
  const isLast =
    (parent.type === "BlockStatement" || parent.type === "StaticBlock") &&
    parent.body.at(-1) === statement;
  if (parent !== bracket.body) return isLast ? Context.LEADING | Context.TAIL : Context.LEADING;
  // A block that declares something has braces around it, its own or its container's.
  if (analysis.brackets.get(bracket)!.bindings.size)
    return isLast ? Context.LEADING | Context.TAIL : Context.LEADING;
  return Context.LEADING | Context.FLAT | (isLast ? Context.INHERITS_TAIL : 0);
}

export function contextOf({ kind, node, scope }: Slot, plan: Plan): number {
  const { analysis } = plan;
  if (node.type === "Escape" && node.isMembers) return Context.BOUNDARY;
  if (kind === SlotKind.EXPRESSION)
    return boundaryContext(scope!) | expressionContext(node, analysis);
  if (kind === SlotKind.STATEMENTS) return boundaryContext(scope!) | statementContext(node, plan);
  if (kind === SlotKind.VALUE) return expressionContext(node, analysis);
  if (kind === SlotKind.VARIABLE)
    return analysis.parents.get(node)!.type === "ContinueStatement" ? Context.CONTINUES : 0;
  return node.type === "ConciseSite" ? Context.CONCISE : 0;
}
