/** Finds the variables that functions share, since a call may read or change those. */
import { indexOf } from "../../tree/nodes.ts";
import type { Description } from "./describe.ts";
import { keyAt, placeAt, type Instance, type Program } from "./program.ts";
import { Op, StepFlag, type Step } from "./steps.ts";

/** A function is known by the program's number for its first step. This is the code outside them. */
export const OUTSIDE = -1;

const Access = { READS: 1, WRITES: 2, DECLARES: 4 } as const;

/** What one function of a template does with its variables and holes. */
interface Accesses {
  readonly variables: Map<number, number>;
  readonly holes: Step[];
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
    if (op === Op.FUNCTION) enter(step.index);
    else if (op === Op.END_FUNCTION) stack.pop();
    else if (op === Op.HOLE || op === Op.STORE) holes.push(step);
    else if (op === Op.READ || op === Op.ASSIGN || op === Op.HOIST) {
      const isVar = description.variables[indexOf(node)]!.kind === "var";
      const declares = op === Op.HOIST || flags & StepFlag.DECLARES;
      const access =
        op === Op.READ
          ? Access.READS
          : !declares
            ? Access.WRITES
            : isVar
              ? Access.DECLARES | Access.WRITES
              : Access.DECLARES;
      variables.set(indexOf(node), (variables.get(indexOf(node)) ?? 0) | access);
    }
  }
  return functions;
}

/** For each variable, what each function does with it. */
function accessesIn({ instances }: Program): Map<number, number>[] {
  const all: Map<number, number>[] = [];
  const hosts = new Map<Instance, number>([[instances[0]!, OUTSIDE]]);
  function add(key: number, host: number, access: number): void {
    const byHost = (all[key] ??= new Map());
    byHost.set(host, (byHost.get(host) ?? 0) | access);
  }
  for (const instance of instances) {
    if (!hosts.has(instance)) continue;
    for (const [start, { variables, holes }] of accessesOf(instance.description)) {
      const host = start === OUTSIDE ? hosts.get(instance)! : instance.base + start;
      for (const [index, access] of variables) add(keyAt(instance, index), host, access);
      for (const { op, node, flags } of holes) {
        const plug = instance.plugs[indexOf(node)];
        const place =
          op === Op.STORE || flags & StepFlag.WRITE_ONLY ? placeAt(instance, node) : undefined;
        if (place !== undefined) add(place, host, Access.WRITES);
        else if (plug) hosts.set(plug, host);
      }
    }
  }
  return all;
}

/** How the functions of a program share one variable. */
export interface Sharing {
  /** The function that declares it. */
  readonly home: number;
  /** Every function that mentions it. */
  readonly hosts: readonly number[];
  readonly isAssigned: boolean;
  readonly isReadByClosure: boolean;
  readonly isWrittenByClosure: boolean;
}

/** By the variable's key; a variable that nothing mentions has no entry. */
export const findSharing = (program: Program): Sharing[] =>
  accessesIn(program).map((byHost) => {
    const hosts = [...byHost.keys()];
    const home = hosts.find((host) => byHost.get(host)! & Access.DECLARES) ?? OUTSIDE;
    const byClosures = hosts.reduce(
      (all, host) => (host === home ? all : all | byHost.get(host)!),
      0,
    );
    return {
      home,
      hosts,
      isAssigned: Boolean((byClosures | (byHost.get(home) ?? 0)) & Access.WRITES),
      isReadByClosure: Boolean(byClosures & Access.READS),
      isWrittenByClosure: Boolean(byClosures & Access.WRITES),
    };
  });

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
  findSharing(program).forEach(
    ({ home, hosts, isAssigned, isReadByClosure, isWrittenByClosure }, key) => {
      captures.homes[key] = home;
      // While a closure is in a call, any function may run, even the one that declares the variable.
      for (const host of hosts) {
        if (host !== home || isReadByClosure) add(captures.reads, host, key);
        if (host === home ? isWrittenByClosure : isAssigned) add(captures.writes, host, key);
      }
    },
  );
  return captures;
}
