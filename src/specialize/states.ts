/**
 * Lays out the copies of a loop's body, which jump to each other as they please.
 *
 * A copy with one jump to it takes that jump's place. Among the rest, a jump forward leaves a labeled
 * block, and a jump back continues a loop. Only if the loops do not nest is a state variable needed.
 */
import { block, literal, node, NONE, parent, type Node } from "../tree/nodes.ts";
import { Impact, labeled, type Residual } from "./residual.ts";

export interface Jump {
  /** Where the jump is to be written. */
  readonly statements: Node[];
  readonly target: number;
}

export interface State {
  readonly body: Node[];
  jumps: Jump[];
}

/** The passes that follow are recursive, so the code must not nest deeper than this. */
const MAX_NESTING = 100;

const forever = (label: Node, body: Node[]): Node =>
  labeled(label, [parent("for", NONE, NONE, NONE, block(body))]);

function inlineSingles(states: readonly State[]): void {
  const arrivals = states.map(() => 0);
  for (const { jumps } of states) for (const { target } of jumps) arrivals[target]!++;
  const inlined = new Set<State>();
  for (const state of states) {
    if (inlined.has(state)) continue;
    const pending = state.jumps.map((jump) => ({ jump, depth: 0 }));
    state.jumps = [];
    for (const { jump, depth } of pending) {
      const target = states[jump.target]!;
      if (arrivals[jump.target]! > 1 || depth > MAX_NESTING) state.jumps.push(jump);
      else {
        inlined.add(target);
        jump.statements.push(block(target.body));
        for (const next of target.jumps) pending.push({ jump: next, depth: depth + 1 });
      }
    }
  }
}

/** The states that are left, each before those that it leads to, loops aside. */
function reversePostorder(states: readonly State[]): number[] {
  const order: number[] = [];
  const seen = new Set([0]);
  const stack = [{ state: 0, next: 0 }];
  for (let top; (top = stack.at(-1));) {
    const target = states[top.state]!.jumps[top.next++]?.target;
    if (target === undefined) order.push(stack.pop()!.state);
    else if (seen.size < seen.add(target).size) stack.push({ state: target, next: 0 });
  }
  return order.reverse();
}

export function arrange(residual: Residual, states: readonly State[]): Node[] {
  inlineSingles(states);
  const order = reversePostorder(states);
  const ranks = new Map(order.map((state, rank) => [state, rank]));
  const jumps = order.flatMap((state, from) =>
    states[state]!.jumps.map(({ statements, target }) => ({
      statements,
      from,
      to: ranks.get(target)!,
    })),
  );
  const bodies = order.map((state) => states[state]!.body);

  /** For the head of a loop, the rank of its last state. */
  const ends = order.map(() => -1);
  for (const { from, to } of jumps) if (to <= from) ends[to] = Math.max(ends[to]!, from);
  const isNested = (): boolean => {
    for (let head = order.length - 1; head >= 0; head--)
      for (let inner = head + 1; inner <= ends[head]!; inner++)
        ends[head] = Math.max(ends[head]!, ends[inner]!);
    return jumps.every(({ from, to }) =>
      ends.every((end, head) => !(from < head && head < to && to <= end)),
    );
  };

  if (order.length > MAX_NESTING || !isNested()) {
    const [state, loop] = [residual.variable("state"), residual.variable("run", "label")];
    const setState = (rank: number): Node =>
      node("declarator", Impact.PURE, [state, literal(rank)]);
    for (const { statements, to } of jumps) statements.push(setState(to), parent("continue", loop));
    const cases = bodies.map((body, rank) => parent("case", literal(rank), block(body)));
    return [setState(0), forever(loop, [node("switch", undefined, [state, ...cases])])];
  }

  const entries = order.map(() => residual.variable("step", "label"));
  const loops = order.map(() => residual.variable("loop", "label"));
  for (const { statements, from, to } of jumps)
    statements.push(to > from ? parent("break", entries[to]!) : parent("continue", loops[to]!));
  function layOut(first: number, last: number, isInOwnLoop: boolean): Node[] {
    let statements: Node[] = [];
    for (let rank = first; rank <= last; rank++) {
      if (rank > first) statements = [labeled(entries[rank]!, statements)];
      if (ends[rank]! < 0 || (rank === first && isInOwnLoop)) statements.push(block(bodies[rank]!));
      else {
        statements.push(forever(loops[rank]!, layOut(rank, ends[rank]!, true)));
        rank = ends[rank]!;
      }
    }
    return statements;
  }
  return layOut(0, order.length - 1, false);
}
