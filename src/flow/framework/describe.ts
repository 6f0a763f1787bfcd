/** What the framework knows of a template. It is lowered on first use, and then kept. */
import type { Slot } from "../../runtime/model.ts";
import {
  describeBare,
  describeBareTree,
  oncePerTree,
  type BareDescription,
} from "../../tree/describe.ts";
import type { Tree } from "../../tree/nodes.ts";
import { lower } from "./lower.ts";
import type { Flow } from "./steps.ts";

export interface Description extends Flow, BareDescription {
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

function withSteps(bare: BareDescription, test = 0): Description {
  const { root, variables, binders, isFixed, slots, holes, foreign, foreignIndexes, packed } = bare;
  const { steps, assigns, functions, stores, holeSteps } = lower(root, test);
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
    holes,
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

export const describeTree = (
  tree: Tree,
  slots?: readonly Slot[],
  packed?: readonly string[],
): Description => withSteps(describeBareTree(tree, slots, packed));

export const describe = /*#__PURE__*/ oncePerTree((fragment) => withSteps(describeBare(fragment)));

/** For a plug that its container tests: it jumps to `Label.TEST`, as the hole's `flags` say. */
export function asTest(description: Description, flags: number): Description {
  let test = (description.tests ??= new Map()).get(flags);
  // The stored summaries are of the other lowering.
  if (!test)
    description.tests.set(flags, (test = withSteps({ ...description, packed: [] }, flags)));
  return test;
}
