/** Works out, at build time, all that a splice needs to know about the place of its slot. */
import type * as t from "@babel/types";
import {
  ANONYMOUS,
  AWAITS,
  BOUNDARY,
  CONCISE,
  CONTINUES,
  DELETED,
  ELEMENTS,
  ELSE,
  EXPRESSION,
  FLAT,
  FOLLOWED,
  GLOBAL,
  INHERITS_LEADING,
  INHERITS_TAIL,
  KEY,
  LEADING,
  MEMBER,
  PLACE,
  PROPERTIES,
  RECEIVER,
  RETURNS,
  STATEMENTS,
  TAIL,
  VALUE,
  VARIABLE,
  YIELDS,
} from "../../runtime/format.ts";
import { ancestors, scopesAround, type Analysis, type Scope } from "../syntax/bindings.ts";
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
  if (!isFunction(head.node) || !scopes.includes(head.body!)) return BOUNDARY;
  return BOUNDARY | RETURNS | (head.node.async ? AWAITS : 0) | (head.node.generator ? YIELDS : 0);
}

function leadingContext(node: Node, analysis: Analysis): number {
  for (const [parent, child] of ancestors(node, analysis)) {
    if (parent.type === "Bracket") return INHERITS_LEADING;
    if (parent.type === "ExpressionStatement" || parent.type === "ConciseSite") return LEADING;
    if (parent.type === "ArrowFunctionExpression") return parent.body === child ? LEADING : 0;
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
  if ("key" in parent && parent.key === node) return KEY;
  // After a number, a dot would be a decimal point.
  return isMember(parent) &&
    parent.property === node &&
    !parent.optional &&
    parent.object.type !== "NumericLiteral"
    ? MEMBER
    : 0;
}

function spreadContext(spread: Node, analysis: Analysis): number {
  const list = analysis.parents.get(spread) as
    t.ObjectExpression | t.ArrayExpression | t.CallExpression;
  const items =
    list.type === "ObjectExpression"
      ? list.properties
      : list.type === "ArrayExpression"
        ? list.elements
        : list.arguments;
  return (
    (list.type === "ObjectExpression" ? PROPERTIES : ELEMENTS) |
    (items.at(-1) === spread ? 0 : FOLLOWED)
  );
}

/** The operator whose chain a plug may continue without parentheses. */
export function continuedOperator(node: Node, analysis: Analysis): string | undefined {
  const parent = analysis.parents.get(node)!;
  const isAssociative = parent.type === "LogicalExpression";
  return (isAssociative || leftmostChild(parent) === node) && !isInForInit(node, analysis)
    ? chainOperator(parent)
    : undefined;
}

/** Whether the template is one chain, and the hole is the first thing that it evaluates. */
function headsChain(node: Node, analysis: Analysis): boolean {
  const operator = continuedOperator(node, analysis);
  for (const [parent, child] of ancestors(node, analysis)) {
    if (parent.type === "Bracket") return operator !== undefined;
    if (chainOperator(parent) !== operator || leftmostChild(parent) !== child) break;
  }
  return false;
}

function expressionContext(node: Node, analysis: Analysis): number {
  const parent = analysis.parents.get(node)!;
  let context = leadingContext(node, analysis) | keyContext(parent, node);
  if (node.type !== "Escape") return context;
  if (node.isPlace) context |= PLACE;
  if (isCalleeOf(node, parent)) context |= RECEIVER;
  if (givesName(parent, node)) context |= ANONYMOUS;
  if (parent.type === "UnaryExpression")
    context |= parent.operator === "typeof" ? GLOBAL : parent.operator === "delete" ? DELETED : 0;
  if (parent.type === "SpreadElement") context |= spreadContext(parent, analysis);
  return headsChain(node, analysis) ? context | FLAT : context;
}

function statementContext(statement: Node, { bracket, analysis }: Plan): number {
  const parent = analysis.parents.get(statement)!;
  if (parent.type === "IfStatement") return LEADING | ELSE;
  const isLast =
    (parent.type === "BlockStatement" || parent.type === "StaticBlock") &&
    parent.body.at(-1) === statement;
  if (parent !== bracket.body) return isLast ? LEADING | TAIL : LEADING;
  // A block that declares something has braces around it, its own or its container's.
  if (analysis.brackets.get(bracket)!.bindings.size) return isLast ? LEADING | TAIL : LEADING;
  return LEADING | FLAT | (isLast ? INHERITS_TAIL : 0);
}

export function contextOf({ kind, node, scope }: Slot, plan: Plan): number {
  const { analysis } = plan;
  if (node.type === "Escape" && node.isMembers) return BOUNDARY;
  if (kind === EXPRESSION) return boundaryContext(scope!) | expressionContext(node, analysis);
  if (kind === STATEMENTS) return boundaryContext(scope!) | statementContext(node, plan);
  if (kind === VALUE) return expressionContext(node, analysis);
  if (kind === VARIABLE)
    return analysis.parents.get(node)!.type === "ContinueStatement" ? CONTINUES : 0;
  return node.type === "ConciseSite" ? CONCISE : 0;
}
