/** Removes the braces and statements that other rewrites leave without a purpose. */
import {
  block,
  declaration,
  isJump,
  isLexical,
  isLoop,
  node,
  NONE,
  type Node,
} from "../../tree/nodes.ts";
import { forEachVar } from "../../tree/scopes.ts";
import { sequence, statementOf, type Subject } from "./rewrite.ts";

const isEmpty = (at: Node): boolean => at === NONE || (at.kind === "block" && !at.children.length);

/** What must stay of code that never runs: a `var` there still declares its variable. */
export function remainsOf(dead: readonly Node[]): Node[] {
  const remains: Node[] = [];
  for (const statement of dead)
    forEachVar(statement, ({ detail }) =>
      remains.push(declaration("var", node("variable", detail), NONE)),
    );
  return remains;
}

const isBare = ({ kind, children }: Node): boolean =>
  kind === "declare" && children.every((declarator) => declarator.children[1] === NONE);

const isNeedlessBlock = ({ kind, children }: Node): boolean =>
  kind === "block" && !children.some(isLexical);

/** `let a; let b;` is `let a, b;`. */
function joinDeclarations(statements: readonly Node[]): Node[] {
  const joined: Node[] = [];
  for (const each of statements) {
    const last = joined.at(-1);
    if (!isBare(each) || last?.kind !== "declare" || last.detail !== each.detail) joined.push(each);
    else for (const declarator of each.children) last.children.push(declarator);
  }
  return joined;
}

const isUntidy = (at: Node, index: number, all: readonly Node[]): boolean =>
  isNeedlessBlock(at) || isBare(at) || (isJump(at) && index < all.length - 1);

function tidyList(statements: Node[]): Node[] {
  if (!statements.some(isUntidy)) return statements;
  const flat: Node[] = [];
  for (const each of statements) {
    if (!isNeedlessBlock(each)) flat.push(each);
    else for (const inner of each.children) flat.push(inner);
  }
  const end = flat.findIndex(isJump) + 1;
  if (!end || end === flat.length) return joinDeclarations(flat);
  const rest = flat.splice(end).flatMap((each) => (isLexical(each) ? each : remainsOf([each])));
  return flat.concat(rest);
}

function unbraced(at: Node): Node {
  const isSingle = at.kind === "block" && at.children.length === 1;
  return isSingle && !isLexical(at.children[0]!) ? at.children[0]! : at;
}

function tidyIf(subject: Subject, at: Node): Node {
  const [test, yes, no] = at.children as [Node, Node, Node];
  if (isEmpty(yes) && isEmpty(no)) return statementOf(subject.effectsOf(test), at);
  if (isEmpty(yes))
    return tidyIf(subject, { ...at, children: [node("unary", "!", [test]), no, NONE] });
  const arm = unbraced(yes);
  if (arm.kind === "if" && arm.children[2] === NONE && isEmpty(no))
    at.children = [node("logical", "&&", [test, arm.children[0]!]), arm.children[1]!, NONE];
  else at.children = [test, arm.kind === "if" ? yes : arm, isEmpty(no) ? NONE : unbraced(no)];
  return at;
}

/** Tidies one statement or comma expression, whose parts are tidy already. */
export function tidy(subject: Subject, at: Node): Node {
  const { kind, children } = at;
  if (kind === "block") at.children = tidyList(children);
  else if (kind === "case") at.children = [children[0]!, ...tidyList(children.slice(1))];
  else if (kind === "expression") return statementOf(subject.effectsOf(children[0]!), at);
  else if (kind === "sequence")
    return sequence([
      ...children.slice(0, -1).map((item) => subject.effectsOf(item)),
      children.at(-1)!,
    ]);
  else if (
    kind === "switch" &&
    children.at(-1)!.kind === "case" &&
    children.at(-1)!.children.every(isEmpty)
  )
    children.pop();
  else if (kind === "if") return tidyIf(subject, at);
  else if (isLoop(at) && kind !== "do") children.push(unbraced(children.pop()!));
  else if (kind === "try" && isEmpty(children[0]!))
    return block([...remainsOf([children[2]!]), ...(children[3] === NONE ? [] : [children[3]!])]);
  return at;
}
