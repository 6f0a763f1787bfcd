/** The mentions that a slice leaves without a value. To use one is to stop the build's code. */
import { unwrap } from "../../plugin/syntax/shapes.ts";
import type { Graph } from "./graph.ts";
import { isKind, isQuoted, type File, type Mention, type Name, type Statement } from "./model.ts";
import type { Demands } from "./slice.ts";

/** Why a variable around a call has no value during the build. */
export function lackOfVariable(name: Name, { analysis, filename }: File): string | undefined {
  if (typeof name === "string") return undefined;
  const { kind, declaration, scope } = name;
  if (declaration !== analysis.program.node && !analysis.parents.has(declaration)) return undefined;
  if (kind === "parameter") return "is a parameter";
  if (kind === "implicit" || kind === "self") return "belongs to the running function or class";
  if (kind === "using") return "is a resource of the running program";
  if (declaration.type !== "VariableDeclarator") return undefined;
  const holder = analysis.parents.get(analysis.parents.get(declaration)!)!;
  if (kind !== "const" && filename.endsWith(".svelte") && holder.type.startsWith("Export"))
    return "is a prop of the component";
  return scope.kind === "head" ? "is a loop's variable" : undefined;
}

/** Residual code has its value in place of its name, which lets the optimizer use it. */
export const isLiteral = (name: Name): boolean =>
  typeof name !== "string" &&
  name.kind === "const" &&
  name.declaration.type === "VariableDeclarator" &&
  /^(String|Numeric|Boolean|Null|BigInt)Literal$/.test(
    unwrap(name.declaration.init ?? name.declaration).type,
  );

/** `require`, `__dirname` and their like. */
const isProvided = ({ name, use }: Mention): boolean => use === "read" && isKind(name, "built-in");

/** `needed` tells of each name whether it is the generator's own. */
export function findGaps(
  statement: Statement,
  needed: ReadonlyMap<Name, boolean>,
  graph: Graph,
  { values }: Demands,
): Mention[] {
  return statement.mentions.filter((mention) => {
    const { name, use } = mention;
    if (isKind(name, "global"))
      return (
        mention.brackets <= statement.brackets &&
        (graph.lackOf(mention) !== undefined || (graph.ownGlobals.has(name) && !needed.has(name)))
      );
    if (statement.file !== graph.caller.file || !isQuoted(mention, statement))
      return use !== "declaration" && !needed.has(name) && !isProvided(mention);
    // In a bracket of the calling file, a gap is a name that the output keeps.
    if (typeof name === "string" || use === "read") return isProvided(mention);
    if (values.has(name) || isLiteral(name)) return !needed.has(name);
    // A namespace has only the exports that are needed.
    return !needed.get(name) || name.declaration.type === "ImportNamespaceSpecifier";
  });
}
