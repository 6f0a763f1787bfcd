/** What a container needs to know about this template when it is a plug. */
import { Effect, Shape, SlotKind, Trait } from "../../runtime/format.ts";
import { isThisAlias } from "../normalize/alias-implicit.ts";
import type { Node } from "../syntax/nodes.ts";
import { isAnonymousFunction, isFunction, isMember } from "../syntax/shapes.ts";
import { walkQuoted } from "../syntax/walk.ts";
import type { Plan } from "./plan.ts";
import { leftmostChild } from "./precedence.ts";

/** The effects that reach past the template's own functions. */
export function effectsOf({ bracket, analysis }: Plan): number {
  let effects = 0;
  walkQuoted(bracket, (node) => {
    const position = analysis.effects.get(node);
    if (!position || position.stage.host) return;
    effects |=
      node.type === "ReturnStatement"
        ? Effect.RETURNS
        : node.type === "YieldExpression"
          ? Effect.YIELDS
          : Effect.AWAITS;
  });
  return effects;
}

export function firstNode(node: Node): Node {
  const child = leftmostChild(node);
  return child ? firstNode(child) : node;
}

const AMBIGUOUS = /^(Object(Expression|Pattern)|FunctionExpression|ClassExpression)$/;

export function shapeOf({ bracket, analysis, slotAt }: Plan): number {
  const { body } = bracket;
  if (body.type === "BlockStatement") {
    const isSingleIf = body.body.length === 1 && body.body[0]!.type === "IfStatement";
    return (
      Trait.BLOCK |
      (analysis.brackets.get(bracket)!.bindings.size ? Trait.DECLARES : 0) |
      (isSingleIf ? Trait.SINGLE_IF : 0)
    );
  }
  if (bracket.isMembers) return 0;
  const slot = slotAt.get(body);
  if (slot)
    return slot.kind === SlotKind.VARIABLE && !isThisAlias(slot.binding!.declaration)
      ? Trait.TRIVIAL | Trait.ASSIGNABLE
      : Trait.TRIVIAL;
  if (body.type === "Identifier")
    return Shape.GLOBAL | (body.name === "eval" ? Shape.RECEIVER : Trait.ASSIGNABLE);
  return (
    (isMember(body) ? Shape.RECEIVER : 0) |
    (body.type === "MemberExpression" ? Trait.ASSIGNABLE : 0) |
    (isAnonymousFunction(body) ? Shape.ANONYMOUS : 0) |
    (isFunction(body) ? Trait.FUNCTION : 0) |
    (AMBIGUOUS.test(firstNode(body).type) ? Trait.AMBIGUOUS_START : 0)
  );
}
