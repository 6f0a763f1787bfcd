/** Lays out a bracket's template: its slots, its arguments and its binders. Both forms follow it. */
import * as t from "@babel/types";
import { SlotKind } from "../../runtime/format.ts";
import { isThisAlias } from "../normalize/alias-implicit.ts";
import {
  bindingsOf,
  crossesHole,
  isCrossing,
  type Binding,
  type Scope,
  type ScopeAnalysis,
} from "../syntax/bindings.ts";
import type { Bracket, Node } from "../syntax/nodes.ts";
import { statementEscape } from "../syntax/shapes.ts";
import { forEachChild } from "../syntax/walk.ts";
import { planFrames, type Frames } from "./frames.ts";
import { planNames, type Names } from "./names.ts";
import { persistedValue, type Persisted } from "./persistence.ts";
import { placeSites, type Sites } from "./sites.ts";

export interface Slot {
  readonly kind: SlotKind.Type;
  /** What the slot stands for. For statements, it is the statement that the escape makes up. */
  readonly node: Node;
  readonly position: number;
  /** Holes and sites have a scope. */
  readonly scope?: Scope;
  argument: number;
  /** A persisted value's name. */
  readonly name?: string;
  /** For a variable or label of another bracket: that bracket's plan, and the binder. */
  readonly owner?: Plan;
  readonly binding?: Binding;
}

/** What the generator passes when it evaluates the bracket. */
export type Argument =
  | { readonly kind: "escape"; readonly slot: Slot; readonly expression: t.Expression }
  | { readonly kind: "value"; readonly expression: t.Expression }
  | { readonly kind: "owner"; readonly owner: Plan };

export interface Plan {
  readonly bracket: Bracket;
  readonly analysis: ScopeAnalysis;
  readonly slots: Slot[];
  readonly slotAt: Map<Node, Slot>;
  readonly args: Argument[];
  /** The variables and labels that other brackets refer to. */
  readonly binders: Binding[];
  readonly frames: Frames;
  readonly names: Names;
  readonly sites: Sites;
}

export const isHole = ({ kind }: Slot): boolean =>
  kind === SlotKind.EXPRESSION || kind === SlotKind.STATEMENTS;

/** `plans` has those of the brackets around this one. */
export function planTemplate(
  bracket: Bracket,
  analysis: ScopeAnalysis,
  plans: Map<Bracket, Plan>,
): Plan {
  const binders = bindingsOf(bracket, analysis).filter(isCrossing);
  const sites = placeSites(bracket, binders, analysis);
  const slots: Slot[] = [];
  const slotAt = new Map<Node, Slot>();
  const args: Argument[] = [];
  const shared = new Map<unknown, number>();

  function add(kind: SlotKind.Type, node: Node, fields: Partial<Slot>): Slot {
    const slot = { kind, node, position: slots.length, argument: args.length, ...fields };
    slots.push(slot);
    if (kind !== SlotKind.SITE_END && kind !== SlotKind.THIS_ALIAS) slotAt.set(node, slot);
    return slot;
  }

  /** A variable is read once, where the bracket first names it. */
  function share(key: unknown, argument: Argument): number {
    if (!shared.has(key)) shared.set(key, args.push(argument) - 1);
    return shared.get(key)!;
  }

  function addValue(node: Node, { key, name, expression }: Persisted): void {
    add(SlotKind.VALUE, node, { name, argument: share(key, { kind: "value", expression }) });
  }

  function visit(node: Node): void {
    const escape = node.type === "Escape" ? node : statementEscape(node);
    const reference = analysis.references.get(node);
    const persisted = persistedValue(node, bracket, analysis);
    if (escape) {
      const slot = add(escape === node ? SlotKind.EXPRESSION : SlotKind.STATEMENTS, node, {
        scope: analysis.escapes.get(escape)!.scope,
      });
      args.push({ kind: "escape", slot, expression: escape.argument });
    } else if (node.type === "Site" || node.type === "ConciseSite") {
      add(SlotKind.SITE, node, { scope: sites.scopes.get(node) });
      forEachChild(node, visit);
      if (node.type === "ConciseSite") add(SlotKind.SITE_END, node, {});
    } else if (reference && crossesHole(reference)) {
      const owner = plans.get(reference.binding!.scope.stage.bracket!)!;
      add(SlotKind.VARIABLE, node, {
        owner,
        binding: reference.binding,
        argument: share(owner, { kind: "owner", owner }),
      });
    } else if (node.type === "VariableDeclaration" && isThisAlias(node.declarations[0]!)) {
      add(SlotKind.THIS_ALIAS, node, {
        argument: 0,
        binding: analysis.declarations.get(node.declarations[0]!.id),
      });
    } else if (persisted) addValue(node, persisted);
    else forEachChild(node, visit);
  }

  visit(bracket.body);
  let nextArgument = args.length;
  for (const slot of slots) {
    if (slot.kind === SlotKind.SITE_END) slot.argument = slotAt.get(slot.node)!.argument + 1;
    if (slot.kind !== SlotKind.SITE) continue;
    slot.argument = nextArgument;
    nextArgument += slot.node.type === "ConciseSite" ? 2 : 1;
  }

  const frames = planFrames(binders, analysis.holes.get(bracket)!);
  const names = planNames(bracket, slotAt, analysis);
  return { bracket, analysis, slots, slotAt, args, binders, frames, names, sites };
}
