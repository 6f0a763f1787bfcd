/** The variables that a function captures. */
import type { Binding, Scope, ScopeAnalysis } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { walk } from "../plugin/syntax/walk.ts";
import { memoize } from "../tree/memo.ts";

function isDeclaredIn(node: Node, binding: Binding): boolean {
  let scope: Scope | undefined = binding.scope;
  while (scope && scope.node !== node) scope = scope.parent;
  return scope !== undefined;
}

export const freeVariables = memoize((node: Node, { references }: ScopeAnalysis): Set<Binding> => {
  const free = new Set<Binding>();
  walk(node, (inner) => {
    const binding = references.get(inner)?.binding;
    if (binding && !isDeclaredIn(node, binding)) free.add(binding);
  });
  return free;
});
