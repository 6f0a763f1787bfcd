/** Node builders that, unlike Babel's, take the added nodes as children. */
import * as t from "@babel/types";
import { embed, type Node } from "./nodes.ts";
import { become } from "./walk.ts";

/** `(0, node)`: the value alone, with no receiver and no name to give. */
export const valueOf = (node: Node): t.SequenceExpression => ({
  type: "SequenceExpression",
  expressions: [t.numericLiteral(0), embed(node)],
});

/** The braces of a function's body, which an arrow gets if it has none. */
export function ensureBlock(node: t.Function): t.BlockStatement {
  if (node.body.type !== "BlockStatement") {
    node.body = {
      type: "BlockStatement",
      directives: [],
      body: [{ type: "ReturnStatement", argument: node.body }],
    };
    if (node.type === "ArrowFunctionExpression") node.expression = false;
  }
  return node.body;
}

export const expressionStatement = (expression: Node): t.ExpressionStatement => ({
  type: "ExpressionStatement",
  expression: embed(expression),
});

export const block = (body: Node[]): t.BlockStatement => ({
  type: "BlockStatement",
  directives: [],
  body: body as t.Statement[],
});

export const declaration = (
  kind: "const" | "let",
  id: t.Identifier | t.ObjectPattern,
  init?: Node,
): t.VariableDeclaration => ({
  type: "VariableDeclaration",
  kind,
  declarations: [{ type: "VariableDeclarator", id, init: init && embed<t.Expression>(init) }],
});

export const arrow = (
  params: t.ArrowFunctionExpression["params"],
  body: Node,
): t.ArrowFunctionExpression => ({
  type: "ArrowFunctionExpression",
  params,
  body: embed(body),
  async: false,
  expression: body.type !== "BlockStatement",
});

export const call = (callee: Node, ...args: Node[]): t.CallExpression => ({
  type: "CallExpression",
  callee: embed(callee),
  arguments: args as t.Expression[],
});

export const pure = (node: t.CallExpression): t.CallExpression =>
  t.addComment(node, "leading", "#__PURE__");

export const unseenByCoverage = <N extends t.Node>(node: N): N =>
  t.addComment(node, "leading", " istanbul ignore next ");

/** `typeof value === "function"` */
export const holdsFunction = (value: t.Expression): t.BinaryExpression =>
  t.binaryExpression("===", t.unaryExpression("typeof", value), t.stringLiteral("function"));

/** Has Babel print the node on one line. */
export const oneLine = <N extends Node>(node: N): N => Object.assign(node, { _compact: true });

export const voidZero = (): t.UnaryExpression => t.unaryExpression("void", t.numericLiteral(0));

/**
 * Mends a shorthand property whose value has been replaced. Written out, `__proto__: x` would set the
 * prototype.
 */
export function expandShorthand(node: Node): Node {
  if (node.type !== "ObjectProperty" || !node.shorthand) return node;
  const { name } = node.key as t.Identifier;
  if (
    t.isIdentifier(node.value.type === "AssignmentPattern" ? node.value.left : node.value, { name })
  )
    return node;
  const key = name === "__proto__" ? { key: t.stringLiteral(name), computed: true } : {};
  return { ...node, ...key, shorthand: false, extra: undefined };
}

/** Puts a label on a statement, in place. */
export function addLabel(statement: Node, label: t.Identifier): void {
  become(statement, { type: "LabeledStatement", label, body: { ...(statement as t.Statement) } });
}

/** Most versions of Babel print `new (a?.b)()` and ``(a?.b)`c` `` without the parentheses they need. */
export function encloseChain(node: Node): void {
  const head =
    node.type === "NewExpression"
      ? node.callee
      : node.type === "TaggedTemplateExpression" && node.tag;
  if (head && head.type.startsWith("Optional"))
    become(head, { type: "ParenthesizedExpression", expression: { ...(head as t.Expression) } });
}

export const strictDirective = (): t.Directive => t.directive(t.directiveLiteral("use strict"));
