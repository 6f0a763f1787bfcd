/** The order and the dominators of a graph. Nothing here recurs, since residual code can be very long. */

export interface Graph<Vertex> {
  /** Those that can be reached, each before those that it leads to, loops aside. */
  readonly order: readonly Vertex[];
  readonly ranks: ReadonlyMap<Vertex, number>;
  /** By rank, as are the values. */
  readonly sources: readonly (readonly number[])[];
  readonly dominators: readonly number[];
}

export function reversePostorder<Vertex>(
  start: Vertex,
  next: (from: Vertex) => Vertex[],
): Vertex[] {
  const order: Vertex[] = [];
  const seen = new Set([start]);
  const stack = [{ vertex: start, rest: next(start) }];
  for (let top; (top = stack[stack.length - 1]);) {
    const vertex = top.rest.pop();
    if (vertex === undefined) order.push(stack.pop()!.vertex);
    else if (seen.size < seen.add(vertex).size) stack.push({ vertex, rest: next(vertex) });
  }
  return order.reverse();
}

/** One pass finds the dominators, provided that each loop has a single entry; see `isReducible`. */
export function analyzeGraph<Vertex>(
  start: Vertex,
  next: (from: Vertex) => Vertex[],
): Graph<Vertex> {
  const order = reversePostorder(start, next);
  const ranks = new Map(order.map((vertex, rank) => [vertex, rank]));
  const sources = order.map((): number[] => []);
  const dominators = [0];
  function common(first: number, second: number): number {
    while (first !== second)
      if (first > second) first = dominators[first]!;
      else second = dominators[second]!;
    return first;
  }
  order.forEach((vertex, rank) => {
    // Going from the last source back to the first walks each chain of dominators only once.
    if (rank) dominators[rank] = sources[rank]!.reduceRight(common);
    for (const target of next(vertex)) sources[ranks.get(target)!]!.push(rank);
  });
  return { order, ranks, sources, dominators };
}

/** Whether every jump back goes to a vertex that all paths to the jump have passed. */
export function isReducible<Vertex>({ sources, dominators }: Graph<Vertex>): boolean {
  return sources.every((all, head) =>
    all.every((source) => {
      if (source < head) return true;
      while (source > head) source = dominators[source]!;
      return source === head;
    }),
  );
}
