/** Babel's syntax tree, with the nodes that the passes add. */
import type * as t from "@babel/types";

interface Located {
  loc?: t.SourceLocation | null;
}

/** `bracket(e)`, or with a block for its body, `bracket.block`, `.break` or `.continue`. */
export interface Bracket extends Located {
  type: "Bracket";
  body: t.Expression | t.BlockStatement;
  /** `bracket.members`: the body is a class, which stands for its elements. */
  isMembers?: boolean;
}

/** `escape(c)`; as a place, the whole of `escape.ref(c).value`. */
export interface Escape extends Located {
  type: "Escape";
  argument: t.Expression;
  isPlace: boolean;
  /** `escape.members`: it is the computed key of a field that stands for the spliced elements. */
  isMembers?: boolean;
}

/** A statement that stands for whatever the runtime declares there. */
export interface Site extends Located {
  type: "Site";
}

/** An arrow's expression body, which becomes a block if the runtime declares something in it. */
export interface ConciseSite extends Located {
  type: "ConciseSite";
  expression: t.Expression;
}

export type Node = t.Node | Bracket | Escape | Site | ConciseSite;

/** Widens a child, which Babel's types say cannot be one of the added nodes. */
export const widen = (node: Node): Node => node;

/** Narrows an added node, to put it where Babel's types allow only their own. */
export const embed = <T extends t.Node>(node: Node): T => node as T;
