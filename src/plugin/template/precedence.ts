/** How tightly each expression binds, and how tightly each position needs its operand to. */
import { Precedence } from "../../runtime/format.ts";
import { BINARY } from "../../tree/precedence.ts";
import { ancestors, type ScopeAnalysis } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isCalleeOf, isMember } from "../syntax/shapes.ts";

const BY_TYPE: Partial<Record<Node["type"], number>> = {
  SequenceExpression: Precedence.SEQUENCE,
  AssignmentExpression: Precedence.ASSIGNMENT,
  ArrowFunctionExpression: Precedence.ASSIGNMENT,
  YieldExpression: Precedence.ASSIGNMENT,
  ConditionalExpression: Precedence.CONDITIONAL,
  UnaryExpression: Precedence.UNARY,
  AwaitExpression: Precedence.UNARY,
  UpdateExpression: Precedence.UPDATE,
  OptionalCallExpression: Precedence.CHAIN,
  OptionalMemberExpression: Precedence.CHAIN,
  NumericLiteral: Precedence.CHAIN,
  CallExpression: Precedence.CALL,
  MemberExpression: Precedence.CALL,
  NewExpression: Precedence.CALL,
  TaggedTemplateExpression: Precedence.CALL,
};

export function precedenceOf(node: Node): number {
  if (node.type === "BinaryExpression" || node.type === "LogicalExpression")
    return BINARY.get(node.operator)!;
  return BY_TYPE[node.type] ?? Precedence.PRIMARY;
}

/** The operator of a chain that V8 parses as one flat list, however long it is. */
export function chainOperator(node: Node): string | undefined {
  if (node.type === "SequenceExpression") return ",";
  if (node.type === "LogicalExpression") return node.operator;
  return node.type === "BinaryExpression" && /^([-+*/%&|^]|<<|>>>?)$/.test(node.operator)
    ? node.operator
    : undefined;
}

/** In the first clause of a `for`, a bare `in` would end the expression. */
export function isInForInit(node: Node, analysis: ScopeAnalysis): boolean {
  for (const [parent, child] of ancestors(node, analysis)) {
    if (parent.type === "ForStatement" && parent.init === child) return true;
    if (parent.type === "BlockStatement" || parent.type === "Bracket") break;
  }
  return false;
}

/** A call at the head of `new a.b()` would take the arguments of `new`. */
function isConstructed(node: Node, analysis: ScopeAnalysis): boolean {
  for (const [parent, child] of ancestors(node, analysis)) {
    if (parent.type === "NewExpression") return parent.callee === child;
    if (
      !(isMember(parent)
        ? parent.object === child
        : parent.type === "TaggedTemplateExpression" && parent.tag === child)
    )
      break;
  }
  return false;
}

function demandOf(parent: Node, node: Node): number {
  if (isCalleeOf(node, parent)) return Precedence.CALL;
  switch (parent.type) {
    case "BinaryExpression":
    case "LogicalExpression":
      if (parent.operator === "??") return BINARY.get("|")!;
      if (parent.operator === "**")
        return parent.left === node ? Precedence.UPDATE : precedenceOf(parent);
      return precedenceOf(parent) + (parent.left === node ? 0 : 1);
    case "UnaryExpression":
      // Signs would run together.
      return parent.operator === "+" || parent.operator === "-"
        ? Precedence.CHAIN
        : Precedence.UNARY;
    case "AwaitExpression":
      return Precedence.UNARY;
    case "ConditionalExpression":
      return parent.test === node ? Precedence.CONDITIONAL + 1 : Precedence.ASSIGNMENT;
    case "MemberExpression":
    case "OptionalMemberExpression":
      return parent.object === node ? Precedence.CALL : Precedence.SEQUENCE;
    case "ClassDeclaration":
    case "ClassExpression":
      return Precedence.CALL;
    case "ForOfStatement":
      return Precedence.ASSIGNMENT;
    case "Bracket":
    case "SequenceExpression":
    case "SwitchCase":
    case "TemplateLiteral":
      return Precedence.SEQUENCE;
    default:
      return parent.type.endsWith("Statement") ? Precedence.SEQUENCE : Precedence.ASSIGNMENT;
  }
}

/** The loosest precedence that needs no parentheses in this node's place. */
export function precedenceDemanded(node: Node, analysis: ScopeAnalysis): number {
  if (isConstructed(node, analysis)) return Precedence.PRIMARY;
  const demand = demandOf(analysis.parents.get(node)!, node);
  return isInForInit(node, analysis) ? Math.max(demand, BINARY.get("in")! + 1) : demand;
}

/** The child that an expression's text begins with. */
export function leftmostChild(node: Node): Node | undefined {
  switch (node.type) {
    case "AssignmentExpression":
    case "BinaryExpression":
    case "LogicalExpression":
      return node.left;
    case "CallExpression":
    case "OptionalCallExpression":
      return node.callee;
    case "MemberExpression":
    case "OptionalMemberExpression":
      return node.object;
    case "ConditionalExpression":
      return node.test;
    case "SequenceExpression":
      return node.expressions[0];
    case "TaggedTemplateExpression":
      return node.tag;
    case "UpdateExpression":
      return node.prefix ? undefined : node.argument;
  }
}
