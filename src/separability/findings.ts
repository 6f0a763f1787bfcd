/** Checks some files together, and chooses the place at which each leak is reported. */
import type * as t from "@babel/types";
import { ancestors } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { analyseFlow } from "./analysis/analyse.ts";
import type { Place } from "./analysis/model.ts";
import type { File } from "./imports/files.ts";
import type { Project } from "./imports/project.ts";
import { alone, type ImportGraph } from "./imports/used-files.ts";
import { findLeaks, type Leak } from "./leaks.ts";
import { entry } from "./memo.ts";

export interface Finding extends Place {
  /** Missing if the analysis could not finish. */
  readonly leak?: Leak;
}

/** The calls, and then the leak itself. */
export const stepsOf = ({ calls, effect: { site } }: Leak): Place[] => [
  ...calls,
  { file: site.contour.file, node: site.node },
];

/**
 * The last step that the region itself takes: a helper may be right for its other callers. So may a
 * region that another file has called, and then that file's own last step is to blame.
 */
function blame(leak: Leak): Place {
  const { region, file, startedIn } = leak;
  const steps = stepsOf(leak);
  const isInRegion = ({ node }: Place): boolean =>
    [...ancestors(node, file.analysis)].some(([parent]) => parent === region.node);
  const inCaller = startedIn !== file && steps.findLast((step) => step.file === startedIn);
  return inCaller || (steps.findLast(isInRegion) ?? { file, node: region.node });
}

const startOf = (node: Node): number => (node as t.Node).start ?? 0;

function findingsFor(leaks: Leak[]): Finding[] {
  const told = new Map<Node, Set<Node>>();
  return leaks
    .map((leak) => ({ leak, ...blame(leak) }))
    .sort((a, b) => startOf(a.node) - startOf(b.node) || a.leak.calls.length - b.leak.calls.length)
    .filter(({ leak, node }) => {
      const sites = entry(told, node, () => new Set());
      return !sites.has(leak.effect.site.node) && sites.add(leak.effect.site.node);
    });
}

/** If the files are too much for the analysis, each root is checked alone, by its imports' marks. */
export function checkTogether(
  project: Project,
  roots: readonly File[],
  graph: ImportGraph,
): Finding[] {
  const world = analyseFlow(project, roots, graph);
  if (world) return findingsFor(findLeaks(world));
  return roots.flatMap((file) => {
    if (graph.size > 1) return checkTogether(project, [file], alone(file));
    const [node = file.program] = file.analysis.brackets.keys();
    return { file, node };
  });
}
