/** Finds the variables that functions share, since a call may read or change those. */
import { indexOf } from "../tree/nodes.ts";
import type { Description } from "./describe.ts";
import { placeAt, type Frame, type Program } from "./program.ts";
import * as S from "./steps.ts";

/** A function is known by the program's number for its first step. This is the code outside them. */
export const OUTSIDE = -1;

const [READS, WRITES, DECLARES] = [1, 2, 4];

/** What one function of a template does with its variables and holes. */
interface Accesses {
  readonly variables: Map<number, number>;
  readonly holes: S.Step[];
}

const accessesByTemplate = new WeakMap<Description, Map<number, Accesses>>();

function accessesOf(description: Description): Map<number, Accesses> {
  let functions = accessesByTemplate.get(description);
  if (functions) return functions;
  accessesByTemplate.set(description, (functions = new Map()));
  const stack: Accesses[] = [];
  const enter = (start: number): unknown =>
    functions.set(start, stack[stack.push({ variables: new Map(), holes: [] }) - 1]!);
  enter(OUTSIDE);
  for (const step of description.steps) {
    const { op, node, flags } = step;
    const { variables, holes } = stack.at(-1)!;
    if (op === S.FUNCTION) enter(step.index);
    else if (op === S.END_FUNCTION) stack.pop();
    else if (op === S.HOLE || op === S.STORE) holes.push(step);
    else if (op === S.READ || op === S.ASSIGN || op === S.HOIST) {
      const isVar = description.variables[indexOf(node)]!.kind === "var";
      const declares = op === S.HOIST || flags & S.DECLARES;
      const access =
        op === S.READ ? READS : !declares ? WRITES : isVar ? DECLARES | WRITES : DECLARES;
      variables.set(indexOf(node), (variables.get(indexOf(node)) ?? 0) | access);
    }
  }
  return functions;
}

/** For each variable, what each function does with it. */
function accessesIn({ frames }: Program): Map<number, number>[] {
  const all: Map<number, number>[] = [];
  const hosts = new Map<Frame, number>([[frames[0]!, OUTSIDE]]);
  function add(key: number, host: number, access: number): void {
    const byHost = (all[key] ??= new Map());
    byHost.set(host, (byHost.get(host) ?? 0) | access);
  }
  for (const frame of frames) {
    if (!hosts.has(frame)) continue;
    for (const [start, { variables, holes }] of accessesOf(frame.description)) {
      const host = start === OUTSIDE ? hosts.get(frame)! : frame.base + start;
      for (const [index, access] of variables) add(frame.keys[index]!, host, access);
      for (const { op, node, flags } of holes) {
        const plug = frame.plugs[indexOf(node)];
        const place = op === S.STORE || flags & S.WRITE_ONLY ? placeAt(frame, node) : undefined;
        if (place !== undefined) add(place, host, WRITES);
        else if (plug) hosts.set(plug, host);
      }
    }
  }
  return all;
}

export interface Captures {
  /** By function: the variables of its own or further out that a call from it may read. */
  readonly reads: Map<number, number[]>;
  readonly writes: Map<number, number[]>;
  /** The function that declares each variable. */
  readonly homes: number[];
}

export function findCaptures(program: Program): Captures {
  const captures: Captures = { reads: new Map(), writes: new Map(), homes: [] };
  const add = (lists: Map<number, number[]>, host: number, key: number): unknown =>
    lists.get(host)?.push(key) ?? lists.set(host, [key]);
  accessesIn(program).forEach((byHost, key) => {
    const accesses = [...byHost];
    const home = accesses.find(([, access]) => access & DECLARES)?.[0] ?? OUTSIDE;
    const byClosures = accesses.reduce(
      (all, [host, access]) => (host === home ? all : all | access),
      0,
    );
    const isAssigned = accesses.some(([, access]) => access & WRITES);
    captures.homes[key] = home;
    // Seen from a closure, the function that declares a variable is other code too.
    for (const [host] of accesses) {
      if (host !== home || byClosures & READS) add(captures.reads, host, key);
      if (host === home ? byClosures & WRITES : isAssigned) add(captures.writes, host, key);
    }
  });
  return captures;
}
