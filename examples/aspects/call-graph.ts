/** Finds out from the call graph where it matters whether a `cflowbelow` scope is running. */
import { bracket } from "staged-js";
import type { Link, Scope } from "./chains.ts";

export interface ScopeFacts {
  /** Whether the link can reach a guard on the scope by direct calls, without entering it. */
  isReadBy(link: Link): boolean;
  /** Whether such a link can be called from anywhere, so that only a run-time count can tell. */
  readonly isCounted: boolean;
}

interface CallGraph {
  /** The direct callers of every link that the entry can reach. */
  readonly callers: Map<Link, Link[]>;
  readonly escaped: Set<Link>;
}

/** Generates each body once, only to see what it names. */
function explore(entry: Link): CallGraph {
  const callers = new Map<Link, Link[]>([[entry, []]]);
  const escaped = new Set<Link>();
  for (const link of callers.keys()) {
    const note = (callee: Link, use: "direct" | "indirect" = "direct") => {
      if (!callers.has(callee)) callers.set(callee, []);
      if (use === "direct") callers.get(callee)!.push(link);
      else escaped.add(callee);
      return bracket(undefined);
    };
    if (link.kind === "body") link.generate(note);
    else if (link.kind === "scope") note(link.inner);
    else for (const branch of [link.yes, link.no]) note(branch);
  }
  return { callers, escaped };
}

function factsOf(scope: Scope, { callers, escaped }: CallGraph): ScopeFacts {
  const links = [...callers.keys()];
  const enters = (link: Link): boolean => link.kind === "scope" && link.enters.includes(scope);
  const readers = new Set(
    links.filter((link) => link.kind === "guard" && link.condition.flat().includes(scope)),
  );
  for (const reader of readers) {
    for (const caller of callers.get(reader)!) if (!enters(caller)) readers.add(caller);
  }
  return {
    // A function that a body defines is a new link each time that the body is generated.
    isReadBy: (link) => readers.has(link) || !callers.has(link),
    isCounted: links.some(enters) && [...escaped].some((link) => readers.has(link)),
  };
}

export function analyzeScopes(entry: Link, scopes: readonly Scope[]): Map<Scope, ScopeFacts> {
  if (scopes.length === 0) return new Map();
  const graph = explore(entry);
  return new Map(scopes.map((scope) => [scope, factsOf(scope, graph)]));
}
