/**
 * Prints a template's text. Babel's generator prints the code with a marker for each slot, name and
 * literal; what is left between the markers is plain tokens, whose spacing is safe to edit.
 */
import { generate } from "@babel/generator";
import * as t from "@babel/types";
import {
  ELEMENTS,
  FOLLOWED,
  KEY,
  MEMBER,
  PROPERTIES,
  SITE,
  STATEMENTS,
} from "../../runtime/format.ts";
import { block, call, expandShorthand, expressionStatement } from "../syntax/build.ts";
import { embed, type Node } from "../syntax/nodes.ts";
import { mapChildren } from "../syntax/walk.ts";
import { contextOf } from "./context.ts";
import { nameAt } from "./names.ts";
import type { Plan } from "./plan.ts";
import { isInForInit } from "./precedence.ts";
import { firstNode } from "./traits.ts";

// Private-use characters cannot be part of an identifier.
const OPEN = "\uE000";
const CLOSE = "\uE001";
const MARKER = /\uE000(\d+)\uE001/;

interface Marker {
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

function withMarkers(plan: Plan, markers: Marker[]): Node {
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
    if (slot.kind === STATEMENTS) return expressionStatement(mark({ value, after: /^;/ }));
    if (slot.kind === SITE) return expressionStatement(mark({ value, after: /^;\s*/ }));
    if (node.type === "Escape" && node.isMembers)
      return mark({ value, before: /\[$/, after: /^\];\s*/ });
    const context = contextOf(slot, plan);
    if (context & (KEY | MEMBER)) return mark({ value, before: /\[$/, after: /^\]/ });
    if (context & (ELEMENTS | PROPERTIES))
      return mark({ value, before: /\.\.\.$/, after: context & FOLLOWED ? /^,/ : undefined });
    return mark({ value });
  }

  function visit(node: Node): Node {
    if (slotAt.has(node)) return markSlot(node);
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

/** Stands for the unknown first or last character of a slot or a name. */
const ANY = OPEN;
const WORD = /[\w$\\\u0080-\uffff]/;

/** Whether two tokens would run together without the space between them. */
function needsSpace(before: string, after: string): boolean {
  if (WORD.test(before) && WORD.test(after)) return true;
  if (after === ANY) return "+-/<".includes(before);
  return /^(\+\+|--|\/\/|<!|\d\.)$/.test(before + after);
}

export function printTemplate(plan: Plan): (string | number)[] {
  const markers: Marker[] = [];
  const body = withMarkers(plan, markers);
  const root = body.type === "BlockStatement" ? t.program(body.body) : (body as t.Node);
  const { code } = generate(root, { comments: false });
  const lines = plan.bracket.isMembers ? code.replace(/^class \{\s*|\}$/g, "") : code;
  const pieces = (body.type === "BlockStatement" ? lines + "\n" : lines).split(MARKER);

  const text: (string | number)[] = [""];
  const append = (more: string): string => (text[text.length - 1] += more);
  for (let index = 0; index < pieces.length; index += 2) {
    const previous = markers[Number(pieces[index - 1])];
    const next = markers[Number(pieces[index + 1])];
    // A regular expression ends like a word, with or without flags.
    const first =
      typeof previous?.value === "string" ? previous.value.replace(/^\/.*/s, "g").slice(-1) : ANY;
    const last = typeof next?.value === "string" ? next.value.slice(0, 1) : ANY;
    const tokens = pieces[index]!.replace(previous?.after ?? /^/, "").replace(
      next?.before ?? /$/,
      "",
    );
    const context = (first || '"') + tokens.replace(/\n\s*/g, "\n") + (last || '"');
    append(
      context
        .slice(1, -1)
        .replace(/~| /g, (character, at: number) =>
          character === "~" || needsSpace(context[at]!, context[at + 2]!) ? `~${character}` : " ",
        ),
    );
    if (typeof next?.value === "string") append(next.value.replace(/[~ \n]/g, "~$&"));
    else if (next) text.push(next.value, "");
  }
  return text;
}
