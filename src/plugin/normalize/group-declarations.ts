/**
 * Moves the holes at either end of a block out of the scope of its declarations, where they cannot
 * use them anyway. Code that grows by one such block at a time then stays flat.
 *
 *     { $(before); const x = f(); g(x); }   →   { $(before); { const x = f(); g(x); } }
 */
import type * as t from "@babel/types";
import { ancestors, crossesHole, type ScopeAnalysis } from "../syntax/bindings.ts";
import { block } from "../syntax/build.ts";
import type { Bracket, Node } from "../syntax/nodes.ts";
import { statementEscape } from "../syntax/shapes.ts";

export function groupDeclarations(bracket: Bracket, analysis: ScopeAnalysis): boolean {
  const { body } = bracket;
  const bindings = [...analysis.brackets.get(bracket)!.bindings.values()];
  if (body.type !== "BlockStatement" || !bindings.length) return false;

  const mentioning = new Set<Node>();
  for (const { node } of bindings.flatMap(({ references }) => references.filter(crossesHole))) {
    for (const [parent, child] of ancestors(node, analysis))
      if (parent === body) mentioning.add(child);
  }
  const staysInside = (statement: t.Statement): boolean =>
    !statementEscape(statement) || mentioning.has(statement);
  const statements = body.body;
  const start = statements.findIndex(staysInside);
  // An earlier escape can hand a variable on to a later one, and `using` must outlast them all.
  const isTailFree = !mentioning.size && bindings.every(({ kind }) => kind !== "using");
  const end = isTailFree ? statements.findLastIndex(staysInside) + 1 : statements.length;
  if (start === 0 && end === statements.length) return false;

  // The passes that follow see the declarations' own block as the bracket's scope.
  body.body = statements.slice(start, end);
  bracket.body = block([...statements.slice(0, start), body, ...statements.slice(end)]);
  return true;
}
