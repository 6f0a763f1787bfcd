/** The optimizer, pass by pass. */
import { ASSIGNABLE, TRIVIAL } from "../runtime/format.ts";
import { requireFragment } from "../runtime/run.ts";
import type { Block, Code } from "../runtime/types.ts";
import { instantiate } from "./framework/program.ts";
import { expand } from "./optimizer/expand.ts";
import { survey } from "./optimizer/survey.ts";
import { toFragment } from "./optimizer/to-fragment.ts";

/** Gives code that behaves the same, and does less. Open code is given back as it is. */
export function optimize<C extends Code | Block>(code: C): C {
  const original = requireFragment(code);
  const program = instantiate(original);
  const tree = program.isClosed && !(original.traits & (ASSIGNABLE | TRIVIAL)) && expand(program);
  if (!tree) return code;
  // A jump out of a function is an error, which `run` reports from the original.
  const usages = survey(tree);
  if (tree.variables.some(({ kind }, key) => kind === "label" && usages[key]!.isCaptured))
    return code;
  return toFragment(tree, original) as unknown as C;
}
