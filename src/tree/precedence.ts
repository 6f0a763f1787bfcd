/** How tightly each node binds, on the scale of `runtime/format.ts`. */
import { Precedence } from "../runtime/format.ts";
import { literal, literalPrecedence } from "../runtime/literal.ts";
import { flagsOf, FunctionFlag, textOf, type Kind, type Node } from "./nodes.ts";

const RANKS = "??;||;&&;|;^;&;== != === !==;< > <= >= in instanceof;<< >> >>>;+ -;* / %;**";

export const BINARY = new Map(
  RANKS.split(";").flatMap((operators, rank) =>
    operators.split(" ").map((operator) => [operator, Precedence.CONDITIONAL + 1 + rank] as const),
  ),
);

const BY_KIND: Partial<Record<Kind, number>> = {
  sequence: Precedence.SEQUENCE,
  assign: Precedence.ASSIGNMENT,
  conditional: Precedence.CONDITIONAL,
  unary: Precedence.UNARY,
  probe: Precedence.UNARY,
  delete: Precedence.UNARY,
  update: Precedence.UPDATE,
  chain: Precedence.CHAIN,
  call: Precedence.CALL,
  member: Precedence.CALL,
  new: Precedence.CALL,
  tagged: Precedence.CALL,
};

export function precedenceOf(at: Node): number {
  const { kind, detail } = at;
  if (kind === "binary" || kind === "logical") return BINARY.get(textOf(at))!;
  if (kind === "literal")
    return literalPrecedence(detail, typeof detail === "string" ? "" : literal(detail)!);
  if (kind === "function")
    return flagsOf(at) & FunctionFlag.ARROW ? Precedence.ASSIGNMENT : Precedence.PRIMARY;
  if (kind === "suspend") return detail === "await" ? Precedence.UNARY : Precedence.ASSIGNMENT;
  return BY_KIND[kind] ?? Precedence.PRIMARY;
}

const LED_BY_CHILD = /^(assign|binary|logical|conditional|sequence|member|call|tagged|chain)$/;

/** Whether it would read as a block, a declaration or a directive at the start of a statement. */
export function startsAmbiguously(at: Node): boolean {
  if (at.kind === "literal") return typeof at.detail === "string";
  while (LED_BY_CHILD.test(at.kind) || (at.kind === "update" && textOf(at)[0] === "x"))
    at = at.children[0]!;
  return (
    at.kind === "object" ||
    at.kind === "class" ||
    (at.kind === "function" && !(flagsOf(at) & FunctionFlag.ARROW))
  );
}

/** A call at the head of `new a.b()` would take the arguments of `new`. */
export function startsWithCall(at: Node): boolean {
  while (at.kind === "member" || at.kind === "tagged") at = at.children[0]!;
  return at.kind === "call";
}
