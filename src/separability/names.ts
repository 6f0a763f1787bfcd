/** Short names for pieces of source, for messages. */
import type { Node } from "../plugin/syntax/nodes.ts";
import { isCall, isMember, unwrap } from "../plugin/syntax/shapes.ts";

export function spell(wrapped: Node): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") return node.name;
  if (node.type === "PrivateName") return `#${node.id.name}`;
  if (node.type === "StringLiteral") return node.value;
  if (node.type === "ThisExpression") return "this";
  if (node.type === "Super") return "super";
  if (isCall(node)) return spell(node.callee)?.concat("(…)");
  if (!isMember(node)) return undefined;
  return `${spell(node.object) ?? "(…)"}${node.computed ? "[…]" : `.${spell(node.property)}`}`;
}

export function nameOf(node: Node, otherwise = "a function"): string {
  const name = spell(node);
  return name === undefined ? otherwise : `\`${name}\``;
}
