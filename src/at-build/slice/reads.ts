/** How a variable is used, for the evaluator to tell whether its value can change once its module has loaded. */
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCalleeOf } from "../../plugin/syntax/shapes.ts";
import type { Read } from "../protocol.ts";
import { chainFrom, isTarget, reflectedBy } from "../syntax.ts";

export interface Use {
  readonly node: Node;
  /** Whether it runs while the module loads, when a table may still be filled. */
  readonly isLoading: boolean;
}

/** Gives nothing if one of the uses is a store. */
export function readsBy(uses: readonly Use[], analysis: ScopeAnalysis): Read[] | undefined {
  const reads: Read[] = [];
  for (const { node, isLoading } of uses) {
    const chain = chainFrom(node, analysis);
    const { keys, end, parent } = chain;
    const isCall = isCalleeOf(end, parent);
    const isStore = isTarget(end, analysis) || (isCall && /^(push|set|add)$/.test(keys.at(-1)!));
    if (isStore && isLoading) continue;
    if (isStore) return undefined;
    const takesParts =
      parent.type === "SpreadElement" ||
      (parent.type === "ForOfStatement" && parent.right === end) ||
      /^(keys|values|entries|hasOwn)$/.test(reflectedBy(chain) ?? "") ||
      (parent.type === "BinaryExpression" && parent.operator === "in" && parent.right === end);
    reads.push({ keys: takesParts ? [...keys, undefined] : keys, isCall });
  }
  return reads;
}
