/**
 * Turns a `this`, `arguments` or `new.target` that crosses a hole into a variable, so that no
 * function spliced in between can capture it.
 *
 *     function () { $(bracket(this)) }   →   function () { const _this = this; $(bracket(_this)) }
 *
 * The assembler writes plain `this` again, unless such a function does turn up.
 */
import * as t from "@babel/types";
import {
  ancestors,
  bindingsOf,
  crossesHole,
  isCrossing,
  type Binding,
  type ScopeAnalysis,
} from "../syntax/bindings.ts";
import { arrow, block, call, declaration, ensureBlock } from "../syntax/build.ts";
import type { Fresh } from "../syntax/fresh-names.ts";
import { embed, type Bracket, type Escape, type Node } from "../syntax/nodes.ts";
import { isFunction } from "../syntax/shapes.ts";
import { become } from "../syntax/walk.ts";

/** A derived constructor has no `this` until it has called `super`. */
function isLate({ name, declaration: host }: Binding, analysis: ScopeAnalysis): boolean {
  if (name !== "this" || host.type !== "ClassMethod" || host.kind !== "constructor") return false;
  return Boolean((analysis.parents.get(analysis.parents.get(host)!) as t.Class).superClass);
}

/** Whether the node is the declarator of `_this`, above. */
export const isThisAlias = (node: Node): boolean =>
  node.type === "VariableDeclarator" && node.extra?.isThisAlias === true;

/** The bracket's own hole that holds the node, if it is in the host's parameters or a field's value. */
function holeOutsideBody(
  node: Node,
  host: Node,
  bracket: Bracket,
  analysis: ScopeAnalysis,
): Escape | undefined {
  let hole: Escape | undefined;
  for (const [parent, child] of ancestors(node, analysis)) {
    if (parent.type === "Escape" && analysis.escapes.get(parent)!.stage.bracket === bracket)
      hole = parent;
    if (parent === host)
      return (isFunction(host) ? child === host.body : host.type === "StaticBlock")
        ? undefined
        : hole;
  }
}

function wrapHole(hole: Escape, definitions: t.Statement[], analysis: ScopeAnalysis): void {
  const result: t.Statement = {
    type: "ReturnStatement",
    argument: embed<t.Expression>({ ...hole }),
  };
  const parent = analysis.parents.get(hole)!;
  if (parent.type === "ExpressionStatement") become(parent, block([...definitions, { ...parent }]));
  else become(hole, call(arrow([], block([...definitions, result]))));
}

export function aliasImplicit(bracket: Bracket, analysis: ScopeAnalysis, fresh: Fresh): boolean {
  // Parameters and fields have no statements, so there each hole gets an arrow around it.
  const wrapped = new Map<Escape, t.Statement[]>();

  const aliased = bindingsOf(bracket, analysis).filter(
    (binding) => binding.kind === "implicit" && isCrossing(binding),
  );
  for (const binding of aliased) {
    const uses = binding.references.filter(crossesHole);
    const host = binding.declaration;
    const late = isLate(binding, analysis);
    const alias = (): t.Identifier => fresh(late ? "self" : binding.name.replace(".t", "T"));
    const original = { ...uses[0]!.node };
    const define = (): t.Statement => {
      const statement = declaration(
        "const",
        alias(),
        late ? arrow([], { ...original }) : { ...original },
      );
      statement.declarations[0]!.extra = { isThisAlias: binding.name === "this" && !late };
      return statement;
    };

    for (const hole of new Set(
      uses.map(({ node }) => holeOutsideBody(node, host, bracket, analysis)),
    )) {
      if (hole) wrapped.set(hole, [...(wrapped.get(hole) ?? []), define()]);
      else (isFunction(host) ? ensureBlock(host) : (host as t.StaticBlock)).body.unshift(define());
    }
    for (const { node } of uses) become(node, late ? call(alias()) : alias());
  }

  for (const [hole, definitions] of wrapped) wrapHole(hole, definitions, analysis);
  return aliased.length > 0;
}
