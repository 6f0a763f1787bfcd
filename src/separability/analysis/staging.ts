/** Brackets and escapes: where code is made, and where regions begin. */
import type { ScopeAnalysis, Binding, Scope } from "../../plugin/syntax/bindings.ts";
import type { Bracket, Escape, Node } from "../../plugin/syntax/nodes.ts";
import { isCalleeOf, isMember, isWrapper } from "../../plugin/syntax/shapes.ts";
import { forEachChild, walk } from "../../plugin/syntax/walk.ts";
import { memoize } from "../../tree/memo.ts";
import { evaluate } from "./evaluate.ts";
import {
  contextOf,
  createContour,
  readReference,
  siteAt,
  underBinder,
  within,
} from "./contours.ts";
import { keyOf, peek } from "./heap.ts";
import type { Context, Region, Values } from "./model.ts";

/** A binder of the escape's own bracket that is in scope, by preference one that the escape names. */
function binderAround(escape: Escape, analysis: ScopeAnalysis): Binding | undefined {
  const position = analysis.escapes.get(escape)!;
  const outside = analysis.brackets.get(position.stage.bracket!)!.parent;
  const binders = new Set<Binding>();
  for (let scope: Scope = position.scope; scope !== outside; scope = scope.parent!) {
    for (const binding of scope.bindings.values()) binders.add(binding);
  }
  let named: Binding | undefined;
  walk(escape, (node) => {
    const binding = analysis.references.get(node)?.binding;
    if (binding && binders.has(binding)) named ??= binding;
    return !named;
  });
  return named ?? [...binders].find(({ kind }) => kind !== "implicit");
}

const regionOf = memoize((escape: Escape, analysis: ScopeAnalysis): Region | undefined => {
  const binder = binderAround(escape, analysis);
  if (!binder) return undefined;
  const { kind, name, identifiers, declaration } = binder;
  return {
    node: escape,
    reason: kind === "label" ? "the target of a jump is quoted here" : `\`${name}\` is bound here`,
    reasonNode: identifiers.find(({ loc }) => loc) ?? declaration,
  };
});

/** Residual code that only reads `a.b.c` can get hold of no other part of `a`. */
function persist(at: Context, reference: Node): void {
  const { effects } = at.contour.world;
  const { analysis } = at.contour.file;
  let node = reference;
  let values = readReference(at, node);
  for (;;) {
    const parent = analysis.parents.get(node)!;
    const isRead = isMember(parent) && parent.object === node;
    if (isRead && !isCalleeOf(parent, analysis.parents.get(parent)!))
      values = peek(at, values, keyOf(parent.property, parent.computed));
    else if (!isWrapper(parent)) {
      const isCalled = isCalleeOf(node, parent);
      return void effects.push({ kind: "persist", site: siteAt(at, node), values, isCalled });
    }
    node = parent;
  }
}

export function evaluateBracket(at: Context, bracket: Bracket): Values {
  const { world, level, isInside } = at.contour;
  const { analysis } = at.contour.file;
  let isGenerator = false;

  function visit(node: Node): void {
    if (node.type === "Escape" && analysis.escapes.get(node)?.stage.level === level + 1) {
      const region = regionOf(node, analysis);
      if (region) underBinder(at, region, (inner) => evaluate(inner, node.argument));
      else evaluate(at, node.argument);
      return;
    }
    if (node.type === "Bracket") isGenerator = true;
    const binding = isInside ? analysis.references.get(node)?.binding : undefined;
    if (binding && binding.scope.stage.level <= level) persist(at, node);
    forEachChild(node, visit);
  }
  visit(bracket.body);

  // Residual code that has brackets is a generator in its turn.
  if (isGenerator && !isInside) {
    const parts = { ...within(at.contour), owner: bracket, level: level + 1 };
    evaluate(contextOf(createContour(world, parts)), bracket.body);
  }
  return world.code;
}
