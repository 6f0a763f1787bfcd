import * as t from "@babel/types";
import { walk } from "./walk.ts";

/** Gives an identifier that the source does not use. The same hint gives the same name. */
export type Fresh = (hint: string) => t.Identifier;

export function freshNames(program: t.Program): Fresh {
  const used = new Set<string>();
  walk(program, (node) => {
    if (node.type === "Identifier" || node.type === "JSXIdentifier") used.add(node.name);
  });
  return (hint) => {
    let name = `_${hint}`;
    while (used.has(name)) name = `_${name}`;
    return t.identifier(name);
  };
}
