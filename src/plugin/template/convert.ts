/** Gives a bracket the tree from which its template derives. */
import { SlotKind } from "../../runtime/format.ts";
import { slotNode, type Tree } from "../../tree/nodes.ts";
import type { Spellings } from "../../tree/print.ts";
import { convertSyntax, type Origins } from "../syntax/convert.ts";
import type { Plan } from "./plan.ts";
import { hasDoubleName, Variables } from "./variables.ts";

export function convert(plan: Plan, origins?: Origins): { tree: Tree; spellings: Spellings } {
  const { bracket, slotAt } = plan;
  const variables = new Variables(plan);
  // A site's end and an alias of `this` belong to a node without standing for it.
  const lastSlotAt = new Map(plan.slots.map((slot) => [slot.node, slot]));
  const { root, spellings } = convertSyntax(bracket.body, {
    firstLine: bracket.loc?.start.line,
    origins,
    special(source) {
      const slot = slotAt.get(source);
      return slot && slot.kind !== SlotKind.VARIABLE ? slotNode(slot) : undefined;
    },
    variable(source) {
      const index = variables.at(source);
      return index === undefined ? undefined : [index, variables.spell(source)];
    },
    slotAt: (source, isLast) => (isLast ? lastSlotAt : slotAt).get(source)?.position,
  });
  const tree = {
    root: bracket.isMembers ? root.children[2]! : root,
    binders: plan.binders.map((binding) => variables.of(binding)),
    variables: variables.list,
    isFixed: hasDoubleName(plan),
  };
  return { tree, spellings };
}
