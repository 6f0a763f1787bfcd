/**
 * From a parser's tree to that of `nodes.ts`, for the syntax that Babel and acorn give alike.
 * `plugin/syntax/convert.ts` and `parse/convert.ts` each add the rest for their parser.
 */
import type * as t from "@babel/types";
import type * as es from "acorn";
import {
  CallFlag,
  flagsOf,
  FunctionFlag,
  isAnonymous,
  literal,
  node,
  parent,
  type Kind,
  type Node,
} from "./nodes.ts";

type Syntax = t.Node | es.AnyNode;

export const text = (source: string): Node => node("text", source);

/** An anonymous function here takes a name, which one that arrives through a hole must not. */
export function named(value: Node): Node {
  if (isAnonymous(value)) value.detail = flagsOf(value) | FunctionFlag.NAMED;
  return value;
}

export const functionFlags = (source: t.Function | es.Function): number =>
  (source.type === "ArrowFunctionExpression" ? FunctionFlag.ARROW : 0) |
  (source.async ? FunctionFlag.ASYNC : 0) |
  (source.generator ? FunctionFlag.GENERATOR : 0);

const isMember = (source: Syntax): boolean =>
  (source.type === "ChainExpression" ? source.expression : source).type.endsWith(
    "MemberExpression",
  );

export const receiverFlag = (callee: Syntax): number =>
  isMember(callee) ? CallFlag.ON_RECEIVER : 0;

/** Gives a function that converts such a node, and no other. `visitChild` gives `NONE` for a missing child. */
export function sharedSyntax(
  visitChild: (child: never) => Node,
): (source: Syntax) => Node | undefined {
  type Child = Syntax | null | undefined;
  const visit = visitChild as (child: Child) => Node;
  const all = (children: readonly Child[]): Node[] => children.map(visit);
  const of = (kind: Kind, ...children: Child[]): Node => node(kind, undefined, all(children));

  function convertUnary({ operator, argument }: t.UnaryExpression | es.UnaryExpression): Node {
    const operand = visit(argument);
    if (operator === "typeof" && operand.kind === "global") return node("probe", operand.detail);
    if (operator !== "delete") return node("unary", operator, [operand]);
    // The optimizer could reduce the operand of `delete (0, a.b)` to a member.
    return isMember(argument) || operand.kind === "hole"
      ? parent("delete", operand)
      : parent("sequence", operand, literal(true));
  }

  return (source) => {
    switch (source.type) {
      case "Super":
        return text("super");
      case "TemplateLiteral": {
        const parts = source.quasis.flatMap(({ value }, at) =>
          at ? [visit(source.expressions[at - 1]), text(value.raw)] : text(value.raw),
        );
        return node("template", undefined, parts);
      }
      case "TaggedTemplateExpression":
        return node("tagged", receiverFlag(source.tag), all([source.tag, source.quasi]));
      case "ArrayExpression":
      case "ArrayPattern":
        return node("array", undefined, all(source.elements));
      case "ObjectExpression":
      case "ObjectPattern":
        return node("object", undefined, all(source.properties));
      case "SpreadElement":
      case "RestElement":
        return of("spread", source.argument);
      case "UnaryExpression":
        return convertUnary(source);
      case "UpdateExpression": {
        const { prefix, operator, argument } = source;
        return node("update", prefix ? `${operator}x` : `x${operator}`, [visit(argument)]);
      }
      case "BinaryExpression":
        return node("binary", source.operator, [visit(source.left), visit(source.right)]);
      case "LogicalExpression":
        return node("logical", source.operator, [visit(source.left), visit(source.right)]);
      case "ConditionalExpression":
        return of("conditional", source.test, source.consequent, source.alternate);
      case "SequenceExpression":
        return node("sequence", undefined, all(source.expressions));
      case "NewExpression":
        return node("new", undefined, all([source.callee, ...source.arguments]));
      case "AwaitExpression":
        return node("suspend", "await", [visit(source.argument)]);
      case "YieldExpression":
        return node("suspend", source.delegate ? "yield*" : "yield", [visit(source.argument)]);
      case "ExpressionStatement":
        return of("expression", source.expression);
      case "VariableDeclarator":
        return parent("declarator", visit(source.id), named(visit(source.init)));
      case "IfStatement":
        return of("if", source.test, source.consequent, source.alternate);
      case "ForStatement":
        return of("for", source.init, source.test, source.update, source.body);
      case "WhileStatement":
        return of("while", source.test, source.body);
      case "DoWhileStatement":
        return of("do", source.body, source.test);
      case "ForInStatement":
      case "ForOfStatement": {
        const word = source.type === "ForInStatement" ? "in" : source.await ? "await" : "of";
        return node("each", word, all([source.left, source.right, source.body]));
      }
      case "TryStatement": {
        const { handler } = source;
        return of("try", source.block, handler?.param, handler?.body, source.finalizer);
      }
      case "SwitchStatement":
        return node("switch", undefined, all([source.discriminant, ...source.cases]));
      case "ReturnStatement":
        return of("return", source.argument);
      case "ThrowStatement":
        return of("throw", source.argument);
      case "DebuggerStatement":
        return of("debugger");
    }
  };
}
