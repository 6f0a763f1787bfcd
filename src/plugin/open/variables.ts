/** What open fragments and declarations share: variables that stand for code which comes later. */
import * as t from "@babel/types";
import type { Report } from "../diagnostics.ts";
import type { MacroCall } from "../macro-call.ts";
import type { Reference, Stage } from "../syntax/bindings.ts";
import { arrow, call } from "../syntax/build.ts";
import { embed, type Bracket, type Escape, type Node } from "../syntax/nodes.ts";
import { isMember, keyOf, unwrap } from "../syntax/shapes.ts";
import { become } from "../syntax/walk.ts";

export const escapeOf = (argument: Node, isPlace = false): Escape => ({
  type: "Escape",
  argument: embed(argument),
  isPlace,
});

/** A bracket that an expansion makes up. Its place is that of the macro call. */
export function bracketIn(
  { call: { loc }, brackets }: Pick<MacroCall, "call" | "brackets">,
  body: Bracket["body"],
): Bracket {
  const bracket: Bracket = { type: "Bracket", body, loc };
  brackets.push(bracket);
  return bracket;
}

/** A fragment evaluates its variable at each use, so only what is safe to repeat can supply one. */
export function isSuppliable(expression: Node): boolean {
  const node = unwrap(expression);
  return (
    node.type === "Identifier" ||
    node.type === "ThisExpression" ||
    isMember(node) ||
    /^(String|Numeric|Boolean|Null|BigInt)Literal$/.test(node.type)
  );
}

/** `{ a, b: c.d }` becomes `{ a: bracket(a), b: bracket(c.d) }`. */
export function quoteRecord(
  properties: t.ObjectExpression["properties"],
  macroCall: MacroCall,
): t.ObjectExpression | undefined {
  const quoted: t.ObjectProperty[] = [];
  for (const property of properties) {
    const name =
      property.type === "ObjectProperty" && isSuppliable(property.value)
        ? keyOf(property.key, property.computed)
        : undefined;
    if (name === undefined) return undefined;
    const value = embed<t.Expression>(
      bracketIn(macroCall, (property as t.ObjectProperty).value as t.Expression),
    );
    quoted.push({
      type: "ObjectProperty",
      key: t.stringLiteral(name),
      value,
      computed: name === "__proto__",
      shorthand: false,
    });
  }
  return { type: "ObjectExpression", properties: quoted };
}

/** The name and the variable of each property of `{ a, b: c }`. */
export const patternEntries = ({
  properties,
}: t.ObjectPattern): [name: string, variable: t.Identifier][] =>
  (properties as t.ObjectProperty[]).map(({ key, value }) => [keyOf(key)!, value as t.Identifier]);

/** Turns a use of a variable of the stage `home` into a hole, which `code` fills. */
export function spliceVariable(
  { node, name, stage, isWrite }: Reference,
  home: Stage,
  code: Node,
  report: Report,
): void {
  if (stage.level < home.level) return report(node, "variable-before-stage", name);
  if (stage.level > home.level && isWrite) return report(node, "persisted-assignment", name);
  let hole = escapeOf(code, isWrite);
  // A later stage has the variable's value, so each stage between must persist it.
  for (let level = home.level; level < stage.level; level++) {
    const persist = arrow([t.identifier("value")], {
      type: "Bracket",
      body: t.identifier("value"),
      loc: node.loc,
    });
    hole = escapeOf(call(persist, hole));
  }
  become(node, hole);
}
