/** A template's tree, and what a walk over fragments needs of it. It is decoded on first use, and then kept. */
import { StagingError } from "../runtime/errors.ts";
import { SlotKind } from "../runtime/format.ts";
import type { Fragment, Slot, Template } from "../runtime/model.ts";
import { builtInTree, listTree } from "./built-ins.ts";
import type { Tree } from "./nodes.ts";
import { readStored } from "./stored.ts";

/** It is bare in that it lacks the steps, which `flow` adds. */
export interface BareDescription extends Tree {
  readonly slots: readonly Slot[];
  /** The slots that may have a plug. */
  readonly holes: readonly Slot[];
  /** The variables that it does not own: those of other fragments, and the runtime's temporaries. */
  readonly foreign: readonly number[];
  /** For each variable, its index in `foreign`, or -1. */
  readonly foreignIndexes: readonly number[];
  readonly packed: readonly string[];
}

export function describeBareTree(
  { root, variables, binders, isFixed }: Tree,
  slots: readonly Slot[] = [],
  packed: readonly string[] = [],
): BareDescription {
  const foreign: number[] = [];
  const foreignIndexes = variables.map(({ kind }, index) =>
    kind === "outer" || kind === "temporary" ? foreign.push(index) - 1 : -1,
  );
  const holes = slots.filter(({ kind }) => kind < SlotKind.VALUE || kind === SlotKind.SITE);
  return { root, variables, binders, isFixed, slots, holes, foreign, foreignIndexes, packed };
}

function decode({ template, args }: Fragment): BareDescription {
  if (template.each) return describeBareTree(listTree(template, args.length));
  const { data, kind, slots } = template;
  const builtIn = kind && builtInTree(template);
  if (builtIn) return describeBareTree(builtIn, slots);
  if (data.flow === undefined) {
    throw new StagingError(
      "no-summaries",
      "staged-js/flow needs the summaries that this code lacks; compile it without the plugin option `summaries: false`",
      data.place,
    );
  }
  const { tree, summaries } = readStored(data.flow);
  return describeBareTree(tree, slots, summaries);
}

const LONGEST_KEPT_LIST = 256;

/** Has `create` run once for all the fragments that have the same tree. */
export function oncePerTree<T extends object>(
  create: (fragment: Fragment) => T,
): (fragment: Fragment) => T {
  const byTemplate = new WeakMap<Template, T>();
  /** A list has a tree for each length. */
  const byLength = new WeakMap<Template, T[]>();

  function ofList(fragment: Fragment): T {
    const { template, args } = fragment;
    if (args.length > LONGEST_KEPT_LIST) return create(fragment);
    if (!byLength.has(template)) byLength.set(template, []);
    return (byLength.get(template)![args.length] ??= create(fragment));
  }

  return (fragment) => {
    const { template } = fragment;
    if (template.each) return ofList(fragment);
    let kept = byTemplate.get(template);
    if (!kept) byTemplate.set(template, (kept = create(fragment)));
    return kept;
  };
}

export const describeBare = /*#__PURE__*/ oncePerTree(decode);
