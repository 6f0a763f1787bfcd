/** What each floating definition depends on: other definitions, and variables bound outside it. */
import { notCode } from "../blame.ts";
import { SlotKind, Trait, type BinderData } from "../format.ts";
import type { Fragment } from "../model.ts";

/** Code that `hoist` or `recursive` has set afloat. Every use of it is a "floating" fragment. */
export interface Definition {
  readonly hint: string;
  /** Whether the hint is the user's. */
  readonly isNamed?: boolean;
  /** Missing until `recursive` has generated it. */
  code: Fragment | undefined;
}

export interface Dependencies {
  readonly code: Fragment;
  /** The free variables, its own and those of the definitions that it uses, by their owners. */
  readonly free: Map<Fragment, Set<BinderData>>;
  /** Its turn to be defined: before the definitions that use it, except around a cycle. */
  rank: number;
}

interface Vertex extends Dependencies {
  readonly bound: Set<Fragment>;
  readonly uses: Definition[];
  readonly users: Vertex[];
}

export function plugsOf({ template, args }: Fragment): Fragment[] {
  if (template.each) return args as Fragment[];
  const plugs: Fragment[] = [];
  for (const { kind, argument } of template.inputs)
    if (kind < SlotKind.VALUE) plugs.push(args[argument] as Fragment);
  return plugs;
}

/** Visits each distinct fragment once, from left to right. `visit` gives whether to go inside. */
function walk(pending: Fragment[], visit: (fragment: Fragment) => boolean): void {
  const seen = new Set<Fragment>();
  for (let fragment; (fragment = pending.pop());) {
    if (seen.has(fragment)) continue;
    seen.add(fragment);
    if (!visit(fragment)) continue;
    const plugs = plugsOf(fragment);
    for (let index = plugs.length; index--;) pending.push(plugs[index]!);
  }
}

/** Whether a function in the code may use a variable that `owner` binds. A definition is taken to. */
export function mayCapture(code: Fragment, owner: Fragment): boolean {
  const inFunctions: Fragment[] = [];
  walk([code], ({ template, args }) => {
    for (const { kind, functions, argument } of template.inputs)
      if (functions && kind !== SlotKind.VALUE) inFunctions.push(args[argument] as Fragment);
    return true;
  });
  let isFound = (code.traits & Trait.HOISTS) !== 0;
  walk(inFunctions, ({ args }) => !(isFound ||= args.includes(owner)));
  return isFound;
}

type Variable = [user: Vertex, owner: Fragment, binder: BinderData];

function scan(code: Fragment, variables?: Variable[]): Vertex {
  const vertex: Vertex = { code, free: new Map(), rank: 0, bound: new Set(), uses: [], users: [] };
  walk([code], ({ template, args, identity, traits }) => {
    if (template.kind === "floating") vertex.uses.push(args[0] as Definition);
    if (!variables) return (traits & Trait.HOISTS) !== 0;
    if (template.binders.length) vertex.bound.add(identity);
    for (const slot of template.slots) {
      if (slot.kind !== SlotKind.VARIABLE) continue;
      const owner = args[slot.argument] as Fragment;
      variables.push([vertex, owner, owner.template.binders[slot.detail as number]!]);
    }
    return true;
  });
  vertex.uses.reverse();
  return vertex;
}

function propagate(variables: Variable[]): void {
  for (let variable; (variable = variables.pop());) {
    const [{ bound, free, users }, owner, binder] = variable;
    const binders = free.get(owner) ?? new Set();
    if (bound.has(owner) || binders.has(binder)) continue;
    free.set(owner, binders.add(binder));
    for (const user of users) variables.push([user, owner, binder]);
  }
}

export function findDependencies(root: Fragment): Map<Definition, Dependencies> {
  const vertices = new Map<Definition, Vertex>();
  const variables: Variable[] = [];
  const path = [scan(root)];
  let rank = 0;
  for (let user; (user = path.at(-1));) {
    const definition = user.uses.pop();
    if (!definition) {
      path.pop()!.rank = rank++;
      continue;
    }
    if (!vertices.has(definition)) {
      if (!definition.code) throw notCode(undefined, user.code.template.data.place);
      vertices.set(definition, scan(definition.code, variables));
      path.push(vertices.get(definition)!);
    }
    vertices.get(definition)!.users.push(user);
  }
  propagate(variables);
  return vertices;
}
