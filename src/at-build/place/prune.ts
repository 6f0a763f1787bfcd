/** Removes the imports, declarations and statements that only the generators used. */
import type * as t from "@babel/types";
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import type { Liveness } from "../slice/find-dead.ts";

const isTypeSpecifier = (node: Node): boolean =>
  node.type === "ImportSpecifier" && node.importKind === "type";

export function prune(liveness: Liveness, { parents }: ScopeAnalysis): void {
  const dead = new Set(liveness.dead);
  const holders = new Set([...dead].map((node) => parents.get(node)!));
  const keep = <N extends Node>(nodes: N[]): N[] => nodes.filter((node) => !dead.has(node));

  function removeIf(isEmpty: boolean, holder: Node): void {
    if (!isEmpty) return;
    dead.add(holder);
    // The parent comes up again, if it has had its turn.
    const parent = parents.get(holder)!;
    holders.delete(parent);
    holders.add(parent);
  }

  for (const holder of holders) {
    if (holder.type === "VariableDeclaration") {
      holder.declarations = keep(holder.declarations);
      removeIf(!holder.declarations.length, holder);
    } else if (holder.type === "ImportDeclaration") {
      holder.specifiers = keep(holder.specifiers);
      // Compilers differ on whether `import { type T }` loads the module.
      if (holder.specifiers.every(isTypeSpecifier)) holder.specifiers = [];
      removeIf(!holder.specifiers.length && !liveness.loads.has(holder), holder);
    } else if (holder.type === "SwitchCase") holder.consequent = keep(holder.consequent);
    else if ("body" in holder && Array.isArray(holder.body))
      holder.body = keep(holder.body as t.Statement[]);
  }
}
