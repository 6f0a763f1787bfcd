/** Cuts nodes out of a bundle's text. The rest keeps its spelling, since it may be minified already. */
import type * as t from "@babel/types";
import type { Node } from "../syntax/nodes.ts";
import { isMember } from "../syntax/shapes.ts";

export type Edit = readonly [start: number, end: number, text: string];

export type Branching = t.IfStatement | t.ConditionalExpression;

/** At the start of a statement or of an arrow's body, these would begin something else. */
const AMBIGUOUS = /^(\{|(async|class|function|let)\b)/;

/** Leaves only one branch. Without it, the `if` goes whole. */
export function keepOnly(
  kept: t.Node | null | undefined,
  branching: Branching,
  parent: Node,
  code: string,
): Edit[] {
  if (!kept) return [remove(branching, parent, code)];
  const [start, end] = [kept.start!, kept.end!];
  const isWrapped =
    branching.type === "ConditionalExpression" &&
    (kept.extra?.parenthesized ||
      kept === branching.consequent ||
      AMBIGUOUS.test(code.slice(start, end)));
  // `(a ? b : c.d)()` passes no receiver, and `return"a"==b?c:d` has no space.
  const hidesReceiver = branching.extra?.parenthesized && isMember(kept);
  const space = /\w/.test(code.charAt(branching.start! - 1)) ? " " : "";
  return [
    [branching.start!, start, (hidesReceiver ? "0," : space) + (isWrapped ? "(" : "")],
    [end, branching.end!, isWrapped ? ")" : ""],
  ];
}

/** For a statement, or for an expression whose value is not used. */
export function remove(node: t.Node, parent: Node, code: string): Edit {
  if (parent.type === "SequenceExpression") return [node.start!, node.end!, "0"];
  const comment = node.leadingComments?.at(-1);
  const start = comment?.value.includes("istanbul ignore") ? comment.start! : node.start!;
  const isListed = parent.type === "Program" || parent.type === "BlockStatement";
  const previous = isListed && parent.body[parent.body.indexOf(node as t.Statement) - 1];
  // Without a semicolon, the statement before could run on into the next.
  const isClosed =
    isListed &&
    (!previous || previous.type === "FunctionDeclaration" || code[previous.end! - 1] === ";");
  return [start, node.end!, isClosed ? "" : ";"];
}
