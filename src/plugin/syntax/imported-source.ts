/** Recognizes the syntax that loads another module. */
import type * as t from "@babel/types";
import type { Node } from "./nodes.ts";

/** The expression that names the module, if the node is an import, a re-export or a `require`. */
export function specifierIn(node: Node): Node | null | undefined {
  if (node.type === "TSExternalModuleReference") return node.expression;
  if (node.type !== "CallExpression") return "source" in node ? node.source : undefined;
  const { callee } = node;
  const loads =
    callee.type === "Import" || (callee.type === "Identifier" && callee.name === "require");
  return loads ? node.arguments[0] : undefined;
}

/** The specifier, if the node spells one out. */
export function importedSource(node: Node): t.StringLiteral | undefined {
  const source = specifierIn(node);
  return source?.type === "StringLiteral" ? source : undefined;
}
