import { sourceOf } from "./blame.ts";
import { Trait } from "./format.ts";
import { checkLimits } from "./limits.ts";
import type { Fragment } from "./model.ts";

/** Readies code for a back end: within the limits, and with its `floating` parts given a place. */
export function prepare(root: Fragment, floating: Trait.Type): Fragment {
  checkLimits(root);
  return root.traits & floating ? sourceOf(root, floating).template.settle!(root, floating) : root;
}
