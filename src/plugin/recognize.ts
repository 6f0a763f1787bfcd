/**
 * Finds the macros by their bindings, and turns their calls into `Bracket` and `Escape` nodes.
 *
 *     import { bracket as q } from "staged-js";  q(1)   →   Bracket(1)
 */
import type * as t from "@babel/types";
import type { Report } from "./diagnostics.ts";
import { findUses } from "./find-uses.ts";
import type { Jump, MacroCall } from "./macro-call.ts";
import { MACROS } from "./macros.ts";
import type { ModuleHeader } from "./module-header.ts";
import { Scopes } from "./syntax/analyze-scopes.ts";
import type { Bracket, Escape, Node } from "./syntax/nodes.ts";
import { isCall } from "./syntax/shapes.ts";

export interface Recognized {
  readonly brackets: Bracket[];
  readonly jumps: Jump[];
  /** The brackets that name an environment. For now, each has the whole function for its body. */
  readonly opened: Bracket[];
  /** The escapes of `escape.declare`. */
  readonly declared: Escape[];
  /** Drops the macros from the import declarations. */
  readonly removeImports: () => void;
}

/** The comments above an import stay, since one may be a licence or `@jsx h`. */
function removeSpecifiers(program: t.Program, specifiers: Set<Node>): void {
  program.body = program.body.filter((statement, index, body) => {
    if (statement.type !== "ImportDeclaration" || !statement.specifiers.length) return true;
    statement.specifiers = statement.specifiers.filter((item) => !specifiers.has(item));
    if (statement.specifiers.length) return true;
    const next = body[index + 1];
    if (next && statement.leadingComments)
      next.leadingComments = [...statement.leadingComments, ...(next.leadingComments ?? [])];
    return false;
  });
}

export function recognize(
  program: t.Program,
  scopes: Scopes,
  header: ModuleHeader,
  report: Report,
): Recognized {
  const { analysis } = scopes;
  const { uses, specifiers } = findUses(program, analysis);
  const found = { brackets: [], jumps: [], opened: [], declared: [] };
  for (const { macro, node, call, valueAccess } of uses) {
    if (!call || !isCall(call)) report(node, "macro-as-value", macro);
    else if (Object.hasOwn(MACROS, macro)) {
      const { usage, arity, expand } = MACROS[macro]!;
      const args = call.arguments as t.Expression[];
      const hasForm =
        arity.includes(args.length) && call.arguments.every(({ type }) => type !== "SpreadElement");
      const macroCall: MacroCall = { ...found, call, valueAccess, analysis, header };
      if (!hasForm || !expand(macroCall, ...args)) report(call, "bad-macro-call", usage);
      scopes.invalidate();
    }
  }
  return { ...found, removeImports: () => removeSpecifiers(program, specifiers) };
}
