/**
 * Lists what a bracket persists, with the properties that it reads of each value, so that
 * `runtime/missing-escape.ts` can refuse a forgotten `$`.
 *
 *     f(test, field.value)   →   [test], [field, "value"]
 */
import * as t from "@babel/types";
import { SlotKind, type Use } from "../../runtime/format.ts";
import { initializerOf, type Binding } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isMember, isWrapper, keyOf, unwrap } from "../syntax/shapes.ts";
import type { Plan } from "./plan.ts";

/** Whether its declaration shows that a variable holds a primitive or a function. Types may lie, so they are not asked. */
function holdsNoList(binding: Binding): boolean {
  const { kind, references } = binding;
  if (kind === "function" || kind === "class" || kind === "self")
    return !references.some(({ isWrite }) => isWrite);
  const init = kind === "const" ? (initializerOf(binding) as t.Node | undefined) : undefined;
  return t.isLiteral(init) || t.isFunction(init) || t.isBinaryExpression(init);
}

/** How the runtime can learn a member's key, if it can without running anything. */
function stepOf(
  { property, computed }: t.MemberExpression | t.OptionalMemberExpression,
  { slotAt }: Plan,
): string | number | undefined {
  const slot = slotAt.get(property);
  if (slot) return slot.kind === SlotKind.VALUE ? slot.argument : undefined;
  return property.type === "NumericLiteral" ? String(property.value) : keyOf(property, computed);
}

/** The keys that are read from a value one after another, and the expression that gives the last. */
function follow(node: Node, plan: Plan): [steps: (string | number)[], whole: Node] {
  const steps: (string | number)[] = [];
  for (let parent; ; node = parent) {
    parent = plan.analysis.parents.get(node)!;
    if (isWrapper(parent)) continue;
    const step = isMember(parent) && parent.object === node ? stepOf(parent, plan) : undefined;
    if (step !== undefined) steps.push(step);
    else {
      // What is about to be overwritten is not read.
      if (parent.type === "AssignmentExpression" && parent.operator === "=" && parent.left === node)
        steps.pop();
      return [steps, node];
    }
  }
}

/** `spliced` has the operands of the file's escapes. */
export function findUses(plan: Plan, spliced: ReadonlySet<Node>): Use[] {
  const uses = new Map<string, Use>();
  for (const { kind, node, argument } of plan.slots) {
    const reference = kind === SlotKind.VALUE && plan.analysis.references.get(node);
    // A later stage's bracket has become calls of the runtime, whose names have no place.
    if (!reference || (plan.bracket.loc && !node.loc)) continue;
    const [steps, whole] = follow(node, plan);
    if (!steps.length && reference.binding && holdsNoList(reference.binding)) continue;
    // In `bracket(bracket($(code)))` the code is spliced, one stage later.
    if (spliced.has(unwrap(whole))) continue;

    const key = JSON.stringify([argument, steps]);
    const { line, column } = (node.loc ?? plan.bracket.loc)?.start ?? { line: 1, column: 0 };
    const use = [`${line}:${column + 1}`, reference.name, argument] as const;
    if (!uses.has(key)) uses.set(key, steps.length ? [...use, steps] : use);
  }
  return [...uses.values()];
}
