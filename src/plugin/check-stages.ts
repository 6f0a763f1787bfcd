/**
 * Checks that nothing is needed before its stage, and that no stage changes an earlier one.
 *
 *     bracket((x) => $(f(x)))   // the generator needs x, which the residual code has yet to bind
 */
import type { Report } from "./diagnostics.ts";
import {
  isModuleProvided,
  type ScopeAnalysis,
  type Position,
  type Reference,
} from "./syntax/bindings.ts";
import type { Node } from "./syntax/nodes.ts";
import { isCalleeOf, isFunction, isMember } from "./syntax/shapes.ts";

function checkReference(reference: Reference, analysis: ScopeAnalysis, report: Report): void {
  const { node, name, binding, stage, isWrite } = reference;
  if (!binding) {
    if (!stage.level) return;
    const parent = analysis.parents.get(node)!;
    if (isWrite && isModuleProvided(name)) report(node, "persisted-assignment", name);
    if (
      name === "escape" &&
      (isCalleeOf(node, parent) || (isMember(parent) && parent.object === node))
    )
      report(node, "escape-not-imported");
    if (name === "eval" && parent.type === "CallExpression" && parent.callee === node)
      report(node, "direct-eval");
    return;
  }
  const home = binding.scope.stage;
  if (name === "super" || name.startsWith("#")) {
    if (home.bracket !== stage.bracket) report(node, "crosses-hole", name);
  } else if (home.level > stage.level) report(node, "variable-before-stage", name);
  else if (home.level < stage.level && isWrite) report(node, "persisted-assignment", name);
}

/** The parser looked at the nearest function, which for an escape can be a quoted one. */
function checkSuspension(node: Node, { stage: { host, level } }: Position, report: Report): void {
  if (node.type === "AwaitExpression" && host && !(isFunction(host) && host.async)) {
    report(node, "misplaced-suspension", "await", "an async");
  } else if (
    node.type === "YieldExpression" &&
    (host ? !(isFunction(host) && host.generator) : !level)
  ) {
    report(node, "misplaced-suspension", "yield", "a generator");
  }
}

export function checkStages(analysis: ScopeAnalysis, report: Report): void {
  for (const [escape, { stage }] of analysis.escapes) {
    if (!stage.level) report(escape, "escape-outside-bracket");
  }
  for (const reference of analysis.references.values()) checkReference(reference, analysis, report);
  for (const [node, position] of analysis.effects) checkSuspension(node, position, report);
}
