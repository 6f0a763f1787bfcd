/**
 * Turns a graph of blocks into nested statements, by Ramsey's method in "Beyond Relooper".
 *
 * A block with one way in takes the place of the jump to it. One with several follows a labeled block
 * in its dominator, which the jumps leave. A jump back continues a loop.
 */
import { block, NONE, parent, placedAt, type Node } from "../../tree/nodes.ts";
import { Surrender } from "../state/lessons.ts";
import { ifElse, labeled, setVariable, unary, type Names } from "./code.ts";
import { successorsOf, type Block, type End, type Move, type Step } from "./form.ts";
import { analyzeGraph, type Graph } from "./graph.ts";

/** The later passes, the printer and the engine's parser all recur on nested statements. */
const MAX_NESTING = 400;

export interface Writer {
  readonly names: Names;
  writeSteps(steps: readonly Step[], into: Node[]): void;
  writeEnd(end: Exclude<End, { kind: "jump" | "branch" }>, into: Node[]): void;
}

/** For each block: the head of the innermost loop that it is in, or -1. A head's is that of the loop around. */
function findLoops({ order, sources }: Graph<Block>): { around: number[]; isHead: boolean[] } {
  const around = order.map(() => -1);
  const isHead = sources.map((all, rank) => all.some((source) => source >= rank));
  for (let head = order.length - 1; head >= 0; head--) {
    const pending = isHead[head] ? sources[head]!.filter((source) => source > head) : [];
    for (let rank; (rank = pending.pop()) !== undefined;) {
      while (around[rank]! >= 0) rank = around[rank]!;
      if (rank === head) continue;
      around[rank] = head;
      for (const source of sources[rank]!) if (source < rank) pending.push(source);
    }
  }
  return { around, isHead };
}

/** The moves of a jump happen at once, so a value that one of them overwrites is saved first. */
function writeMoves(moves: readonly Move[], names: Names, into: Node[]): void {
  const overwritten = new Set<Node>();
  const saved = moves.map(([target, value]): Move => {
    const copy = overwritten.has(value) ? names.variable("old") : value;
    if (copy !== value) into.push(setVariable(copy, value));
    overwritten.add(target);
    return [target, copy];
  });
  for (const [target, value] of saved) into.push(setVariable(target, value));
}

export function structure(entry: Block, writer: Writer): Node[] {
  const { names } = writer;
  const graph = analyzeGraph(entry, successorsOf);
  const { order, ranks, sources, dominators } = graph;
  const { around, isHead } = findLoops(graph);
  const loopOf = (rank: number): number => (isHead[rank] ? rank : around[rank]!);
  const isInside = (rank: number, head: number): boolean => {
    for (rank = loopOf(rank); rank > head;) rank = around[rank]!;
    return rank === head;
  };

  /** By block: those that follow its statements, and for a head those that follow its loop. */
  const [followers, afterLoop] = [0, 1].map(() => new Map<number, number[]>()) as [
    Map<number, number[]>,
    Map<number, number[]>,
  ];
  const labels = new Map<number, Node>();
  const sizes = order.map(({ steps }) => steps.length + 1);
  for (let rank = order.length - 1; rank > 0; rank--) {
    const dominator = dominators[rank]!;
    const isMerge = sources[rank]!.filter((source) => source < rank).length > 1;
    let left = -1;
    // A short end stays inside its loop, unless it is where the loop's own test leads.
    const { end } = order[rank]!;
    const isShortEnd = sizes[rank]! <= 3 && !successorsOf(order[rank]!).length;
    if (isMerge || !isShortEnd || (end.kind === "return" && isHead[dominator]))
      for (let head = loopOf(dominator); head >= 0 && !isInside(rank, head); head = around[head]!)
        left = head;
    sizes[dominator]! += sizes[rank]!;
    if (!isMerge && left < 0) continue;
    const [lists, owner] = left < 0 ? [followers, dominator] : [afterLoop, left];
    (lists.get(owner) ?? lists.set(owner, []).get(owner)!).push(rank);
    labels.set(rank, names.variable("step", "label"));
  }
  const loops = new Map<number, Node>();

  /** Steps wait until a statement must follow them, so that guards of several blocks can share a test. */
  function writeFrom(start: number, outer: Node[], depth: number): void {
    let steps: Step[] = [];
    let into = outer;
    const flush = (): void => {
      writer.writeSteps(steps, into);
      steps = [];
    };
    /** Gives the block to go on with in these statements, if there is one. */
    function goTo(target: Block, from: number): number | undefined {
      const rank = ranks.get(target)!;
      if (rank > from && !labels.has(rank)) return rank;
      flush();
      into.push(
        rank > from ? parent("break", labels.get(rank)!) : parent("continue", loops.get(rank)!),
      );
    }
    /** Opens a labeled block for each, last first. What follows them is written once they are done. */
    const later: [rank: number, into: Node[], depth: number][] = [];
    function openFor(ranksAfter: number[] = []): void {
      for (const rank of ranksAfter) {
        flush();
        later.push([rank, into, depth++]);
        into.push(labeled(labels.get(rank)!, (into = [])));
      }
    }

    for (let rank: number | undefined = start; rank !== undefined;) {
      if (depth > MAX_NESTING) throw new Surrender("its code would nest too deeply");
      const from: number = rank;
      if (isHead[from]) {
        openFor(afterLoop.get(from));
        flush();
        loops.set(from, names.variable("loop", "label"));
        into.push(labeled(loops.get(from)!, [parent("for", NONE, NONE, NONE, block((into = [])))]));
        depth++;
      }
      const { steps: own, end } = order[from]!;
      for (const step of own) steps.push(step);
      openFor(followers.get(from));
      if (end.kind === "jump") {
        if (end.moves.length) flush();
        writeMoves(end.moves, names, into);
        rank = goTo(end.target, from);
      } else if (end.kind === "branch") {
        flush();
        // Neither arm runs off its end, so the larger one needs no braces.
        const sizeOf = (arm: Block): number =>
          labels.has(ranks.get(arm)!) ? 0 : sizes[ranks.get(arm)!]!;
        const isSwapped = sizeOf(end.yes) > sizeOf(end.no) + 2 || end.no.end.kind === "exit";
        const [inside, after] = isSwapped ? [end.no, end.yes] : [end.yes, end.no];
        const [statements, arm] = [into, [] as Node[]];
        statements.push(
          placedAt(end.place, ifElse(isSwapped ? unary("!", end.test) : end.test, (into = arm))),
        );
        const nested = goTo(inside, from);
        if (nested !== undefined) writeFrom(nested, arm, depth + 1);
        into = statements;
        rank = goTo(after, from);
      } else {
        flush();
        writer.writeEnd(end, into);
        rank = undefined;
      }
      if (rank === undefined && later.length) [rank, into, depth] = later.pop()!;
    }
  }

  const statements: Node[] = [];
  writeFrom(0, statements, 0);
  return statements;
}
