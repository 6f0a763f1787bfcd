/** `specialize`, which also finds out which expressions were early and which late. */
import type { Fragment } from "../../src/runtime/model.ts";
import type { Evaluation, Observation } from "../../src/specialize/observer.ts";
import type { SpecializeOptions } from "../../src/specialize/options.ts";
import { specializeFragment } from "../../src/specialize/specialize.ts";
import { Late, Temporary } from "../../src/specialize/state/values.ts";
import type { Node } from "../../src/tree/nodes.ts";
import { mergeStages, type ByNode, type Stage } from "../protocol.ts";
import { ranksIn } from "../ranks.ts";

/** A node of one of the plugin's trees. */
type Origin = readonly [name: string, root: Node, at: Node];

function stagesOf(
  observations: readonly Observation[],
  originOf: (evaluation: Evaluation) => Origin | undefined,
): ByNode<Stage> {
  const allocated = new Set<unknown>(observations.filter((seen) => seen instanceof Temporary));
  const ranks = new Map<Node, Map<Node, number>>();
  const stages: ByNode<Stage> = new Map();
  for (const seen of observations) {
    // A function is only made here. Its body has evaluations of its own.
    if (seen instanceof Temporary || seen.at.kind === "function") continue;
    const origin = originOf(seen);
    if (!origin) continue;
    const [name, root, at] = origin;
    if (!ranks.has(root)) ranks.set(root, ranksIn(root));
    if (!stages.has(name)) stages.set(name, new Map());
    const [rank, known] = [ranks.get(root)!.get(at)!, stages.get(name)!];
    const isLate = seen.hasWrittenCode || seen.value instanceof Late || allocated.has(seen.value);
    known.set(rank, mergeStages(known.get(rank), isLate ? "late" : "early"));
  }
  return stages;
}

export function specializeWithStages(
  code: Fragment,
  options: SpecializeOptions | undefined,
): [Fragment, ByNode<Stage>] {
  const copies = new Map<Node, Origin>();
  const onCopy = (copy: Node, source: Node, place: string, root: Node): void =>
    void copies.set(copy, [place, root, source]);
  // Only a marked function has a stored tree.
  const originOf = ({ unit, at }: Evaluation): Origin | undefined =>
    unit.tree ? [unit.tree, unit.root, at] : copies.get(at);
  let observations: readonly Observation[] = [];
  const onResult = (all: readonly Observation[]): void => void (observations = all);
  const result = specializeFragment(code, options, { observer: { onCopy, onResult } });
  return [result, stagesOf(observations, originOf)];
}
