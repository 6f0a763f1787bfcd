/**
 * V8 does not optimize a function past a certain size. So runs of a large one's statements go into
 * functions of their own, which are called on the spot. One that jumps out gives the jump's number.
 *
 *     a(); if (b) return c; …   →   exit = (() => { a(); if (b) { result = c; return 1; } })();
 *                                   if (exit === 1) return result;
 */
import { FunctionFlag, flagsOf, literal, node, NONE, parent, type Node } from "../../tree/nodes.ts";
import {
  assignment,
  binary,
  call,
  functionOf,
  ifElse,
  Impact,
  type Names,
} from "../residual/code.ts";
import { forEachBlock, replaceEach, sizeOf } from "./tree.ts";

/** In nodes. V8's limit is 60 KB of bytecode, and a node takes up to six bytes in a large function. */
const MAX_FUNCTION = 9000;
const MAX_PIECE = 7000;

/** The size of the code that belongs to the function around it. */
const ownSize = (at: Node): number => sizeOf(at, false);

function outline(statements: Node[], names: Names, keepers: Node[]): Node[] {
  const inside = new Set<Node>();
  const jumps: Node[] = [];
  const [exit, result] = [names.variable("exit"), names.variable("result")];
  function redirect(at: Node): void {
    replaceEach(at, (statement) => {
      const { kind, children } = statement;
      const [operand] = children as [Node];
      if (kind === "labeled") inside.add(operand);
      forEachBlock(statement, (inner, owner) => owner.kind === "function" || redirect(inner));
      if (kind !== "return" && ((kind !== "break" && kind !== "continue") || inside.has(operand)))
        return statement;
      const jump = kind === "return" && operand !== NONE ? parent(kind, result) : statement;
      const known = jumps.findIndex(
        (other) => other.kind === kind && other.children[0] === jump.children[0],
      );
      const leave = parent("return", literal(known < 0 ? jumps.push(jump) : known + 1));
      return jump === statement
        ? leave
        : [node("declarator", Impact.EFFECT, [result, operand]), leave];
    });
  }
  const made = functionOf(FunctionFlag.ARROW | FunctionFlag.NAMED, [], statements);
  redirect(made.children[2]!);
  // V8 drops a function's optimized code when no closure of it is alive, so the last one is kept.
  const keeper = names.variable("piece");
  keepers.push(node("declarator", Impact.PURE, [keeper, literal(null)]));
  const piece = assignment(keeper, made);
  if (!jumps.length) return [node("expression", Impact.EFFECT, [call(piece, [])])];
  const resumes = jumps.map((jump, at) => ifElse(binary("===", exit, literal(at + 1)), [jump]));
  return [node("declarator", Impact.EFFECT, [exit, call(piece, [])]), ...resumes];
}

function splitBlock(at: Node, names: Names, keepers: Node[]): void {
  const [first, second] = at.children;
  // A `continue` needs its label to stay on the loop.
  if (first?.kind === "for" && !second) return splitBlock(first.children[3]!, names, keepers);
  const statements: Node[] = [];
  let run: Node[] = [];
  let size = 0;
  function flush(): void {
    for (const statement of size > MAX_PIECE / 50 ? outline(run, names, keepers) : run)
      statements.push(statement);
    [run, size] = [[], 0];
  }
  for (const statement of at.children) {
    if (ownSize(statement) > MAX_PIECE)
      forEachBlock(
        statement,
        (inner, owner) => owner.kind === "function" || splitBlock(inner, names, keepers),
      );
    const own = ownSize(statement);
    if (size + own > MAX_PIECE) flush();
    run.push(statement);
    size += own;
  }
  flush();
  at.children = statements;
}

export function splitLarge(root: Node, names: Names): void {
  const keepers: Node[] = [];
  function visit(at: Node): void {
    at.children.forEach(visit);
    const suspends = FunctionFlag.ASYNC | FunctionFlag.GENERATOR;
    const body = at.kind === "function" && !(flagsOf(at) & suspends) ? at.children[2]! : undefined;
    if (body && ownSize(body) > MAX_FUNCTION) splitBlock(body, names, keepers);
  }
  visit(root);
  root.children = [...keepers, ...root.children];
}
