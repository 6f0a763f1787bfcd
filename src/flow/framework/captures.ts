/** Finds the variables that functions share, since a call may read or change those. */
import { keyAt } from "../../tree/instances.ts";
import { indexOf } from "../../tree/nodes.ts";
import type { Description } from "./describe.ts";
import { holeOf, hostIn, placeAt, type Program } from "./program.ts";
import { Op, OUTSIDE, StepFlag, type Step } from "./steps.ts";

const Access = { READS: 1, WRITES: 2, DECLARES: 4 } as const;

/** All that one function of a template does with one variable. */
interface Accesses {
  readonly host: number;
  readonly variable: number;
  access: number;
}

function accessOf({ op, node, flags }: Step, { variables }: Description): number {
  if (op === Op.READ) return Access.READS;
  if (op === Op.ASSIGN && !(flags & StepFlag.DECLARES)) return Access.WRITES;
  return Access.DECLARES | (variables[indexOf(node)]!.kind === "var" ? Access.WRITES : 0);
}

function accessesOf(description: Description): Accesses[] {
  const all: Accesses[] = [];
  const latest: (Accesses | undefined)[] = description.variables.map(() => undefined);
  for (const step of description.steps) {
    const { op, host, node } = step;
    if (op !== Op.READ && op !== Op.ASSIGN && op !== Op.HOIST) continue;
    const variable = indexOf(node);
    if (latest[variable]?.host !== host)
      all.push((latest[variable] = { host, variable, access: 0 }));
    latest[variable]!.access |= accessOf(step, description);
  }
  return all;
}

/** For each variable that a function other than its own mentions, what each function does with it. */
function findShared({ instances, keyCount }: Program): Map<number, Map<number, number>> {
  // Most variables stay in one function, and need no more than these two numbers.
  const firstHosts = new Array<number>(keyCount).fill(OUTSIDE);
  const firstAccesses = new Array<number>(keyCount).fill(0);
  const spread = new Map<number, Map<number, number>>();

  function add(key: number, host: number, access: number): void {
    if (!firstAccesses[key]) firstHosts[key] = host;
    if (firstHosts[key] === host) return void (firstAccesses[key]! |= access);
    if (!spread.has(key)) spread.set(key, new Map());
    spread.get(key)!.set(host, (spread.get(key)!.get(host) ?? 0) | access);
  }

  for (const instance of instances) {
    const { description, parent } = instance;
    const isPlace = parent && description.root.kind === "variable";
    if (isPlace && holeOf(instance).flags & StepFlag.WRITE_ONLY) continue;
    for (const { host, variable, access } of (description.accesses ??=
      accessesOf(description)) as Accesses[])
      add(keyAt(instance, variable), hostIn(instance, host), access);
    for (const { node, host } of description.stores) {
      const place = placeAt(instance, node);
      if (place !== undefined) add(place, hostIn(instance, host), Access.WRITES);
    }
  }

  const shared = new Map<number, Map<number, number>>();
  firstAccesses.forEach((access, key) => {
    // Open code may use a variable in one function, and declare it in none.
    const isAtHome = access & Access.DECLARES || firstHosts[key] === OUTSIDE;
    const others = spread.get(key);
    if (others || !isAtHome) shared.set(key, (others ?? new Map()).set(firstHosts[key]!, access));
  });
  return shared;
}

/** By function: the variables of its own or further out that a call from it may read, or write. */
export function findCaptures(program: Program, use: "reads" | "writes"): Map<number, number[]> {
  const captures = new Map<number, number[]>();
  const access = use === "reads" ? Access.READS : Access.WRITES;
  findShared(program).forEach((byHost, key) => {
    const hosts = Array.from(byHost.keys());
    const home = hosts.find((host) => byHost.get(host)! & Access.DECLARES) ?? OUTSIDE;
    const doers = hosts.filter((host) => byHost.get(host)! & access);
    const atHome = doers.some((host) => host !== home);
    // While a closure is in a call, any function may run, even the one that declares the variable.
    const elsewhere = use === "reads" || doers.length > 0;
    for (const host of hosts)
      if ((host === home ? atHome : elsewhere) && !captures.get(host)?.push(key))
        captures.set(host, [key]);
  });
  return captures;
}
