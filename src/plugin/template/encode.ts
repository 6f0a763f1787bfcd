/** Writes a plan in the stored format of `runtime/format.ts`. */
import {
  Context,
  encodeBinder,
  encodeSlot,
  FORMAT_VERSION,
  Precedence,
  SlotKind,
  Storage,
  type BinderData,
  type SlotData,
  type SlotFields,
  type TemplateData,
} from "../../runtime/format.ts";
import type { Options } from "../options.ts";
import { summarize } from "../summarize/index.ts";
import { scopesAround, type Binding, type Scope } from "../syntax/bindings.ts";
import { isLoop } from "../syntax/shapes.ts";
import { contextOf, continuedOperator, isFunctionScope } from "./context.ts";
import { framesAround } from "./frames.ts";
import { nestingOf } from "./nesting.ts";
import type { Plan, Slot } from "./plan.ts";
import { chainOperator, precedenceDemanded, precedenceOf } from "./precedence.ts";
import { printTemplate } from "./print.ts";
import { isRepeatedBody } from "./sites.ts";
import { effectsOf, shapeOf } from "./traits.ts";

const functionsAround = (scope: Scope): number =>
  scopesAround(scope).filter(isFunctionScope).length;

/** The site for a slot's temporaries, and whether the slot can run many times for each pass there. */
function temporarySite(scope: Scope, { sites, slotAt }: Plan): [site: number, context: number] {
  let context = 0;
  for (const outer of scopesAround(scope)) {
    const site = isRepeatedBody(outer) && sites.atTop.get(outer);
    if (site) return [slotAt.get(site)!.position + 1, context];
    if (isFunctionScope(outer) || (outer.kind === "head" && isLoop(outer.node)))
      context = Context.REPEATED;
  }
  return [0, context];
}

function slotFields(slot: Slot, plan: Plan): Partial<SlotFields> {
  const { kind, argument, node, scope } = slot;
  const { analysis } = plan;
  const context = contextOf(slot, plan);
  if (kind === SlotKind.VALUE)
    return {
      kind,
      argument,
      context,
      precedence: precedenceDemanded(node, analysis),
      detail: slot.name,
    };
  if (kind === SlotKind.VARIABLE) {
    const functions = functionsAround(analysis.references.get(node)!.scope);
    return {
      kind,
      argument,
      context,
      detail: slot.owner!.binders.indexOf(slot.binding!),
      functions,
    };
  }
  if (kind === SlotKind.THIS_ALIAS) return { kind, detail: plan.names.indexes.get(slot.binding!) };
  if (!scope) return { kind, argument };
  const [site, repeated] = temporarySite(scope, plan);
  const isExpression = kind === SlotKind.EXPRESSION;
  return {
    kind,
    argument,
    context: kind === SlotKind.SITE ? context : context | repeated,
    precedence: isExpression ? precedenceDemanded(node, analysis) : 0,
    nesting: nestingOf(node, context, analysis),
    detail: (isExpression && continuedOperator(node, analysis)) || 0,
    level: framesAround(scope, plan.frames).length,
    site,
    functions: functionsAround(scope),
  };
}

const withoutTrailingZeros = (fields: SlotData): SlotData =>
  fields.slice(0, fields.findLastIndex(Boolean) + 1).map((field) => field ?? 0);

/** The positions of the first and last slot in each scope. */
function slotRanges({ slots }: Plan): Map<Scope, [first: number, last: number]> {
  const ranges = new Map<Scope, [number, number]>();
  for (const { scope, position } of slots) {
    for (const outer of scope ? scopesAround(scope) : [])
      ranges.set(outer, [ranges.get(outer)?.[0] ?? position, position]);
  }
  return ranges;
}

function encodeBinders(plan: Plan): BinderData[] {
  const ranges = slotRanges(plan);
  return plan.binders.map((binding: Binding): BinderData => {
    const name = plan.names.indexes.get(binding)!;
    const variable = plan.frames.variables.get(binding);
    const scope = variable?.frame.scope ?? binding.scope;
    const [firstSlot, lastSlot] = ranges.get(scope)!;
    const site = plan.sites.after.get(binding);
    return encodeBinder({
      name,
      firstSlot,
      lastSlot,
      storage: variable?.storage ?? Storage.LABEL,
      level: variable ? framesAround(scope, plan.frames).length : functionsAround(scope),
      index: variable?.index,
      site: site && plan.slotAt.get(site)!.position + 1,
    });
  });
}

const countLocals = ({ bracket, analysis }: Plan): number =>
  analysis.scopes
    .get(bracket)!
    .filter(({ kind, stage }) => !stage.host && kind !== "label")
    .reduce((count, { bindings }) => count + bindings.size, 0);

export function encodeTemplate(plan: Plan, place: string, options: Options): TemplateData {
  const { body } = plan.bracket;
  const optional = {
    slots: plan.slots.map((slot) => withoutTrailingZeros(encodeSlot(slotFields(slot, plan)))),
    traits: effectsOf(plan) | shapeOf(plan),
    precedence:
      body.type === "BlockStatement"
        ? 0
        : plan.slotAt.has(body)
          ? Precedence.PRIMARY
          : precedenceOf(body),
    operator: chainOperator(body),
    names: plan.names.list,
    binders: encodeBinders(plan),
    reserved: plan.names.reserved,
    locals: countLocals(plan),
    flow: options.summaries && summarize(plan),
  };
  const present = Object.entries(optional).filter(([, value]) =>
    Array.isArray(value) ? value.length : value,
  );
  return {
    version: FORMAT_VERSION,
    place,
    ...printTemplate(plan, options.sourceMaps),
    ...Object.fromEntries(present),
  };
}
