/**
 * Keeps a hole from being more than a value, where one of the back ends would make it so.
 *
 *     delete $(c)                →   delete (0, $(c))
 *     $.ref(c).value()           →   (0, $.ref(c).value)()
 *     $.ref(c).value = () => {}  →   $.ref(c).value = (0, () => {})
 *     (f) = () => {}             →   f = (0, () => {})
 */
import * as t from "@babel/types";
import { call, valueOf } from "../syntax/build.ts";
import { widen, type Bracket, type Node } from "../syntax/nodes.ts";
import { isAnonymousFunction, isCall } from "../syntax/shapes.ts";
import { become, walkQuoted } from "../syntax/walk.ts";

const isPlace = (node: Node): boolean => node.type === "Escape" && node.isPlace;

/** The field of a node that must be a plain value, if one is not. */
function attachedField(node: Node): string | undefined {
  if (node.type === "UnaryExpression" && node.operator === "delete")
    return widen(node.argument).type === "Escape" && !isPlace(node.argument)
      ? "argument"
      : undefined;
  if (isCall(node) && isPlace(node.callee)) return "callee";
  if (node.type === "TaggedTemplateExpression" && isPlace(node.tag)) return "tag";
  if (node.type !== "AssignmentExpression" && node.type !== "AssignmentPattern") return undefined;
  const givesNoName = isPlace(node.left) || node.left.extra?.parenthesized;
  return givesNoName && isAnonymousFunction(node.right) ? "right" : undefined;
}

export function detachValues(bracket: Bracket): boolean {
  let hasChanged = false;
  walkQuoted(bracket, (node) => {
    const field = attachedField(node);
    const fields = node as unknown as Record<string, Node>;
    hasChanged ||= field !== undefined || node.type === "ImportExpression";
    if (field) fields[field] = valueOf(fields[field]!);
    // Babel 7's form, whose callee is a node that can be persisted.
    else if (node.type === "ImportExpression")
      become(node, call(t.import(), node.source, ...(node.options ? [node.options] : [])));
  });
  return hasChanged;
}
