/**
 * What the coarse analysis leaves out, for a module on which the full one runs out of fuel. The usual
 * cause is a parser, or a lot of data, in the generator's file. So the outside layer takes the
 * functions that have nothing to do with staging, and literal data, for another module's, and no call
 * gets a private contour. The inside layer still follows every call.
 */
import { PACKAGE } from "../../host/package.ts";
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { walk } from "../../plugin/syntax/walk.ts";

function isFromPackage(declaration: Node, { parents }: ScopeAnalysis): boolean {
  let isFound = false;
  const statement = declaration.type.startsWith("Import") ? parents.get(declaration)! : declaration;
  if (statement.type !== "ImportDeclaration" && statement.type !== "VariableDeclarator")
    return false;
  walk(statement, (node) => {
    isFound ||= node.type === "StringLiteral" && node.value === PACKAGE;
    return !isFound && !node.type.includes("Function");
  });
  return isFound;
}

/**
 * Brackets, marked declarations and calls of the package, with all that is in and around them, and
 * whatever names a declaration that is among these.
 */
export function findStaged(analysis: ScopeAnalysis, marked: Iterable<Node>): Set<Node> {
  const { parents, declarations } = analysis;
  const uses = [...analysis.program.bindings.values()]
    .filter(({ declaration }) => isFromPackage(declaration, analysis))
    .flatMap(({ references }) => references.map(({ node }) => parents.get(node)!));
  const staged = new Set<Node>();
  for (const seed of [...analysis.brackets.keys(), ...marked, ...uses]) {
    walk(seed, (node) => !staged.has(node) && Boolean(staged.add(node)));
  }
  for (const node of staged) {
    staged.add(parents.get(node) ?? node);
    const binding = "id" in node && node.id ? declarations.get(node.id) : undefined;
    for (const reference of binding?.references ?? []) staged.add(reference.node);
  }
  return staged;
}

/** Whether a node spells out a value, as JSON would. */
export function isLiteralData(node: Node | null): boolean {
  if (node?.type === "ArrayExpression") return node.elements.every(isLiteralData);
  if (node?.type === "ObjectExpression") return node.properties.every(isLiteralData);
  if (node?.type === "ObjectProperty") return !node.computed && isLiteralData(node.value);
  return !node || /^(String|Numeric|Boolean|Null)Literal$/.test(node.type);
}
