/**
 * Checks weak separability (Westbrook et al., "Mint", section 3): under a binder, code may leave an
 * escape only as its result.
 *
 *     bracket((x) => $((saved = bracket(x))))   // `saved` outlives the scope of x
 *
 * Mint asks for a keyword on each method. Here a flow analysis of the module finds out, and only a
 * function of another module needs a mark.
 */
import type * as t from "@babel/types";
import type { Source } from "../plugin/diagnostics.ts";
import { ancestors, type ScopeAnalysis } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { analyseFlow } from "./analysis/analyse.ts";
import { explain } from "./explain.ts";
import { lookUpImport, type Imported } from "./imports/trust.ts";
import { findLeaks, type Leak } from "./leaks.ts";
import { entry } from "./memo.ts";

const TOO_COMPLEX =
  "This module is too intricate for the check to finish. Move the generator into a module of its own.";

/** The last step that the region itself takes: a helper may be right for its other callers. */
function blame({ region, calls, effect }: Leak, analysis: ScopeAnalysis): Node {
  const isInRegion = (node: Node): boolean =>
    [...ancestors(node, analysis)].some(([parent]) => parent === region.node);
  return [...calls, effect.site.node].findLast(isInRegion) ?? region.node;
}

const startOf = (node: Node): number => (node as t.Node).start ?? 0;

export function checkSeparability(
  program: t.Program,
  analysis: ScopeAnalysis,
  source: Source,
): void {
  const imports = new Map<string, Imported>();
  const world = analyseFlow(program, analysis, (specifier, path) =>
    entry(imports, JSON.stringify([specifier, path]), () =>
      lookUpImport(specifier, path, source.filename),
    ),
  );

  if (!world) {
    const [first = program] = analysis.brackets.keys();
    return source.report(first, "inseparable", TOO_COMPLEX);
  }

  const findings = findLeaks(world)
    .map((leak) => ({ leak, node: blame(leak, analysis) }))
    .sort((a, b) => startOf(a.node) - startOf(b.node) || a.leak.calls.length - b.leak.calls.length);
  const told = new Map<Node, Set<Node>>();
  for (const { leak, node } of findings) {
    const leaks = entry(told, node, () => new Set());
    if (leaks.has(leak.effect.site.node)) continue;
    leaks.add(leak.effect.site.node);
    const { marked } = leak.region;
    if (marked === undefined) source.report(node, "inseparable", explain(leak, source.path));
    else source.report(node, "not-separable", marked, explain(leak, source.path));
  }
}
