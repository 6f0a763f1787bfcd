import * as t from "@babel/types";
import { NameSupply } from "../../tree/names.ts";
import type { Node } from "./nodes.ts";
import { walk } from "./walk.ts";

/** Gives an identifier that the source does not use. The same hint gives the same name. */
export type Fresh = (hint: string) => t.Identifier;

/** A supply of names that occur nowhere in the trees. */
export function namesBeside(roots: readonly Node[]): NameSupply {
  const used: string[] = [];
  for (const root of roots) {
    walk(root, (node) => {
      if (node.type === "Identifier" || node.type === "JSXIdentifier") used.push(node.name);
    });
  }
  return new NameSupply(used);
}

export function freshNames(program: t.Program): Fresh {
  const supply = namesBeside([program]);
  const names = new Map<string, string>();
  return (hint) => {
    if (!names.has(hint)) names.set(hint, supply.fresh(`_${hint}`));
    return t.identifier(names.get(hint)!);
  };
}

/** The helper that a fresh name stands for: `_cell2` is `cell`. */
export const helperOf = (name: string): string => name.replace(/^_+|\d+$/g, "");
