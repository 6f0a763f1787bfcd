/** What the code around a node must know of it: how tightly it binds, and its `Trait` bits. */
import { Precedence, Shape, Trait } from "../runtime/format.ts";
import { literal, literalPrecedence } from "../runtime/literal.ts";
import {
  flagsOf,
  FunctionFlag,
  isAnonymous,
  isLexical,
  textOf,
  type Kind,
  type Node,
} from "./nodes.ts";

const RANKS = "??;||;&&;|;^;&;== != === !==;< > <= >= in instanceof;<< >> >>>;+ -;* / %;**";

export const BINARY = new Map(
  RANKS.split(";").flatMap((operators, rank) =>
    operators.split(" ").map((operator) => [operator, Precedence.CONDITIONAL + 1 + rank] as const),
  ),
);

const BY_KIND: Partial<Record<Kind, Precedence.Type>> = {
  block: Precedence.SEQUENCE,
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

export function precedenceOf(at: Node): Precedence.Type {
  const { kind, detail } = at;
  if (kind === "binary" || kind === "logical") return BINARY.get(textOf(at))!;
  if (kind === "literal")
    return literalPrecedence(detail, typeof detail === "string" ? "" : literal(detail)!);
  if (kind === "function")
    return flagsOf(at) & FunctionFlag.ARROW ? Precedence.ASSIGNMENT : Precedence.PRIMARY;
  if (kind === "suspend") return detail === "await" ? Precedence.UNARY : Precedence.ASSIGNMENT;
  return BY_KIND[kind] ?? Precedence.PRIMARY;
}

/** The operator of a chain that V8 parses as one flat list, however long it is. */
export function chainOperator(at: Node): string | undefined {
  if (at.kind === "sequence") return ",";
  const isChained = at.kind === "binary" && /^([-+*/%&|^]|<<|>>>?)$/.test(textOf(at));
  return isChained || at.kind === "logical" ? textOf(at) : undefined;
}

const LED_BY_CHILD = /^(assign|binary|logical|conditional|sequence|member|call|tagged|chain)$/;

/** The innermost node that an expression's text begins with. */
export function leftmost(at: Node): Node {
  while (LED_BY_CHILD.test(at.kind) || (at.kind === "update" && textOf(at)[0] === "x"))
    at = at.children[0]!;
  return at;
}

/** At the start of a statement, it would read as a block or a declaration. */
export const looksLikeStatement = (at: Node): boolean =>
  at.kind === "object" ||
  at.kind === "class" ||
  (at.kind === "function" && !(flagsOf(at) & FunctionFlag.ARROW));

export const isString = ({ kind, detail }: Node): boolean =>
  kind === "literal" && typeof detail === "string";

export function shapeOf(at: Node): Shape.Type {
  const { kind, detail, children } = at;
  if (kind === "global") return Shape.GLOBAL | (detail === "eval" ? Shape.RECEIVER : 0);
  if ((kind === "chain" ? children[0]! : at).kind === "member") return Shape.RECEIVER;
  return isAnonymous(at) ? Shape.ANONYMOUS : 0;
}

/** The traits of a template with this root, its effects aside. */
export function traitsOf(root: Node): Trait.Type {
  const { kind, detail, children } = root;
  if (kind === "block") {
    const isSingleIf = children.length === 1 && children[0]!.kind === "if";
    const declares = children.some(isLexical);
    return Trait.BLOCK | (declares ? Trait.DECLARES : 0) | (isSingleIf ? Trait.SINGLE_IF : 0);
  }
  // A lone string could be a directive, and `for (async of` begins an arrow function.
  const isAmbiguous = looksLikeStatement(leftmost(root)) || isString(root) || detail === "async";
  return (
    shapeOf(root) |
    (isAmbiguous ? Trait.AMBIGUOUS_START : 0) |
    (kind === "function" ? Trait.FUNCTION : 0) |
    (kind === "member" || (kind === "global" && detail !== "eval") ? Trait.ASSIGNABLE : 0)
  );
}
