/** Checks some files together, and chooses the place at which each leak is reported. */
import { dirname } from "node:path";
import type * as t from "@babel/types";
import { ancestors } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { entry } from "../tree/memo.ts";
import { analyseFlow } from "./analysis/analyse.ts";
import type { Place, World } from "./analysis/model.ts";
import type { File } from "./imports/files.ts";
import { withImporters } from "./imports/graph.ts";
import type { Project } from "./imports/project.ts";
import { alone, filesUsedBy, type ImportGraph } from "./imports/used-files.ts";
import { findLeaks, type Leak } from "./leaks.ts";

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

/** Keeps the first of the findings that blame one place for one effect. */
function distinct(findings: readonly Finding[]): Finding[] {
  const told = new Map<Node, Set<Node | undefined>>();
  return findings.filter(({ leak, node }) => {
    const sites = entry(told, node, () => new Set());
    return !sites.has(leak?.effect.site.node) && sites.add(leak?.effect.site.node);
  });
}

const findingsFor = (leaks: Leak[]): Finding[] =>
  distinct(
    leaks
      .map((leak) => ({ leak, ...blame(leak) }))
      .sort(
        (a, b) => startOf(a.node) - startOf(b.node) || a.leak.calls.length - b.leak.calls.length,
      ),
  );

/** Checks the roots folder by folder, or if they are all in one, file by file. */
function checkInParts(project: Project, roots: readonly File[]): Finding[] {
  const folders = new Map<string, File[]>();
  for (const root of roots) entry(folders, dirname(root.filename ?? ""), () => []).push(root);
  const parts = folders.size > 1 ? [...folders.values()] : roots.map((root) => [root]);
  return distinct(
    parts.flatMap((part) => checkTogether(project, part, filesUsedBy(project, part))),
  );
}

/** What is skipped to save fuel stands in as a function that may keep code. */
const mayComeFromSkipping = ({ effect }: Leak, { coarse, skipsFiles, opaque }: World): boolean =>
  coarse !== undefined || (skipsFiles && effect.kind === "call" && effect.origin === opaque.origin);

/** The roots that have a part in the leaks, or import a file that has. */
function suspectsAmong(roots: readonly File[], leaks: Leak[], graph: ImportGraph): File[] {
  const involved = leaks.flatMap((leak) => [leak, ...stepsOf(leak)].map(({ file }) => file));
  const suspects = withImporters(involved, graph.keys(), (file) => graph.get(file)!);
  return roots.filter((root) => suspects.has(root));
}

/** If one root's imports are too much for the analysis, it is checked alone, by their marks. */
export function checkTogether(
  project: Project,
  roots: readonly File[],
  graph: ImportGraph,
): Finding[] {
  const world = analyseFlow(project, roots, graph);
  if (world) {
    const leaks = findLeaks(world);
    if (roots.length === 1) return findingsFor(leaks);
    // With fewer files, the analysis may not have to skip anything.
    const doubtful = leaks.filter((leak) => mayComeFromSkipping(leak, world));
    return distinct([
      ...findingsFor(leaks.filter((leak) => !mayComeFromSkipping(leak, world))),
      ...checkInParts(project, suspectsAmong(roots, doubtful, graph)),
    ]);
  }
  if (roots.length > 1) return checkInParts(project, roots);
  const file = roots[0]!;
  if (graph.size > 1) return checkTogether(project, roots, alone(file));
  const [node = file.program] = file.analysis.brackets.keys();
  return [{ file, node }];
}
