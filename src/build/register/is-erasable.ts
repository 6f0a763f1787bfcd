/**
 * Whether Node, which only blanks out types, would run a TypeScript file as its compiler would.
 * In doubt the answer is no, which costs only time.
 */
import type * as t from "@babel/types";
import { isTypeOnly, type Visited } from "./nodes-in.ts";

const ERASED = /^TS(As|Satisfies|NonNull|Instantiation)Expression$/;

/** What a class's fields do depends on the tsconfig, which Node does not read. */
const COMPILED = /^TS|^Decorator$|^Class\w*Property$/;

const needsCompiler = ({ node }: Visited): boolean =>
  (COMPILED.test(node.type) && !ERASED.test(node.type)) ||
  (node.type === "VariableDeclaration" && node.kind.endsWith("using"));

/** The names that a statement declares as types, or with `declare`. */
function typeNames(statement: t.Node): string[] {
  if (statement.type === "ImportDeclaration") {
    const { specifiers } = statement;
    return (isTypeOnly(statement) ? specifiers : specifiers.filter(isTypeOnly)).map(
      ({ local }) => local.name,
    );
  }
  if ("declaration" in statement && statement.declaration) return typeNames(statement.declaration);
  if (!isTypeOnly(statement)) return [];
  const declarations = "declarations" in statement ? statement.declarations : [statement];
  return declarations.flatMap((node) =>
    "id" in node && node.id?.type === "Identifier" ? node.id.name : [],
  );
}

export function isErasable({ body }: t.Program, nodes: readonly Visited[]): boolean {
  const used = new Set<string>();
  const bound = new Set<string>();
  for (const { node, isInBinder } of nodes)
    if (node.type === "Identifier") (isInBinder ? bound : used).add(node.name);

  /** TypeScript drops an import that no value needs, and may drop its module with it. */
  function staysWhole(statement: t.Statement): boolean {
    if (!("specifiers" in statement) || isTypeOnly(statement) || !statement.specifiers?.length)
      return true;
    const values = statement.specifiers.filter((specifier) => !isTypeOnly(specifier));
    const isNeeded = (specifier: t.Node): boolean =>
      statement.type !== "ImportDeclaration" ||
      ("local" in specifier && used.has(specifier.local.name) && !bound.has(specifier.local.name));
    return values.length > 0 && values.every(isNeeded);
  }

  // In `export { Point }`, Node would look for a variable.
  const exportsType = body.flatMap(typeNames).some((name) => used.has(name));
  return !nodes.some(needsCompiler) && !exportsType && body.every(staysWhole);
}
