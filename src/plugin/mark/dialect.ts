/** Where a marked function's meaning departs from that of strict code. */
import type * as t from "@babel/types";
import { MarkedFlag } from "../../tree/marked.ts";
import {
  ancestors,
  isDoublyNamed,
  type Binding,
  type Reference,
  type ScopeAnalysis,
} from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isCalleeOf, isEsModule } from "../syntax/shapes.ts";
import { hasDirective, isClass } from "./select.ts";

const around = (node: Node, analysis: ScopeAnalysis): Node[] => [
  node,
  ...Array.from(ancestors(node, analysis), ([parent]) => parent),
];

const makesStrict = (node: Node): boolean => isClass(node) || hasDirective(node, "use strict");

/** Being in a module does not count, since a bundler may put that into a sloppy script. */
export const isStrict = (node: Node, analysis: ScopeAnalysis): boolean =>
  around(node, analysis).some(makesStrict);

export const isDirectEval = ({ name, node }: Reference, { parents }: ScopeAnalysis): boolean =>
  name === "eval" && isCalleeOf(node, parents.get(node)!);

/** The functions, and the `with` statements, inside which a name may not mean what it seems to. */
function findIrregular(program: t.Program, analysis: ScopeAnalysis): Set<Node | undefined> {
  const references = [...analysis.references.values()];
  const irregular = new Set<Node | undefined>();
  /** In sloppy code, a function that a block declares can be called after the block. */
  const leavesBlock = (binding: Binding): boolean =>
    binding.kind === "function" &&
    !binding.scope.holdsVars &&
    binding.scope.kind !== "head" &&
    !isEsModule(program) &&
    !isStrict(binding.declaration, analysis) &&
    references.some((use) => use.name === binding.name && use.binding !== binding);

  for (const scope of analysis.scopes.get(undefined)!)
    for (const binding of scope.bindings.values())
      if (leavesBlock(binding) || isDoublyNamed(binding)) irregular.add(scope.stage.host);
  for (const use of references) if (isDirectEval(use, analysis)) irregular.add(use.stage.host);
  for (const node of analysis.parents.keys())
    if (node.type === "WithStatement") irregular.add(node);
  return irregular;
}

/** Gives the `MarkedFlag` bits of a function. */
export function dialectOf(program: t.Program, analysis: ScopeAnalysis): (node: Node) => number {
  const irregular = findIrregular(program, analysis);
  return (node) => {
    const enclosing = around(node, analysis);
    return (
      (enclosing.some(makesStrict) ? MarkedFlag.STRICT : 0) |
      (enclosing.some((outer) => irregular.has(outer)) ? MarkedFlag.IRREGULAR : 0)
    );
  };
}
