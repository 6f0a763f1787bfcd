/** Writes a plan in the stored format of `runtime/format.ts`. */
import { ANALYSES } from "../../flow/analyses/all.ts";
import { describeTree } from "../../flow/framework/describe.ts";
import { packSummaries } from "../../flow/framework/summaries.ts";
import {
  Context,
  encodeBinder,
  encodeSlot,
  FORMAT_VERSION,
  SlotKind,
  Storage,
  Trait,
  type BinderData,
  type SlotData,
  type SlotFields,
  type TemplateData,
  type Use,
} from "../../runtime/format.ts";
import { indexOf, type Tree } from "../../tree/nodes.ts";
import { print, type Demand } from "../../tree/print.ts";
import { writeStored } from "../../tree/stored.ts";
import { findSurroundings, type Surroundings } from "../../tree/surroundings.ts";
import { chainOperator, precedenceOf, traitsOf } from "../../tree/traits.ts";
import { isThisAlias } from "../normalize/alias-implicit.ts";
import type { Options } from "../options.ts";
import { isFunctionScope, scopesAround, type Binding, type Scope } from "../syntax/bindings.ts";
import type { TreeObserver } from "../syntax/convert.ts";
import { isLoop } from "../syntax/shapes.ts";
import { convert } from "./convert.ts";
import { framesAround } from "./frames.ts";
import type { Plan, Slot } from "./plan.ts";
import { isRepeatedBody } from "./sites.ts";

const functionsAround = (scope: Scope): number =>
  scopesAround(scope).filter(isFunctionScope).length;

/** The site for a slot's temporaries, and whether the slot can run many times for each pass there. */
function temporarySite(
  scope: Scope,
  { sites, slotAt }: Plan,
): [site: number, context: Context.Type] {
  let context = 0;
  for (const outer of scopesAround(scope)) {
    const site = isRepeatedBody(outer) && sites.atTop.get(outer);
    if (site) return [slotAt.get(site)!.position + 1, context];
    if (isFunctionScope(outer) || (outer.kind === "head" && isLoop(outer.node)))
      context = Context.REPEATED;
  }
  return [0, context];
}

/** All that a value needs of its context. */
const VALUE_CONTEXT = Context.LEADING | Context.INHERITS_LEADING | Context.KEY | Context.MEMBER;

function slotFields(
  slot: Slot,
  plan: Plan,
  demands: Demand[],
  around: Surroundings,
): Partial<SlotFields> {
  const { kind, argument, position, node, scope, owner, binding } = slot;
  const { context = 0, precedence, operator } = demands[position] ?? {};
  if (kind === SlotKind.VALUE)
    return { kind, argument, context: context & VALUE_CONTEXT, precedence, detail: slot.name };
  if (kind === SlotKind.VARIABLE) {
    const { parents, references } = plan.analysis;
    const context = parents.get(node)!.type === "ContinueStatement" ? Context.CONTINUES : 0;
    const functions = functionsAround(references.get(node)!.scope);
    return { kind, argument, context, detail: owner!.binders.indexOf(binding!), functions };
  }
  if (kind === SlotKind.THIS_ALIAS) return { kind, detail: plan.names.indexes.get(binding!) };
  if (!scope) return { kind, argument };
  const [site, repeated] = temporarySite(scope, plan);
  const { nesting, context: boundary } = around.slots[position]!;
  const place = node.type === "Escape" && node.isPlace ? Context.PLACE : 0;
  return {
    kind,
    argument,
    context:
      kind === SlotKind.SITE ? context & Context.CONCISE : context | boundary | repeated | place,
    precedence,
    nesting,
    detail: operator,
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

/** The traits of a template that is one slot. */
function trivialTraits({ bracket, slotAt }: Plan): Trait.Type {
  const slot = slotAt.get(bracket.body);
  const isVariable = slot?.binding && !isThisAlias(slot.binding.declaration);
  return (slot ? Trait.TRIVIAL : 0) | (isVariable ? Trait.ASSIGNABLE : 0);
}

/** What `staged-js/flow` needs: the tree, and the summaries of its parts that have no hole. */
function summarize(tree: Tree): string {
  const description = describeTree(tree);
  const summaries = ANALYSES.map((analysis) => packSummaries(description, analysis));
  return writeStored({ tree, summaries });
}

export function encodeTemplate(
  plan: Plan,
  place: string,
  uses: readonly Use[],
  options: Options,
  observer: TreeObserver | undefined,
): TemplateData {
  const { tree, spellings } = convert(plan, observer?.origins);
  const { root } = tree;
  observer?.onTree(place, root);
  const firstLine = plan.bracket.loc?.start.line ?? 1;
  const { text, origins, demands } = print(root, {
    spell: (at) => spellings.get(at),
    nameOf: (variable) => tree.variables[indexOf(variable)]!.name,
    originOf: ({ line, column }) =>
      options.sourceMaps && line ? [firstLine + line - 1, column - 1] : undefined,
  });
  const around = findSurroundings(root, spellings);

  const optional = {
    origins: options.sourceMaps && origins,
    slots: plan.slots.map((slot) =>
      withoutTrailingZeros(encodeSlot(slotFields(slot, plan, demands, around))),
    ),
    traits: around.effects | traitsOf(root) | trivialTraits(plan),
    precedence: precedenceOf(root),
    operator: chainOperator(root),
    names: plan.names.list,
    binders: encodeBinders(plan),
    reserved: plan.names.reserved,
    locals: countLocals(plan),
    uses,

    flow: options.summaries && summarize(tree),
  };
  const present = Object.entries(optional).filter(([, value]) =>
    Array.isArray(value) ? value.length : value,
  );
  return { version: FORMAT_VERSION, place, text, ...Object.fromEntries(present) };
}
