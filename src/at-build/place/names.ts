/** The names of a module and of its residual code, and how to change them. */
import * as t from "@babel/types";
import type { Binding, Scope, ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import { expandShorthand } from "../../plugin/syntax/build.ts";
import { namesBeside } from "../../plugin/syntax/fresh-names.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { become } from "../../plugin/syntax/walk.ts";
import { NameSupply } from "../../tree/names.ts";

const NOT_A_NAME = /[^\p{ID_Continue}$]/gu;

/** Renames one identifier. A property that holds it keeps its key. */
export function setName(node: Node, name: string, { parents }: ScopeAnalysis): void {
  (node as t.Identifier).name = name;
  const parent = parents.get(node);
  const property = parent?.type === "AssignmentPattern" ? parents.get(parent) : parent;
  if (property?.type !== "ObjectProperty") return;
  become(property, expandShorthand(property));
  const isSame = t.isIdentifier(property.key, { name }) && property.value === node;
  if (isSame && !property.computed && name !== "__proto__") property.shorthand = true;
}

export class Names {
  readonly renamed = new Map<Binding, string>();
  readonly #supply: NameSupply;

  constructor(roots: Node[]) {
    this.#supply = namesBeside(roots);
  }

  /** A name that occurs nowhere yet. */
  fresh(hint: string): string {
    return this.#supply.fresh(t.toIdentifier(hint.replace(NOT_A_NAME, "_")));
  }

  /** Renames the binders of `name` from `scope` outwards, as far as `target`. */
  uncover(name: string, scope: Scope | undefined, analysis: ScopeAnalysis, target?: Binding): void {
    for (; scope && scope !== target?.scope; scope = scope.parent) {
      const binding = scope.bindings.get(name);
      if (!binding || binding.kind === "implicit" || this.renamed.has(binding)) continue;
      const fresh = this.fresh(name);
      this.renamed.set(binding, fresh);
      for (const node of [...binding.identifiers, ...binding.references.map(({ node }) => node)])
        setName(node, fresh, analysis);
    }
  }
}
