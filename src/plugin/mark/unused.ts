/**
 * Finds what a function declares and never uses. A minifier drops that from the code, and with it any secret
 * that it holds, so the tree must not keep it either.
 */
import * as t from "@babel/types";
import { entry } from "../../tree/memo.ts";
import { ancestors, initializerOf, type Binding, type ScopeAnalysis } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isFunction } from "../syntax/shapes.ts";
import { become } from "../syntax/walk.ts";
import { isDirectEval } from "./dialect.ts";

/** Whether making it has no effect. In sloppy code, a function that a block declares is seen outside the block too. */
function canGo(binding: Binding): boolean {
  const { kind, scope, identifiers } = binding;
  if (!scope.stage.host || identifiers.length !== 1) return false;
  if (kind === "function") return scope.holdsVars;
  const init = kind !== "using" && initializerOf(binding);
  return Boolean(init && (isFunction(init) || init.type === "StringLiteral"));
}

/** Gives whether it changed the tree. */
export function dropUnused(analysis: ScopeAnalysis): boolean {
  for (const use of analysis.references.values()) if (isDirectEval(use, analysis)) return false;
  const candidates = new Map<Node, Binding>();
  for (const binding of analysis.declarations.values())
    if (canGo(binding)) candidates.set(binding.declaration, binding);

  const users = new Map<Node | undefined, Node[]>();
  for (const [declaration, { references }] of candidates) {
    for (const { node } of references) {
      const [user] =
        [...ancestors(node, analysis)].find(([parent]) => candidates.has(parent)) ?? [];
      entry(users, user, () => []).push(declaration);
    }
  }
  const used = new Set(users.get(undefined));
  for (const user of used) for (const declaration of users.get(user) ?? []) used.add(declaration);

  for (const declaration of candidates.keys()) {
    if (used.has(declaration)) continue;
    if (declaration.type === "VariableDeclarator") declaration.init = t.numericLiteral(0);
    else become(declaration, t.emptyStatement());
  }
  return used.size < candidates.size;
}
