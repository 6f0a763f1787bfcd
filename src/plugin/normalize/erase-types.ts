/**
 * Erases the types in a bracket's own code.
 *
 *     (x: number) => x as unknown   →   x => x
 */
import * as t from "@babel/types";
import type { Bracket, Node } from "../syntax/nodes.ts";
import { isWrapper } from "../syntax/shapes.ts";
import { become, walkQuoted } from "../syntax/walk.ts";

const TYPE_FIELDS = [
  "abstract",
  "accessibility",
  "definite",
  "implements",
  "override",
  "predicate",
  "readonly",
  "returnType",
  "superTypeArguments",
  "superTypeParameters",
  "typeAnnotation",
  "typeArguments",
  "typeParameters",
  "variance",
];

const TYPE_DECLARATION =
  /^TS(Declare|IndexSignature|InterfaceDeclaration|TypeAliasDeclaration|Abstract)/;

const isTypeDeclaration = (node: Node): boolean =>
  TYPE_DECLARATION.test(node.type) ||
  t.isFlow(node as t.Node) ||
  ("declare" in node && node.declare === true) ||
  ("abstract" in node && node.abstract === true && node.type !== "ClassDeclaration");

/** A parameter called `this` only gives a type. Elsewhere that is a name like any other, as in `o.this`. */
const isErased = (node: Node, key: string): boolean =>
  isTypeDeclaration(node) || (key === "params" && t.isIdentifier(node as t.Node, { name: "this" }));

/** Parentheses around a variable are noted, since `(f) = () => {}` gives the function no name. */
function strip(node: Node | null): Node | null {
  if (!node || !isWrapper(node)) return node;
  const { type, expression } = node;
  if (type === "ParenthesizedExpression" && expression.type === "Identifier")
    expression.extra = { parenthesized: true };
  return strip(expression);
}

/** A bracket or an escape keeps its identity, so the wrapper's parent is changed instead. */
function unwrapChildren(node: Node): void {
  const fields = node as unknown as Record<string, unknown>;
  for (const key of t.VISITOR_KEYS[node.type] ?? ["body", "argument"]) {
    const child = fields[key] as Node | (Node | null)[] | null | undefined;
    if (Array.isArray(child))
      fields[key] = child.map(strip).filter((item) => !item || !isErased(item, key));
    else if (child) fields[key] = strip(child);
  }
}

export function eraseTypes(bracket: Bracket): void {
  unwrapChildren(bracket);
  walkQuoted(bracket, (node) => {
    // Only the body of an `if`, a loop or a label is left: the lists have been filtered.
    if (isTypeDeclaration(node)) become(node, t.emptyStatement());
    const fields = node as unknown as Record<string, unknown>;
    for (const field of TYPE_FIELDS) if (fields[field]) fields[field] = null;
    if (fields.optional && !node.type.startsWith("Optional")) fields.optional = null;
    unwrapChildren(node);
  });
}
