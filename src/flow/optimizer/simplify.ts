/**
 * Propagates constants and copies, folds, and removes the branches that are never taken.
 *
 *     const n = 2, y = x; if (n > 1) f(y); else g();   →   const n = 2, y = x; f(x);
 */
import {
  block,
  indexOf,
  isJump,
  isLexical,
  isOperation,
  literal,
  node,
  NONE,
  textOf,
  type Node,
} from "../../tree/nodes.ts";
import { constant, isHarmless, NUMBER, operate, UNKNOWN } from "../values/facts.ts";
import { fold, foldTest, truthOf } from "./fold.ts";
import { infer } from "./infer.ts";
import { isMovable } from "./movable.ts";
import { mapChildren, statementOf, type Subject } from "./rewrite.ts";
import { remainsOf, tidy } from "./tidy.ts";

/** Whether a `break` without a label would leave the statement. */
const breaksOut = ({ kind, children }: Node): boolean =>
  kind === "break"
    ? children[0] === NONE
    : /^(block|if|try|labeled)$/.test(kind) && children.some(breaksOut);

/** The statements that a `switch` of literals runs, if they can stand without it. */
function chosenCases({ children: [subject, ...cases] }: Node): Node | undefined {
  const isPlain = ({ children: [test, ...body] }: Node): boolean =>
    (test === NONE || test!.kind === "literal") && !body.some(isLexical);
  if (subject!.kind !== "literal" || !cases.every(isPlain)) return undefined;
  const tests = cases.map(({ children }) => children[0]!);
  const match = tests.findIndex((test) => test !== NONE && test.detail === subject!.detail);
  const first = match < 0 ? tests.indexOf(NONE) : match;
  const run = first < 0 ? [] : cases.slice(first).flatMap(({ children }) => children.slice(1));
  run.length = run.findIndex(isJump) + 1 || run.length;
  if (run.at(-1)?.kind === "break" && breaksOut(run.at(-1)!)) run.pop();
  return run.some(breaksOut) ? undefined : block([...remainsOf(cases), ...run]);
}

/** Gives whether a branch was removed, in which case another round may find more. */
export function simplify(subject: Subject): boolean {
  const copies = new Map<number, number>();
  let hasBranched = false;
  const onBranch = (): void => void (hasBranched = true);

  function noteCopies({ children }: Node): void {
    for (const declarator of children) {
      const [copy, original] = declarator.children as [Node, Node];
      if (
        copy.kind === "variable" &&
        subject.usageOf(copy).isStable &&
        subject.canStandIn(original)
      )
        copies.set(indexOf(copy), indexOf(original));
    }
  }

  /** `x += 1` is `x = 3` if x is 2, and then the earlier store may be dead. */
  function asPlainStore(at: Node, operator: string, operand: Node): Node {
    const target = at.children[0]!;
    const [a, b] = [subject.factOf(target), subject.factOf(operand)];
    if (!a.isConstant || !isHarmless(operator, a, b) || !subject.isPure(operand)) return at;
    const { isConstant, value } = operate(operator, a, b);
    return isConstant && typeof value !== "string"
      ? node("assign", "=", [target, literal(value)])
      : at;
  }

  function withoutDeadBranch(at: Node): Node | undefined {
    const { kind, children } = at;
    if (kind === "switch") return chosenCases(at);
    const position = kind === "for" ? 1 : 0;
    const test = (children[position] = foldTest(children[position]!));
    const truth = truthOf(subject, test);
    if (truth === undefined || (truth && kind !== "if")) return undefined;
    const effects = statementOf(subject.effectsOf(test), at);
    const live = kind === "if" ? children[truth ? 1 : 2]! : NONE;
    const remains = remainsOf(children.slice(position + 1).filter((child) => child !== live));
    const init = children[0]!.kind === "declare" ? children[0]! : statementOf(children[0]!, at);
    return block([
      kind === "for" ? init : block([]),
      effects,
      ...remains,
      live === NONE ? block([]) : live,
    ]);
  }

  function noteArithmetic(at: Node): Node {
    const qualifies = (operand: Node): boolean =>
      isOperation(operand) ? subject.arithmetic.has(operand) : isMovable(subject, operand);
    if (isOperation(at) && at.children.every(qualifies) && subject.isArithmetic(at))
      subject.arithmetic.add(at);
    return at;
  }

  /** The declaration of a stable variable comes before its reads, so its value is folded by now. */
  function visitVariable(at: Node): Node {
    const { isStable, isCounter, declarator } = subject.usageOf(at);
    const value = isStable ? declarator?.children[1] : undefined;
    const fact = value && (value === NONE ? constant(undefined) : subject.factOf(value));
    if (fact && fact !== UNKNOWN) subject.facts.set(at, fact);
    else if (isCounter) subject.facts.set(at, NUMBER);
    at.detail = copies.get(indexOf(at)) ?? at.detail;
    return fold(subject, at, onBranch);
  }

  function visit(at: Node): Node {
    const { kind } = at;
    if (kind === "variable") return visitVariable(at);
    if (!at.children.length) return at;
    const { children } = mapChildren(at, visit);
    const first = children[0]!;
    switch (kind) {
      case "declare":
        noteCopies(at);
        return at;
      case "assign": {
        const operator = textOf(at).slice(0, -1);
        const isArithmetic = !/^(|&&|\|\||\?\?)$/.test(operator);
        return fold(
          subject,
          isArithmetic ? asPlainStore(at, operator, children[1]!) : at,
          onBranch,
        );
      }
      case "expression":
        if (first.kind === "update")
          children[0] = asPlainStore(
            first,
            `u${textOf(first).replace("x", "")}`,
            first.children[0]!,
          );
        return tidy(subject, at);
      case "if":
      case "for":
      case "while":
      case "switch": {
        const live = withoutDeadBranch(at);
        if (live) onBranch();
        return tidy(subject, live ?? at);
      }
      case "unary":
      case "binary":
        return noteArithmetic(tidy(subject, fold(subject, at, onBranch)));
      default:
        return tidy(subject, fold(subject, at, onBranch));
    }
  }

  subject.arithmetic.clear();
  infer(subject);
  subject.rewrite(visit);
  return hasBranched;
}
