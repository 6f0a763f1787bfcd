/**
 * Estimates how much of V8's stack the syntax around a slot takes to compile, in the units of
 * `limits.ts`. Each weight is 100,000 over the depth at which that form alone overflows on Node 20.
 */
import { Context } from "../../runtime/format.ts";
import { ancestors, type ScopeAnalysis } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isCall } from "../syntax/shapes.ts";

const WEIGHTS: Partial<Record<Node["type"], number>> = {
  BlockStatement: 35,
  IfStatement: 27,
  ForStatement: 76,
  WhileStatement: 76,
  DoWhileStatement: 76,
  ForInStatement: 142,
  ForOfStatement: 142,
  TryStatement: 30,
  SwitchStatement: 50,
  LabeledStatement: 15,
  ArrowFunctionExpression: 93,
  FunctionDeclaration: 70,
  FunctionExpression: 70,
  ObjectMethod: 70,
  ClassMethod: 70,
  ClassPrivateMethod: 70,
  ClassBody: 50,
  ArrayExpression: 50,
  ObjectExpression: 72,
  TemplateLiteral: 72,
  ConditionalExpression: 39,
  AssignmentExpression: 39,
  BinaryExpression: 16,
  LogicalExpression: 16,
  UnaryExpression: 16,
};

const ARGUMENT = 72;
const OPERAND = 15;
/** The closures back end makes at least one call for each hole. */
const LEAST = 27;

function weightOf(parent: Node, child: Node): number {
  if (isCall(parent) || parent.type === "NewExpression")
    return parent.callee === child ? OPERAND : ARGUMENT;
  if (parent.type === "MemberExpression" || parent.type === "OptionalMemberExpression")
    return parent.object === child ? OPERAND : ARGUMENT;
  return WEIGHTS[parent.type] ?? 0;
}

/** A tail hole at the top of a block adds no syntax, so only that call counts. */
const TAIL_CALL = 14;

export function nestingOf(node: Node, context: number, analysis: ScopeAnalysis): number {
  const isAtTop = analysis.parents.get(analysis.parents.get(node)!)?.type === "Bracket";
  if (isAtTop && node.type === "ExpressionStatement" && context & (Context.FLAT | Context.TAIL))
    return context & Context.FLAT ? 0 : TAIL_CALL;
  let nesting = 0;
  for (const [parent, child] of ancestors(node, analysis)) {
    if (parent.type === "Bracket") break;
    const outer = analysis.parents.get(parent)!;
    // A block has braces only if it declares something.
    const isBare =
      outer.type === "Bracket" &&
      parent.type === "BlockStatement" &&
      !analysis.brackets.get(outer)!.bindings.size;
    if (!isBare) nesting += weightOf(parent, child);
  }
  return Math.max(nesting, LEAST);
}
