/**
 * Computes an expression before the outermost loop that assigns none of its variables.
 *
 *     while (f()) g(w * h);   →   { const invariant = w * h; while (f()) g(invariant); }
 *
 * The loop may not reach it, so it must be unable to throw or to run other code.
 */
import {
  block,
  declaration,
  indexOf,
  isBoundary,
  isLoop,
  isOperation,
  node,
  type Node,
} from "../../tree/nodes.ts";
import { forEachAssigned } from "../../tree/scopes.ts";
import { isMovable } from "./movable.ts";
import { mapChildren, type Subject } from "./rewrite.ts";

const FIXED = Infinity;

const startsLoop = (at: Node): boolean =>
  at.kind === "labeled" ? startsLoop(at.children[1]!) : isLoop(at);

/** Whether some operator may be in a loop that its variables are older than. If not, none can move. */
export function mayHaveInvariants(subject: Subject): boolean {
  const mayBeInvariant = (at: Node): boolean => {
    if (at.kind !== "variable") return at.children.every(mayBeInvariant);
    const { homeLoops, mostLoops } = subject.usageOf(at);
    // A `var` outlives the loop that declares it.
    return mostLoops > homeLoops || subject.tree.variables[indexOf(at)]!.kind === "var";
  };
  // An operator can move only if those inside it can.
  return Array.from(subject.arithmetic).some(
    (at) => !at.children.some(isOperation) && subject.isHarmless(at) && mayBeInvariant(at),
  );
}

/** Gives whether it moved anything. */
export function moveInvariants(subject: Subject): boolean {
  /** The definitions that go before each loop around the walk, outermost first. */
  let loops: Node[][] = [];
  /** For each variable, how many of those loops assign it. */
  const levels: number[] = subject.usages.map(() => 0);
  /** The same for the expression that was visited last. */
  let level = FIXED;
  let hasMoved = false;

  function move(at: Node, to: number): Node {
    if (to >= loops.length || !at.children.length || subject.factOf(at).isConstant) return at;
    const key = subject.addVariable("invariant");
    loops[to]!.push(declaration("const", node("variable", key), at));
    hasMoved = true;
    return subject.mention(key, at);
  }

  const visitAndMove = (at: Node): Node => move(visit(at), level);

  function visitLoop(at: Node): Node {
    const outer = new Map<number, number>();
    const definitions: Node[] = [];
    loops.push(definitions);
    forEachAssigned(at, (variable) => {
      const key = indexOf(variable);
      if (!outer.has(key)) outer.set(key, levels[key]!);
      levels[key] = loops.length;
    });
    let loop = at;
    while (!isLoop(loop)) loop = loop.children[1]!;
    mapChildren(loop, visitAndMove);
    loops.pop();
    for (const [key, before] of outer) levels[key] = before;
    return definitions.length ? block([...definitions, at]) : at;
  }

  function visitOperation(at: Node): Node {
    const operandLevels: number[] = [];
    mapChildren(at, (operand) => {
      const result = visit(operand);
      operandLevels.push(level);
      return result;
    });
    level = subject.isHarmless(at) ? Math.max(...operandLevels) : FIXED;
    // An operand that can go further out than the whole goes by itself.
    at.children = at.children.map((operand, index) =>
      operandLevels[index]! < level ? move(operand, operandLevels[index]!) : operand,
    );
    return at;
  }

  function visit(at: Node): Node {
    const { kind } = at;
    if (isOperation(at)) return visitOperation(at);
    if (kind === "literal" || kind === "variable") {
      level = !isMovable(subject, at) ? FIXED : kind === "literal" ? 0 : levels[indexOf(at)]!;
      return at;
    }
    const outer = loops;
    if (isBoundary(at)) loops = [];
    const result = startsLoop(at) ? visitLoop(at) : mapChildren(at, visitAndMove);
    loops = outer;
    level = FIXED;
    return result;
  }

  subject.rewrite(visit, () => hasMoved);
  return hasMoved;
}
