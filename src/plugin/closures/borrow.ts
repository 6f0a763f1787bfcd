/**
 * A body that moves into a new function would lose `this`, `arguments`, `new.target` and `super`. So it
 * reaches them through constants and arrows that stay behind.
 */
import { expression } from "@babel/template";
import * as t from "@babel/types";
import { isSpelling } from "../syntax/analyze-scopes.ts";
import { arrow, call, declaration, expandShorthand } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { isCall, isCalleeOf, isField, isFunction } from "../syntax/shapes.ts";
import { mapChildren } from "../syntax/walk.ts";
import type { Translation } from "./translation.ts";

const LENIENT = { allowSuperOutsideMethod: true };

const SUPER_MEMBER = expression(
  "(%%key%%) => %%cell%%(() => super[%%key%%], (%%value%%) => super[%%key%%] = %%value%%)",
  LENIENT,
);
const SUPER_DELETE = expression("(%%key%%) => delete super[%%key%%]", LENIENT);
const SUPER_CALL = expression("(...%%args%%) => super(...%%args%%)", LENIENT);

/** Gives the new body, and the declarations that it needs. */
export function borrowImplicit(
  body: t.BlockStatement,
  { header }: Translation,
): [body: t.BlockStatement, lenders: t.Statement[]] {
  const { fresh } = header;
  const lenders = new Map<string, t.VariableDeclaration>();

  // Each function numbers its own, since an inner arrow borrows from the function around it.
  function keep(hint: string, value: Node): t.Identifier {
    if (!lenders.has(hint)) lenders.set(hint, declaration("const", header.numbered(hint), value));
    return { ...(lenders.get(hint)!.declarations[0]!.id as t.Identifier) };
  }
  const borrow = (name: string, lender: t.Expression, ...args: Node[]): t.CallExpression =>
    call(keep(name, lender), ...args);
  // A derived constructor has no `this` until it has called `super`.
  const borrowThis = (): t.Expression => borrow("getThis", arrow([], t.thisExpression()));
  const isSuperMember = (node: Node): node is t.MemberExpression =>
    node.type === "MemberExpression" && node.object.type === "Super";
  const keyIn = ({ computed, property }: t.MemberExpression): Node =>
    computed ? visit(property) : t.stringLiteral((property as t.Identifier).name);

  function visit(node: Node, parent?: Node, key?: string): Node {
    const children = (only?: string): Node =>
      expandShorthand(
        mapChildren(node, (child, field) =>
          only && field !== only ? child : visit(child, node, field),
        ),
      );
    if (node.type === "StaticBlock") return node;
    if (isField(node) || (isFunction(node) && node.type !== "ArrowFunctionExpression"))
      return children("key");
    if (node.type === "ThisExpression") return borrowThis();
    if (node.type === "MetaProperty") return keep(node.meta.name + "Meta", node);
    if (node.type === "Identifier" && node.name === "arguments")
      return parent && isSpelling(parent, key!) ? node : keep("outerArguments", node);
    if (isSuperMember(node)) {
      const lender = SUPER_MEMBER({
        key: fresh("key"),
        value: fresh("value"),
        cell: header.helper("cell"),
      });
      const member = t.memberExpression(
        borrow("superMember", lender, keyIn(node)),
        t.identifier("value"),
      );
      return parent && isCalleeOf(node, parent)
        ? call(header.helper("withReceiver"), member, borrowThis())
        : member;
    }
    if (
      node.type === "UnaryExpression" &&
      node.operator === "delete" &&
      isSuperMember(node.argument)
    )
      return borrow("superDelete", SUPER_DELETE({ key: fresh("key") }), keyIn(node.argument));
    if (isCall(node) && node.callee.type === "Super") {
      return borrow(
        "superCall",
        SUPER_CALL({ args: fresh("args") }),
        ...node.arguments.map((argument) => visit(argument)),
      );
    }
    return children();
  }

  return [visit(body) as t.BlockStatement, [...lenders.values()]];
}
