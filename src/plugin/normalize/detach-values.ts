/**
 * Keeps a hole from being more than a value, where one of the back ends would make it so.
 *
 *     delete $(c)                →   delete (0, $(c))
 *     $.ref(c).value()           →   (0, $.ref(c).value)()
 *     $.ref(c).value = () => {}  →   $.ref(c).value = (0, () => {})
 */
import * as t from "@babel/types";
import { call, valueOf } from "../syntax/build.ts";
import { widen, type Bracket, type Node } from "../syntax/nodes.ts";
import { isAnonymousFunction, isCall } from "../syntax/shapes.ts";
import { become, walkQuoted } from "../syntax/walk.ts";

const isPlace = (node: Node): boolean => node.type === "Escape" && node.isPlace;

export function detachValues(bracket: Bracket): void {
  walkQuoted(bracket, (node) => {
    if (node.type === "UnaryExpression" && node.operator === "delete") {
      if (widen(node.argument).type === "Escape" && !isPlace(node.argument))
        node.argument = valueOf(node.argument);
    } else if (isCall(node)) {
      if (isPlace(node.callee)) node.callee = valueOf(node.callee);
    } else if (node.type === "TaggedTemplateExpression") {
      if (isPlace(node.tag)) node.tag = valueOf(node.tag);
    } else if (node.type === "AssignmentExpression" || node.type === "AssignmentPattern") {
      if (isPlace(node.left) && isAnonymousFunction(node.right)) node.right = valueOf(node.right);
    } else if (node.type === "ImportExpression") {
      // Babel 7's form, whose callee is a node that can be persisted.
      become(node, call(t.import(), node.source, ...(node.options ? [node.options] : [])));
    }
  });
}
