/** Puts a marker in place of each slot, name and literal of a template, ready for printing. */
import * as t from "@babel/types";
import { Context, SlotKind } from "../../runtime/format.ts";
import { isThisAlias } from "../normalize/alias-implicit.ts";
import { block, call, expandShorthand, expressionStatement } from "../syntax/build.ts";
import { embed, type Node } from "../syntax/nodes.ts";
import { mapChildren } from "../syntax/walk.ts";
import { contextOf } from "./context.ts";
import { nameAt } from "./names.ts";
import type { Plan } from "./plan.ts";
import { isInForInit } from "./precedence.ts";
import { firstNode } from "./traits.ts";

// Private-use characters cannot be part of an identifier.
export const OPEN = "\uE000";
const CLOSE = "\uE001";
export const MARKER = /\uE000(\d+)\uE001/;

export interface Marker {
  /** A slot's position, `~n` for name n, or the text of a literal. */
  readonly value: number | string;
  /** What the generator prints around the marker, and the assembler will not need. */
  readonly before?: RegExp;
  readonly after?: RegExp;
}

const parenthesized = (expression: Node): Node => ({
  type: "ParenthesizedExpression",
  expression: embed(expression),
});

/** The generator drops the parentheses of `a && (b && c)` and `(a, b), c`, which changes the tree. */
function isRegrouped(node: Node, parent: Node | undefined): boolean {
  if (node.type === "SequenceExpression") return parent?.type === node.type;
  return (
    node.type === "LogicalExpression" &&
    parent?.type === node.type &&
    parent.right === node &&
    parent.operator === node.operator
  );
}

export function withMarkers(plan: Plan, markers: Marker[]): Node {
  const { analysis, slotAt, slots, names } = plan;
  const markText = (marker: Marker): string => OPEN + (markers.push(marker) - 1) + CLOSE;
  const mark = (marker: Marker): t.Identifier => ({ type: "Identifier", name: markText(marker) });

  function markSlot(node: Node): Node {
    const slot = slotAt.get(node)!;
    const value = slot.position;
    if (node.type === "ConciseSite") {
      // As an argument, the body loses the parentheses that only an arrow's body needs.
      const needsParentheses =
        /^Object/.test(firstNode(node.expression).type) || isInForInit(node, analysis);
      const end = slots.find((other) => other.node === node && other !== slot)!;
      const body = visit(node.expression);
      const start = mark({ value, after: /^\(/ });
      return call(
        start,
        needsParentheses ? parenthesized(body) : body,
        mark({ value: end.position, before: /, $/, after: /^\)/ }),
      );
    }
    if (slot.kind === SlotKind.STATEMENTS) return expressionStatement(mark({ value, after: /^;/ }));
    if (slot.kind === SlotKind.SITE) return expressionStatement(mark({ value, after: /^;\s*/ }));
    if (node.type === "Escape" && node.isMembers)
      return mark({ value, before: /\[$/, after: /^\];\s*/ });
    const context = contextOf(slot, plan);
    if (context & (Context.KEY | Context.MEMBER))
      return mark({ value, before: /\[$/, after: /^\]/ });
    if (context & (Context.ELEMENTS | Context.PROPERTIES))
      return mark({
        value,
        before: /\.\.\.$/,
        after: context & Context.FOLLOWED ? /^,/ : undefined,
      });
    return mark({ value });
  }

  function visit(node: Node): Node {
    const marked = markNode(node);
    marked.loc = node.loc;
    return isRegrouped(node, analysis.parents.get(node)) ? parenthesized(marked) : marked;
  }

  function markNode(node: Node): Node {
    if (slotAt.has(node)) return markSlot(node);
    if (node.type === "VariableDeclaration" && isThisAlias(node.declarations[0]!)) {
      const { position } = slots.find((slot) => slot.node === node)!;
      return expressionStatement(mark({ value: position, after: /^;\s*/ }));
    }
    const name = node.type === "Identifier" ? nameAt(node, names, analysis) : undefined;
    if (name !== undefined) return mark({ value: ~name });
    switch (node.type) {
      case "StringLiteral": {
        const literal = mark({ value: JSON.stringify(node.value) });
        // Alone in a statement, it could be read as a directive.
        return analysis.parents.get(node)?.type === "ExpressionStatement"
          ? parenthesized(literal)
          : literal;
      }
      case "RegExpLiteral":
        return mark({ value: `/${node.pattern}/${node.flags}` });
      case "BigIntLiteral":
        return mark({ value: `${node.value}n` });
      case "TemplateElement":
        return { ...node, value: { raw: markText({ value: node.value.raw }) } };
      case "BlockStatement": {
        const directives = node.directives.map(({ value }) =>
          expressionStatement(
            mark({ value: (value.extra?.raw as string) ?? JSON.stringify(value.value) }),
          ),
        );
        return block([...directives, ...node.body.map(visit)]);
      }
      default:
        return expandShorthand(mapChildren(node, visit));
    }
  }

  return visit(plan.bracket.body);
}
