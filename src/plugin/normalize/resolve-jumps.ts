/**
 * Gives each `bracket.break` and `bracket.continue` a label, which hygiene then treats as a variable.
 *
 *     for (;;) $(bracket.break())   →   loop: for (;;) $(bracket.block(() => { break loop; }))
 */
import * as t from "@babel/types";
import type { Report } from "../diagnostics.ts";
import type { Jump } from "../macro-call.ts";
import { Scopes } from "../syntax/analyze-scopes.ts";
import type { Scope } from "../syntax/bindings.ts";
import { addLabel } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { isLoop, labelsLoop } from "../syntax/shapes.ts";

/** The labelled statements and the loops whose bodies hold the jump, innermost first. */
function targetsAround(jump: Scope): Node[] {
  const targets: Node[] = [];
  for (let scope = jump.parent; scope; scope = scope.parent) {
    if (scope.stage.level !== jump.stage.level) continue;
    if (scope.kind === "label") targets.push(scope.node);
    else if (scope.kind === "body" && isLoop(scope.parent!.node)) targets.push(scope.parent!.node);
  }
  return targets;
}

export function resolveJumps(scopes: Scopes, jumps: Jump[], report: Report): void {
  if (!jumps.length) return;
  const analysis = scopes.takeForChange();
  const used = new Set(
    [...analysis.declarations.values()]
      .filter(({ kind }) => kind === "label")
      .map(({ name }) => name),
  );
  const labels = new Map<Node, string>();

  for (const { bracket, statement, label } of jumps) {
    const continues = statement.type === "ContinueStatement";
    const targets = targetsAround(analysis.brackets.get(bracket)!);
    const target = targets.find((node) =>
      node.type === "LabeledStatement" ? node.label.name === label : label === undefined,
    );
    if (!target || (continues && !labelsLoop(target))) {
      const wanted =
        label === undefined ? "loop" : `${continues ? "loop" : "statement"} labelled \`${label}\``;
      report(
        bracket,
        "jump-without-target",
        continues ? "bracket.continue" : "bracket.break",
        wanted,
      );
      continue;
    }
    const depth = targets.filter(isLoop).length;
    let name = label ?? (depth > 1 ? `loop${depth}` : "loop");
    while (label === undefined && used.has(name)) name += "_";
    if (label === undefined) labels.set(target, name);
    statement.label = t.identifier(name);
  }

  for (const [loop, name] of labels) addLabel(loop, t.identifier(name));
}
