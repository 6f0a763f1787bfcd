/**
 * V8 does not optimize a function past a certain size. So runs of a large one's statements go into
 * functions of their own. Those are made once, since only then are early objects constants in them.
 *
 *     a = f(x); if (a) return c; …   →   const piece = (x, a) => { a = f(x); if (a) return [1, c]; … return [0, , a]; };
 *                                        out = piece(x, a); a = out[2]; if (out[0] === 1) return out[1];
 */
import {
  FunctionFlag,
  flagsOf,
  literal,
  node,
  NONE,
  parent,
  textOf,
  type Node,
} from "../../tree/nodes.ts";
import {
  arrayOf,
  binary,
  call,
  functionOf,
  ifElse,
  Impact,
  member,
  setVariable,
  type Names,
} from "../residual/code.ts";
import { forEachBlock, forEachNode, forEachSet, replaceEach, sizeOf } from "./tree.ts";

/** In nodes. V8's limit is 60 KB of bytecode, and a node takes up to six bytes in a large function. */
const MAX_FUNCTION = 9000;
const MAX_PIECE = 7000;
/** Once a function has learned, its first line is all that runs. In a large function that would stay slow. */
const MAX_GATED = 600;
/** A closure that is made again and again has no constants, so its guards would all be real work. */
const MAX_INNER = 200;

/** The size of the code that belongs to the function around it. */
const ownSize = (at: Node): number => sizeOf(at, false);

function countVariables(statements: readonly Node[]): Map<Node, number> {
  const counts = new Map<Node, number>();
  for (const statement of statements)
    forEachNode(
      statement,
      (at) => at.kind === "variable" && counts.set(at, (counts.get(at) ?? 0) + 1),
    );
  return counts;
}

/** Whether it reads `this` or its like, which only the function itself can. */
const isImplicit = (at: Node): boolean =>
  at.kind === "text"
    ? /^(this|arguments|new\.target)$/.test(textOf(at))
    : at.kind !== "function" && at.children.some(isImplicit);

const isGate = ({ kind, children }: Node): boolean =>
  kind === "if" && children[0]!.children[0]?.kind === "update";

class Splitter {
  readonly pieces: Node[] = [];
  readonly #names: Names;
  readonly #root: Node;
  readonly #setByGuards: ReadonlySet<Node>;
  /** How often each variable stands in the code. */
  #counts: Map<Node, number> | undefined;

  constructor(root: Node, names: Names, setByGuards: ReadonlySet<Node>) {
    this.#root = root;
    this.#setByGuards = setByGuards;
    this.#names = names;
  }

