/**
 * Freely open fragments (Aktemur, chapter 5), as ordinary brackets around placeholders.
 *
 *     bracket.open(({ x }) => x + 1)   →   openFragment(["x"], (v) => bracket($(v[0]) + 1))
 *     $(c, { x })                      →   $(supply(c, { x: bracket(x) }))
 */
import * as t from "@babel/types";
import type { Report } from "../diagnostics.ts";
import type { MacroCall } from "../macro-call.ts";
import type { ModuleHeader } from "../module-header.ts";
import { Scopes } from "../syntax/analyze-scopes.ts";
import { arrow } from "../syntax/build.ts";
import type { Bracket, Node } from "../syntax/nodes.ts";
import { keyOf, unwrap } from "../syntax/shapes.ts";
import { become } from "../syntax/walk.ts";
import {
  bracketIn,
  isSuppliable,
  patternEntries,
  quoteRecord,
  spliceVariable,
} from "./variables.ts";

/** A pattern of plain names: `{ a, b: c }`. */
export const isEnvironment = (node: Node): node is t.ObjectPattern =>
  node.type === "ObjectPattern" &&
  node.properties.every(
    (property) =>
      property.type === "ObjectProperty" &&
      property.value.type === "Identifier" &&
      keyOf(property.key, property.computed) !== undefined,
  );

export function supplying(
  macroCall: MacroCall,
  code: t.Expression,
  variables: t.Expression,
): t.Expression | undefined {
  const { call, header } = macroCall;
  const given = unwrap(variables);
  const properties =
    given.type === "ObjectExpression" ? given.properties : [t.spreadElement(variables)];
  const object = properties[0]?.type === "SpreadElement" ? properties[0].argument : undefined;
  const named = quoteRecord(properties.slice(object ? 1 : 0), macroCall);
  if (!named || (object && !isSuppliable(object))) return undefined;
  const property =
    object && bracketIn(macroCall, t.memberExpression(object, header.fresh("name"), true));
  return header.callAt(
    call,
    "supply",
    code,
    named,
    ...(property ? [arrow([header.fresh("name")], property)] : []),
  );
}

export function expandOpenFragments(
  scopes: Scopes,
  opened: Bracket[],
  header: ModuleHeader,
  report: Report,
): void {
  if (!opened.length) return;
  const analysis = scopes.takeForChange();
  opened.forEach((bracket, number) => {
    const { params, body } = bracket.body as t.ArrowFunctionExpression;
    const entries = patternEntries(params[0] as t.ObjectPattern);
    const placeholders = (): t.Identifier => header.fresh(`variables${number + 1}`);
    entries.forEach(([, variable], index) => {
      const { references, identifiers, scope } = analysis.declarations.get(variable)!;
      if (identifiers.length > 1)
        report(
          identifiers[1]!,
          "bad-macro-call",
          `with no second declaration of \`${variable.name}\``,
        );
      for (const reference of references) {
        spliceVariable(
          reference,
          scope.stage,
          t.memberExpression(placeholders(), t.numericLiteral(index), true),
          report,
        );
      }
    });
    const build = arrow([placeholders()], { type: "Bracket", body, loc: bracket.loc });
    become(
      bracket,
      header.callAt(bracket, "openFragment", t.valueToNode(entries.map(([name]) => name)), build),
    );
  });
}
