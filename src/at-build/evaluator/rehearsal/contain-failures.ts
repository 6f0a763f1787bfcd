/**
 * Lets a module load whatever its statements do. The smallest part that fails, or depends on something unknown,
 * is unknown. The functions stay as they were marked.
 *
 *     const limits = { rows: 10, bytes: Number(process.env.MAX) };
 *  →  let limits;
 *     try { limits = HOST.attempt(() => ({ rows: 10, bytes: HOST.attempt(() => Number(…)) })); }
 *     catch (error) { limits = HOST.unknownFor(error); }
 */
import type { PluginObj } from "@babel/core";
import * as t from "@babel/types";
import { arrow, block, call, expressionStatement } from "../../../plugin/syntax/build.ts";
import type { Node } from "../../../plugin/syntax/nodes.ts";
import { isFunction } from "../../../plugin/syntax/shapes.ts";
import { mapChildren } from "../../../plugin/syntax/walk.ts";
import { HOST } from "../../protocol.ts";
import { awaits, runsSome } from "../../syntax.ts";
import { META } from "../link-imports.ts";

/** What the changed code calls, besides the methods of `Host`. */
export interface Containing {
  attempt(compute: () => unknown): unknown;
  note(operand: unknown): unknown;
  unknownFor(error: unknown): unknown;
  /** Is around what is awaited. */
  limit(promise: unknown): unknown;
  /** Is around what tells where the module is. */
  locate(place: unknown): unknown;
}

const host = (method: keyof Containing, argument: Node): t.CallExpression =>
  call(t.memberExpression(t.identifier(HOST), t.identifier(method)), argument);

const attempted = (node: Node): t.CallExpression => host("attempt", arrow([], node));

const isInert = (root: Node): boolean =>
  !runsSome(
    root,
    (node) =>
      !isFunction(node) &&
      !/^(\w+Literal|(Array|Object)Expression|ObjectProperty)$/.test(node.type),
  );

/** A value that is kept or handed on. An anonymous class would lose its name in a call. */
function containValue(node: Node): Node {
  if (isInert(node) || node.type === "ClassExpression") return node;
  const contained = containParts(node);
  return node.type === "SpreadElement" || awaits(node) ? contained : attempted(contained);
}

/** An operand keeps its value, so that a test such as `typeof define === "function"` goes the way that works. */
function containParts(node: Node): Node {
  if (isFunction(node) || /^Class|Pattern$/.test(node.type)) return node;
  if (node.type === "AwaitExpression")
    return { ...node, argument: host("limit", containValue(node.argument)) };
  if (t.isUnaryExpression(node as t.Node, { operator: "typeof" })) {
    const { argument } = node as t.UnaryExpression;
    if (argument.type === "Identifier")
      return t.sequenceExpression([attempted({ ...argument }), node as t.UnaryExpression]);
  }
  const isOperator =
    /^(Binary|Unary)/.test(node.type) && (node as t.UnaryExpression).operator !== "delete";
  const isStore = node.type === "AssignmentExpression";
  return mapChildren(node, (child, key) => {
    if (/^(value|elements|arguments)$/.test(key) || (isStore && key === "right"))
      return containValue(child);
    const contained = containParts(child);
    return (isOperator || key === "test") && !isInert(child) ? host("note", contained) : contained;
  });
}

const assign = (target: Node, value: Node): t.Statement =>
  expressionStatement(t.assignmentExpression("=", target as t.LVal, value as t.Expression));

function tried(statement: t.Statement, names: readonly string[] = []): t.Statement {
  const error = (): t.Identifier => t.identifier(`${HOST}_error`);
  const stores = names.map((name) => assign(t.identifier(name), host("unknownFor", error())));
  return t.tryStatement(block([statement]), t.catchClause(error(), block(stores)));
}

/** The first statement declares the names. */
function containDeclarator(kind: string, id: Node, init: Node | null | undefined): t.Statement[] {
  const names = Object.keys(t.getBindingIdentifiers(id as t.Node));
  const declarators = names.map((name) => t.variableDeclarator(t.identifier(name)));
  return [
    ...(names.length ? [t.variableDeclaration(kind === "var" ? "var" : "let", declarators)] : []),
    ...(init ? [tried(assign(id, containValue(init)), names)] : []),
  ];
}

function containStatement(node: t.Statement): t.Statement[] {
  switch (node.type) {
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id, init }) => containDeclarator(node.kind, id, init));
    case "ClassDeclaration":
      return containDeclarator("let", { ...node.id! }, { ...node, type: "ClassExpression" });
    case "ExportNamedDeclaration":
      if (!node.declaration) return [node];
      return containStatement(node.declaration).map((each) =>
        t.isDeclaration(each) ? t.exportNamedDeclaration(each) : each,
      );
    case "ExportDefaultDeclaration":
      if (t.isExpression(node.declaration))
        node.declaration = containValue(node.declaration) as t.Expression;
      return [node];
    case "BlockStatement":
      return [{ ...node, body: node.body.flatMap(containStatement) }];
    case "ExpressionStatement": {
      const { expression } = node;
      if (!t.isCallExpression(expression) || !t.matchesPattern(expression.callee, `${HOST}.later`))
        return [tried(expressionStatement(containParts(expression)))];
      const part = expression.arguments[0] as t.ArrowFunctionExpression;
      part.body = containStatement(part.body as t.Statement)[0] as t.BlockStatement;
      return [node];
    }
    default:
      return [t.isDeclaration(node) ? node : tried(node)];
  }
}

const PLACES = new Set([META, "__filename", "__dirname"]);

export const containFailures: PluginObj = {
  visitor: {
    Program(program) {
      for (const name of PLACES)
        if (program.scope.hasGlobal(name))
          program.traverse({
            ReferencedIdentifier(path) {
              if (path.node.name !== name || path.scope.getBinding(name)) return;
              path.replaceWith(host("locate", t.identifier(name)));
              path.skip();
            },
          });
      program.node.body = program.node.body.flatMap(containStatement);
      program.scope.crawl();
    },
  },
};