  /** Counts before the first function is taken apart. All code sees the procedures, so none is passed. */
  #prepare(): void {
    if (this.#counts) return;
    this.#counts = countVariables(this.#root.children);
    for (const procedure of this.#names.procedures) this.#counts.delete(procedure);
  }

  /** The variables that the statements share with other code. They leave the count, as they are about to move. */
  #sharedBy(statements: readonly Node[]): Node[] {
    const all = this.#counts!;
    return Array.from(countVariables(statements)).flatMap(([variable, count]) => {
      if (!all.has(variable) || this.#names.isLabel(variable)) return [];
      all.set(variable, all.get(variable)! - count);
      return all.get(variable)! > 0 ? [variable] : [];
    });
  }

  /** Adds statements that take the place of others to the count. */
  #counted(statements: Node[]): Node[] {
    for (const [variable, count] of countVariables(statements))
      if (!this.#names.procedures.has(variable))
        this.#counts!.set(variable, (this.#counts!.get(variable) ?? 0) + count);
    return statements;
  }

  /** Makes a piece of the statements, with variables of its own for the shared ones, and gives its call. */
  #extract(statements: Node[], shared: readonly Node[]): Node {
    const own = new Map(shared.map((variable) => [variable, this.#names.copyOf(variable)]));
    // A guard's stand-in must stay the same node, as its test is put into it later.
    const rename = (at: Node): Node =>
      own.get(at) ??
      (at.children.length ? Object.assign(at, { children: at.children.map(rename) }) : at);
    const piece = this.#names.procedure("piece");
    const made = functionOf(
      FunctionFlag.ARROW | FunctionFlag.NAMED,
      [...own.values()],
      statements.map(rename),
    );
    this.pieces.push(setVariable(piece, made));
    return call(piece, shared);
  }

  #outline(statements: Node[]): Node[] {
    const shared = this.#sharedBy(statements);
    const set = new Set<Node>();
    for (const statement of statements)
      forEachNode(statement, (at) => forEachSet(at, (one) => set.add(one)));
    const changed = shared.filter(
      (variable) => set.has(variable) || this.#setByGuards.has(variable),
    );
    const out = this.#names.variable("out");
    const part = (index: number): Node => member(out, literal(index));
    const inside = new Set<Node>();
    const jumps: Node[] = [];
    function redirect(at: Node): void {
      replaceEach(at, (statement) => {
        const { kind, children } = statement;
        const [operand] = children as [Node];
        if (kind === "labeled") inside.add(operand);
        forEachBlock(statement, (inner, owner) => owner.kind === "function" || redirect(inner));
        if (kind !== "return" && ((kind !== "break" && kind !== "continue") || inside.has(operand)))
          return statement;
        const isReturn = kind === "return";
        const known = jumps.findIndex(
          (other) => other.kind === kind && (isReturn || other.children[0] === operand),
        );
        const number = literal(
          known < 0 ? jumps.push(isReturn ? parent(kind, part(1)) : statement) : known + 1,
        );
        return parent("return", arrayOf(isReturn ? [number, operand] : [number, NONE, ...changed]));
      });
    }
    const body = node("block", undefined, statements);
    redirect(body);
    body.children.push(parent("return", arrayOf([literal(0), NONE, ...changed])));
    return this.#counted([
      setVariable(out, this.#extract(body.children, shared), Impact.EFFECT),
      ...changed.map((variable, at) => setVariable(variable, part(at + 2))),
      ...jumps.map((jump, at) => ifElse(binary("===", part(0), literal(at + 1)), [jump])),
    ]);
  }

  #splitBlock(at: Node): void {
    const [first, second] = at.children;
    // A `continue` needs its label to stay on the loop.
    if (first?.kind === "for" && !second) return this.#splitBlock(first.children[3]!);
    const statements: Node[] = [];
    let run: Node[] = [];
    let size = 0;
    const flush = (): void => {
      for (const statement of size > MAX_PIECE / 50 ? this.#outline(run) : run)
        statements.push(statement);
      [run, size] = [[], 0];
    };
    for (const statement of at.children) {
      // A piece that throws hands back no variables, and a handler needs them.
      if (ownSize(statement) > MAX_PIECE)
        forEachBlock(
          statement,
          (inner, { kind }) => kind === "function" || kind === "try" || this.#splitBlock(inner),
        );
      const own = ownSize(statement);
      if (size + own > MAX_PIECE) flush();
      run.push(statement);
      size += own;
    }
    flush();
    at.children = statements;
  }

  /** `isInner` says that it is in a function, and so may be made many times. */
  visit(at: Node, isInner: boolean): void {
    at.children.forEach((child) => this.visit(child, isInner || at.kind === "function"));
    const suspends = FunctionFlag.ASYNC | FunctionFlag.GENERATOR;
    if (at.kind !== "function" || flagsOf(at) & suspends) return;
    const body = at.children[2]!;
    const size = ownSize(body);
    const gate = body.children.findIndex(isGate);
    if (size <= (isInner && gate < 0 ? MAX_INNER : gate < 0 ? MAX_FUNCTION : MAX_GATED)) return;
    this.#prepare();
    const head = body.children.splice(
      0,
      Math.max(gate, body.children.findLastIndex(isImplicit)) + 1,
    );
    if (size > MAX_FUNCTION) this.#splitBlock(body);
    else
      body.children = this.#counted([
        parent("return", this.#extract(body.children, this.#sharedBy(body.children))),
      ]);
    body.children.unshift(...head);
  }
}

export function splitLarge(root: Node, names: Names, setByGuards: ReadonlySet<Node>): void {
  const splitter = new Splitter(root, names, setByGuards);
  splitter.visit(root, false);
  root.children = [...splitter.pieces, ...root.children];
}
