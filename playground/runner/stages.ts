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

/** A callee may be known, and still be in the residual code: no body was evaluated after its arguments. */
function keptCalleesIn(evaluations: readonly Evaluation[]): Set<Evaluation | undefined> {
  const latest = new Map<Node, Evaluation>();
  const kept = new Set<Evaluation | undefined>();
  for (const [index, seen] of evaluations.entries()) {
    const { kind, children } = seen.at;
    const isBodiless = children.includes(evaluations[index - 1]?.at as Node);
    if (/^(call|new)$/.test(kind) && seen.hasWrittenCode && isBodiless)
      kept.add(latest.get(children[0]!));
    latest.set(seen.at, seen);
  }
  return kept;
}

function stagesOf(
  observations: readonly Observation[],
  originOf: (evaluation: Evaluation) => Origin | undefined,
): ByNode<Stage> {
  const allocated = new Set<unknown>(observations.filter((seen) => seen instanceof Temporary));
  const ranks = new Map<Node, Map<Node, number>>();
  const stages: ByNode<Stage> = new Map();
  const evaluations = observations.filter(
    (seen): seen is Evaluation => !(seen instanceof Temporary),
  );
  const keptCallees = keptCalleesIn(evaluations);
  for (const seen of evaluations) {
    // A function is only made here. Its body has evaluations of its own.
    if (seen.at.kind === "function") continue;
    const origin = originOf(seen);
    if (!origin) continue;
    const [name, root, at] = origin;
    if (!ranks.has(root)) ranks.set(root, ranksIn(root));
    if (!stages.has(name)) stages.set(name, new Map());
    const [rank, known] = [ranks.get(root)!.get(at)!, stages.get(name)!];
    const isLate =
      seen.hasWrittenCode ||
      seen.value instanceof Late ||
      allocated.has(seen.value) ||
      keptCallees.has(seen);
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
