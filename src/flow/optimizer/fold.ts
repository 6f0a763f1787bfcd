/**
 * Folds one expression, whose operands are folded already.
 *
 *     2 * 3   →   6          true && f()   →   f()          n * 1   →   n, if n is a number
 *
 * `x + 0` and `x * 0` stay even for a number, since it may be -0 or NaN.
 */
import { literal as literalText } from "../../runtime/literal.ts";
import { isOperation, literal, NONE, type Node } from "../../tree/nodes.ts";
import { constant, meetFacts, operate, UNKNOWN, type Fact } from "../values/facts.ts";
import { operatorOf } from "../values/propagation.ts";
import { sequence, type Subject } from "./rewrite.ts";
import { tidy } from "./tidy.ts";

/** A longer literal is not copied to each read of its variable. */
const LONGEST_COPIED = 16;

/** For each operator: a type, and the operand that leaves such a value as it is. */
const RIGHT_IDENTITIES: Record<string, [string, unknown] | undefined> = {
  "*": ["number", 1],
  "/": ["number", 1],
  "-": ["number", 0],
  "+": ["string", ""],
  "===": ["boolean", true],
  "!==": ["boolean", false],
  "&&": ["boolean", true],
  "||": ["boolean", false],
};

function factFor(subject: Subject, at: Node): Fact {
  const { kind, detail, children } = at;
  if (kind === "sequence" || (kind === "assign" && detail === "="))
    return subject.factOf(children.at(-1)!);
  if (kind === "logical" || kind === "conditional")
    return meetFacts(subject.factOf(children.at(-2)!), subject.factOf(children.at(-1)!));
  if (!isOperation(at)) return subject.factOf(at);
  const [a, b] = [subject.factOf(children[0]!), subject.factOf(children.at(-1)!)];
  if (detail === "void") return constant(undefined);
  if (a.type !== "unknown" && detail === "typeof") return constant(a.type);
  if (a !== UNKNOWN && b !== UNKNOWN && a.type !== b.type && (detail === "===" || detail === "!=="))
    return constant(detail === "!==");
  return operate(operatorOf(at), a, b);
}

export function truthOf(subject: Subject, at: Node): boolean | undefined {
  const { isConstant, value } = subject.factOf(at);
  if (isConstant) return Boolean(value);
  return at.kind === "function" || at.kind === "array" || at.kind === "object" ? true : undefined;
}

/** The same test, where only its truth matters. */
export function foldTest(at: Node): Node {
  const { kind, detail, children } = at;
  const [left, right] = children as [Node, Node];
  if (kind === "unary" && detail === "!" && left.kind === "unary" && left.detail === "!")
    return foldTest(left.children[0]!);
  const isNeutral =
    kind === "logical" &&
    detail !== "??" &&
    right.kind === "literal" &&
    Boolean(right.detail) === (detail === "&&");
  return isNeutral ? foldTest(left) : at;
}

function withoutIdentity(subject: Subject, { detail, children }: Node): Node | undefined {
  const [left, right] = children as [Node, Node];
  const [type, identity] = RIGHT_IDENTITIES[detail as string] ?? [];
  const leaves = (operand: Node, other: Node): boolean =>
    other.kind === "literal" &&
    Object.is(other.detail, identity) &&
    subject.factOf(operand).type === type;
  if (leaves(left, right)) return left;
  return detail !== "/" && detail !== "-" && leaves(right, left) ? right : undefined;
}

/** Which operand gives the value of `&&`, `||`, `??` or `?:`, if the first settles that. */
function chosen(subject: Subject, { kind, detail, children }: Node): Node | undefined {
  const [first, second, third] = children as [Node, Node, Node];
  if (detail === "??") {
    const fact = subject.factOf(first);
    return fact === UNKNOWN ? undefined : fact.type === "unknown" ? second : first;
  }
  const truth = truthOf(subject, first);
  if (truth === undefined) return undefined;
  if (kind === "conditional") return truth ? second : third;
  return truth === (detail === "&&") ? second : first;
}

function reduce(subject: Subject, at: Node, onBranch: () => void): Node {
  const { kind, detail, children } = at;
  const first = children[0]!;
  if (kind === "logical" || kind === "conditional") {
    const result = chosen(subject, at);
    if (result) onBranch();
    if (result) return result === first ? first : sequence([subject.effectsOf(first), result]);
  }
  if (kind === "conditional" || (kind === "unary" && detail === "!")) children[0] = foldTest(first);
  if (kind === "binary" || kind === "logical") return withoutIdentity(subject, at) ?? at;
  if (kind === "unary" && detail === "+" && subject.factOf(first).type === "number") return first;
  return kind === "sequence" ? tidy(subject, at) : at;
}

function isWorthWriting(subject: Subject, at: Node, { value }: Fact): boolean {
  if (
    at.kind === "variable"
      ? subject.usageOf(at).reads === 1
      : at.children.every(({ kind }) => kind === "literal")
  )
    return true;
  return literalText(value)!.length <= LONGEST_COPIED;
}

/** `onBranch` is told when a branch goes, which may let the analysis find more. */
export function fold(subject: Subject, original: Node, onBranch: () => void): Node {
  if (original === NONE || original.kind === "literal") return original;
  const at = reduce(subject, original, onBranch);
  const fact = factFor(subject, at);
  if (fact === UNKNOWN) return at;
  if (fact.isConstant && subject.isPure(at) && isWorthWriting(subject, at, fact))
    return literal(fact.value);
  subject.facts.set(at, fact);
  return at;
}
