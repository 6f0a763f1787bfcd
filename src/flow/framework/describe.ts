/** What the framework knows of a template. It is decoded on first use, and then kept. */
import { StagingError } from "../../runtime/errors.ts";
import { SlotKind } from "../../runtime/format.ts";
import type { Fragment, Slot, Template } from "../../runtime/model.ts";
import { builtInTree, listTree } from "../../tree/built-ins.ts";
import type { Tree } from "../../tree/nodes.ts";
import { readStored } from "../../tree/stored.ts";
import { lower } from "./lower.ts";
import type { Flow } from "./steps.ts";

export interface Description extends Flow, Tree {
  readonly slots: readonly Slot[];
  /** The slots that may have a plug. */
  readonly holes: readonly Slot[];
  /** The variables that it does not own: those of other fragments, and the runtime's temporaries. */
  readonly foreign: readonly number[];
  /** For each variable, its index in `foreign`, or -1. */
  readonly foreignIndexes: readonly number[];
  readonly packed: readonly string[];
  /** The summaries that have been needed so far, by the number of their analysis. */
  readonly summaries: unknown[];
  // Each of these is made by the module that reads it, on first use.
  /** See `captures.ts`. */
  accesses: unknown;
  /** See `passive.ts`. */
  passive: unknown;
  /** What the checker keeps. */
  dossier: unknown;
  /** The same tree lowered as a test, by the flags of the hole. */
  tests: Map<number, Description> | undefined;
}

export function describeTree(
  { root, variables, binders, isFixed }: Tree,
  slots: readonly Slot[] = [],
  packed: readonly string[] = [],
  test = 0,
): Description {
  const { steps, assigns, functions, stores, holeSteps } = lower(root, test);
  const foreign: number[] = [];
  const foreignIndexes = variables.map(({ kind }, index) =>
    kind === "outer" || kind === "temporary" ? foreign.push(index) - 1 : -1,
  );
  return {
    root,
    variables,
    binders,
    isFixed,
    steps,
    assigns,
    functions,
    stores,
    holeSteps,
    slots,
    holes: slots.filter(({ kind }) => kind < SlotKind.VALUE || kind === SlotKind.SITE),
    foreign,
    foreignIndexes,
    packed,
    summaries: [],
    accesses: undefined,
    passive: undefined,
    dossier: undefined,
    tests: undefined,
  };
}

/** For a plug that its container tests: it jumps to `Label.TEST`, as the hole's `flags` say. */
export function asTest(description: Description, flags: number): Description {
  let test = (description.tests ??= new Map()).get(flags);
  if (!test)
    description.tests.set(flags, (test = describeTree(description, description.slots, [], flags)));
  return test;
}

const descriptions = new WeakMap<Template, Description>();
/** A list has a tree for each length. */
const shortLists = new WeakMap<Template, Description[]>();
const LONGEST_KEPT = 256;

function describeList({ template, args: { length } }: Fragment): Description {
  const create = (): Description => describeTree(listTree(template, length));
  if (length > LONGEST_KEPT) return create();
  if (!shortLists.has(template)) shortLists.set(template, []);
  return (shortLists.get(template)![length] ??= create());
}

function decode(template: Template): Description {
  const { data, kind, slots } = template;
  const builtIn = kind && builtInTree(template);
  if (builtIn) return describeTree(builtIn, slots);
  if (data.flow === undefined) {
    throw new StagingError(
      "no-summaries",
      "staged-js/flow needs the summaries that this code lacks; compile it without the plugin option `summaries: false`",
      data.place,
    );
  }
  const { tree, summaries } = readStored(data.flow);
  return describeTree(tree, slots, summaries);
}

export function describe(fragment: Fragment): Description {
  const { template } = fragment;
  if (template.each) return describeList(fragment);
  let description = descriptions.get(template);
  if (!description) descriptions.set(template, (description = decode(template)));
  return description;
}
