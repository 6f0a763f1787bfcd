/**
 * Turns a `this`, `arguments` or `new.target` that crosses a hole into a variable, so that no
 * function spliced in between can capture it.
 *
 *     function () { $(bracket(this)) }   →   function () { const _this = this; $(bracket(_this)) }
 */
import * as t from "@babel/types";
import { ancestors, crossesHole, type Analysis, type Binding } from "../syntax/bindings.ts";
import type { Fresh } from "../syntax/fresh-names.ts";
import { arrow, block, call, declaration, ensureBlock } from "../syntax/build.ts";
import type { Bracket, Escape, Node } from "../syntax/nodes.ts";
import { isFunction } from "../syntax/shapes.ts";
import { become } from "../syntax/walk.ts";

/** A derived constructor has no `this` until it has called `super`. */
function isLate({ name, declaration: host }: Binding, analysis: Analysis): boolean {
  if (name !== "this" || host.type !== "ClassMethod" || host.kind !== "constructor") return false;
  return Boolean((analysis.parents.get(analysis.parents.get(host)!) as t.Class).superClass);
}

export function aliasImplicit(bracket: Bracket, analysis: Analysis, fresh: Fresh): void {
  // Parameters and fields have no statements, so there each hole gets an arrow around it.
  const wrapped = new Map<Escape, Map<string, t.Statement>>();

  for (const scope of analysis.scopes.get(bracket)!) {
    for (const binding of scope.bindings.values()) {
      const uses = binding.kind === "implicit" ? binding.references.filter(crossesHole) : [];
      if (!uses.length) continue;
      const host = binding.declaration;
      const alias = (): t.Identifier => fresh(binding.name.replace(".t", "T"));
      const late = isLate(binding, analysis);
      const original = { ...uses[0]!.node };
      const define = (): t.Statement =>
        declaration("const", alias(), late ? arrow([], { ...original }) : { ...original });
      let isUsedInBody = false;
      for (const { node } of uses) {
        let hole: Node | undefined;
        for (const [parent, child] of ancestors(node, analysis)) {
          if (parent.type === "Escape" && analysis.escapes.get(parent)!.stage.bracket === bracket)
            hole = parent;
          if (parent !== host) continue;
          if (isFunction(host) ? child === host.body : host.type === "StaticBlock")
            isUsedInBody = true;
          else
            wrapped.set(
              hole as Escape,
              (wrapped.get(hole as Escape) ?? new Map()).set(binding.name, define()),
            );
          break;
        }
        become(node, late ? call(alias()) : alias());
      }
      if (isUsedInBody)
        (isFunction(host) ? ensureBlock(host) : (host as t.StaticBlock)).body.unshift(define());
    }
  }

  for (const [hole, definitions] of wrapped) {
    const parent = analysis.parents.get(hole)!;
    const inner = { ...hole };
    if (parent.type === "ExpressionStatement") {
      become(parent, block([...definitions.values(), { ...parent }]));
    } else {
      become(
        hole,
        call(
          arrow(
            [],
            block([...definitions.values(), { type: "ReturnStatement", argument: inner as never }]),
          ),
        ),
      );
    }
  }
}
