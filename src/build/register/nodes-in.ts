/** A walk over what is left of a file without its types. @babel/types is too slow to load for it. */
import type * as t from "@babel/types";
import { hasTypeKind } from "../../host/type-kind.ts";

export interface Visited {
  readonly node: t.Node;
  /** Whether it is in a declaration's name or pattern, or among a function's parameters. */
  readonly isInBinder: boolean;
}

const TYPE_KEYS = /^(typeAnnotation|returnType|implements|(superT|t)ype(Parameters|Arguments))$/;
const TYPE_NODES = /^TS(InterfaceDeclaration|TypeAliasDeclaration|Declare\w+|IndexSignature)$/;

export const isTypeOnly = (node: t.Node): boolean =>
  TYPE_NODES.test(node.type) || ("declare" in node && node.declare === true) || hasTypeKind(node);

/** As `b` in `a.b`, which is no variable. */
const isPlainName = (node: t.Node, key: string): boolean =>
  /^(key|property|label|exported|meta)$/.test(key) && !("computed" in node && node.computed);

export function nodesIn(program: t.Program): Visited[] {
  const visited: Visited[] = [{ node: program, isInBinder: false }];
  for (const { node, isInBinder } of visited) {
    if (node.type === "ImportDeclaration") continue;
    for (const [key, value] of Object.entries(node)) {
      if (typeof value !== "object" || TYPE_KEYS.test(key) || isPlainName(node, key)) continue;
      for (const child of [value].flat() as (t.Node | null)[]) {
        if (child?.type && !isTypeOnly(child))
          visited.push({ node: child, isInBinder: isInBinder || /^(id|params?)$/.test(key) });
      }
    }
  }
  return visited;
}
