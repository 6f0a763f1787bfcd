/** Makes a code value of a text's tree: a template such as the plugin writes for eval, and its plugs. */
import { StagingError } from "../runtime/errors.ts";
import { Context, encodeSlot, FORMAT_VERSION, SlotKind, Trait } from "../runtime/format.ts";
import type { SlotData, TemplateData } from "../runtime/format.ts";
import type { Fragment } from "../runtime/model.ts";
import { quote } from "../runtime/quote.ts";
import { template } from "../runtime/template.ts";
import { indexOf, textOf, type Node } from "../tree/nodes.ts";
import { print } from "../tree/print.ts";
import { writeStored } from "../tree/stored.ts";
import { findSurroundings } from "../tree/surroundings.ts";
import { chainOperator, precedenceOf, traitsOf } from "../tree/traits.ts";
import { PLACE } from "./errors.ts";
import type { Resolution } from "./resolve.ts";
import { planSlots, type PlannedSlot } from "./slots.ts";

/** `quote` checks this too, but cannot name the variable. */
function requireAssignable(name: string, { traits, template }: Fragment): void {
  if (traits & Trait.ASSIGNABLE) return;
  const message = `The text assigns \`${name}\`, whose code is no variable or property`;
  throw new StagingError("misplaced-fragment", message, template.data.place, PLACE);
}

export function toFragment(
  { tree, places, names, reserved, locals }: Resolution,
  spellings: Map<Node, string | number>,
  given: ReadonlyMap<string, Fragment>,
): Fragment {
  const { root, variables } = tree;
  if (root.kind === "hole") return given.get(textOf(root))!;
  for (const place of places) requireAssignable(textOf(place), given.get(textOf(place))!);
  const { slots, uses } = planSlots(root, places, spellings);
  const around = findSurroundings(root, spellings);

  const references = new Map(names.map((name, index) => [name, ~index]));
  const nameOf = (variable: Node): string => variables[indexOf(variable)]!.name;
  const spell = (at: Node): string | number | undefined =>
    at.kind === "variable" ? (references.get(nameOf(at)) ?? nameOf(at)) : spellings.get(at);
  const { text, demands } = print(root, { spell, nameOf });

  function encode(slot: PlannedSlot, position: number): SlotData {
    const { kind, argument, site, functions, context: planned = 0 } = slot;
    if (kind === SlotKind.SITE_END) return encodeSlot({ kind, argument });
    const { context: demanded, precedence, operator: detail } = demands[position]!;
    const { context: boundary, nesting } = around.slots[position]!;
    const context =
      kind === SlotKind.SITE ? demanded & Context.CONCISE : planned | demanded | boundary;
    return encodeSlot({ kind, argument, context, precedence, nesting, detail, site, functions });
  }

  const data: TemplateData = {
    version: FORMAT_VERSION,
    place: PLACE,
    text,
    slots: slots.map(encode),
    traits: around.effects | traitsOf(root),
    precedence: precedenceOf(root),
    operator: chainOperator(root),
    names,
    reserved,
    locals,
    advice: "text from unsafeParse has no closures form, so it needs eval or run.atBuild",
    // Most code is only run, and never analysed.
    get flow() {
      return writeStored({ tree, summaries: [] });
    },
  };
  const plugs = uses.map((name) => given.get(name));
  const fragment = quote(template(data), plugs);
  // A bracket counts only what is around its holes, since an engine has already parsed the rest.
  fragment.depth = Math.max(fragment.depth, around.depth);
  return fragment;
}
