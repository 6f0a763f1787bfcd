/**
 * Turns jumps into the statements that a person would write.
 *
 *     end: { if (a) { x = 1; break end; } x = 2; }   →   if (a) x = 1; else x = 2;
 *     if (a) x = 1; else x = 2; return x;            →   if (a) return 1; return 2;
 */
import { block, indexOf, node, NONE, parent, type Node } from "../../tree/nodes.ts";
import { forEachBlock, neverEnds, replaceEach, type Counts } from "./tree.ts";

/** A chain of `else` nests, and the passes after this one are recursive. */
const MAX_ELSE_CHAIN = 12;

export function negate(test: Node): Node {
  const { kind, detail, children } = test;
  if (kind === "unary" && detail === "!") return children[0]!;
  const opposite =
    kind === "binary" && { "===": "!==", "!==": "===", "==": "!=", "!=": "==" }[detail as "=="];
  return opposite ? node(kind, opposite, children) : node("unary", "!", [test]);
}

const lastOf = (at: Node): Node | undefined => at.children.at(-1);

/** `exits` are the labels that come to the same as the block's end. `~label` stands for continuing it. */
export function simplifyJumps(
  at: Node,
  counts: Counts,
  exits: readonly number[] = [],
  chain = 0,
): void {
  const isExit = (jump: Node | undefined): boolean =>
    (jump?.kind === "break" || jump?.kind === "continue") &&
    exits.includes(
      jump.kind === "break" ? indexOf(jump.children[0]!) : ~indexOf(jump.children[0]!),
    );
  const statements = at.children;
  const leaves = (statement: Node): boolean =>
    statement.kind === "if" &&
    !statement.children[2]!.children.length &&
    isExit(lastOf(statement.children[1]!));
  const exiting = statements.filter(leaves).length;
  const guard = exiting + chain <= MAX_ELSE_CHAIN ? statements.findIndex(leaves) : -1;
  if (guard >= 0) statements[guard]!.children[2] = block(statements.splice(guard + 1));
  if (isExit(statements.at(-1))) counts.reads[indexOf(statements.pop()!.children[0]!)]!--;

  replaceEach(at, (statement, index) => {
    const { kind, children } = statement;
    const own = index === statements.length - 1 ? exits : [];
    const label = kind === "labeled" ? indexOf(children[0]!) : 0;
    forEachBlock(statement, (inner, owner) => {
      if (kind === "labeled") simplifyJumps(inner, counts, [...own, label], chain);
      else if (owner.kind === "if" || owner.kind === "try")
        simplifyJumps(inner, counts, own, index === guard ? chain + 1 : chain);
      else
        simplifyJumps(
          inner,
          counts,
          owner.kind === "for" && statements.length === 1
            ? exits.slice(-1).map((name) => ~name)
            : [],
        );
    });
    if (kind === "labeled" && !counts.reads[label]) return children[1]!.children;
    if (kind !== "if") return statement;
    const [test, yes, no] = children as [Node, Node, Node];
    if (!yes.children.length && no.children.length) statement.children = [negate(test), no, yes];
    // Without `else`, the other arm needs no braces.
    if (no.children.length && neverEnds(yes.children)) return [statement, ...no.children.splice(0)];
    return statement;
  });
}

/** Where all the paths through a statement end by setting the variable, they can return its value. */
function returnSooner(
  statements: Node[],
  variable: Node,
  exits: readonly Node[],
  counts: Counts,
): void {
  const isSet = (at: Node | undefined): boolean =>
    at?.kind === "declarator" && at.children[0] === variable && at.children[1]!.kind !== "function";
  function convert(index: number, length: number): void {
    statements.splice(index, length, parent("return", statements[index]!.children[1]!));
    counts.sets[indexOf(variable)]!--;
  }
  const last = statements.at(-1);
  const isLeaving = last?.kind === "break" && exits.includes(last.children[0]!);
  if (isLeaving && isSet(statements.at(-2))) {
    counts.reads[indexOf(last.children[0]!)]!--;
    convert(statements.length - 2, 2);
  } else if (exits.includes(NONE) && isSet(last)) convert(statements.length - 1, 1);

  const labels = exits.filter((exit) => exit !== NONE);
  for (const statement of statements) {
    const { kind, children } = statement;
    const isTail = statement === (isLeaving ? statements.at(-2) : exits.includes(NONE) && last);
    const inner =
      isTail && (kind === "if" || kind === "try" || kind === "labeled")
        ? [...labels, NONE, ...(kind === "labeled" ? [children[0]!] : [])]
        : labels;
    if (inner.length)
      forEachBlock(
        statement,
        (body, owner) =>
          owner.kind === "function" || returnSooner(body.children, variable, inner, counts),
      );
  }
}

export function returnEarly(at: Node, counts: Counts): void {
  const statements = at.children;
  const last = statements.at(-1);
  const result = last?.kind === "return" ? last.children[0]! : NONE;
  if (result.kind === "variable" && counts.reads[indexOf(result)] === 1 && statements.length > 1) {
    const before = [statements.at(-2)!];
    const sets = counts.sets[indexOf(result)];
    returnSooner(before, result, [NONE], counts);
    statements.splice(-2, 1, ...before);
    if (sets && !counts.sets[indexOf(result)]) statements.pop();
  }
  for (const statement of statements)
    forEachBlock(statement, (inner) => returnEarly(inner, counts));
}

/** `for (;;) { if (!test) break; … }` is a `while`. */
function toWhile(loop: Node): Node {
  const body = loop.children[3]!;
  const [first] = body.children;
  const [test, yes, no] = first?.kind === "if" ? first.children : [];
  const exit = yes?.children.length === 1 && !no!.children.length ? yes.children[0]! : NONE;
  if (exit.kind !== "break" || exit.children[0] !== NONE) return loop;
  return parent("while", negate(test!), block(body.children.slice(1)));
}

/** Drops the labels that a plain `break` or `continue` can do without. */
export function dropLabels(
  at: Node,
  counts: Counts,
  exits: readonly Node[] = [],
  breaks: readonly Node[] = [],
  continues?: Node,
): void {
  const statements = at.children;
  replaceEach(at, (statement, index) => {
    const { kind, children } = statement;
    const [label] = children as [Node];
    const own = index === statements.length - 1 ? exits : [];
    if (
      (kind === "break" && breaks.includes(label)) ||
      (kind === "continue" && label === continues)
    ) {
      counts.reads[indexOf(label)]!--;
      return parent(kind, NONE);
    }
    forEachBlock(statement, (inner, owner) => {
      if (owner.kind === "function") dropLabels(inner, counts);
      else if (kind === "for")
        dropLabels(inner, counts, [], own, statements.length === 1 ? own.at(-1) : undefined);
      else dropLabels(inner, counts, kind === "labeled" ? [...own, label] : own, breaks, continues);
    });
    if (kind === "labeled" && !counts.reads[indexOf(label)]) return children[1]!.children;
    return kind === "for" ? toWhile(statement) : statement;
  });
}
