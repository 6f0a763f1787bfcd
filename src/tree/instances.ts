/**
 * Gives each occurrence of a fragment an instance, which renames its template's variables and labels to
 * keys: numbers that are unique in the program. So a plug that is used twice has distinct variables.
 *
 * It walks with a stack of its own, because accumulated code is as deep as it is long.
 */
import { binderName, findBinder, unwind } from "../runtime/activation.ts";
import { SlotKind, Trait } from "../runtime/format.ts";
import type { Activation, Fragment, Temporary } from "../runtime/model.ts";
import { prepare } from "../runtime/prepare.ts";
import { describeBare, type BareDescription } from "./describe.ts";
import { indexOf, type Node, type Variable } from "./nodes.ts";

/** It is bare in that it lacks the numbers of steps, which `flow` adds. */
export interface BareInstance extends Activation {
  readonly parent: this | undefined;
  readonly description: BareDescription;
  /** The program's number for the tree's first variable; see `keyAt`. */
  readonly firstKey: number;
  /** Those for the description's `foreign` variables. */
  readonly foreignKeys: readonly number[];
  /** By the position of their slot. It starts as `roomForPlugs` gives it. */
  readonly plugs: (this | undefined)[];
  /** The next hole to fill. Once the program is made, other walks may use it as their cursor. */
  next: number;
}

export interface BareProgram<I extends BareInstance = BareInstance> {
  /** Containers come before their plugs. */
  readonly instances: readonly I[];
  /** All keys of variables are below this. */
  readonly keyCount: number;
  readonly isClosed: boolean;
}

const NO_PLUGS: never[] = [];
const NO_KEYS: number[] = [];

export function roomForPlugs<I>({ template, args }: Fragment, { holes }: BareDescription): I[] {
  const count = template.each ? args.length : holes.length && template.slots.length;
  return count ? new Array<I>(count) : NO_PLUGS;
}

/** What `optimize` was given, for code that it made. */
export function unwrap(fragment: Fragment): Fragment {
  while (fragment.template.kind === "value" && fragment.template.slots[0]!.kind < SlotKind.VALUE)
    fragment = fragment.args[0] as Fragment;
  return fragment;
}

/** `describe` and `create` are called once for each occurrence, with its parent at the slot that it fills. */
export function instantiateWith<I extends BareInstance>(
  code: Fragment,
  describe: (fragment: Fragment, parent: I | undefined) => I["description"],
  create: (
    fragment: Fragment,
    description: I["description"],
    firstKey: number,
    foreignKeys: readonly number[],
    parent: I | undefined,
  ) => I,
): BareProgram<I> {
  const instances: I[] = [];
  /** The keys of temporaries, and of the variables that open code leaves free. */
  let unbound: Map<unknown, number[]> | undefined;
  let keyCount = 0;
  let isClosed = true;

  /** `spare` is the key to take if the variable has none yet. */
  function keyOf({ kind, slot: position }: Variable, user: Fragment, spare: number): number {
    const slot = user.template.slots[position]!;
    const binder = slot.detail as number;
    if (kind === "outer") {
      const owner = findBinder<I>(user, slot);
      if (owner) return keyAt(owner, owner.description.binders[binder]!);
      isClosed = false;
    }
    const owner = user.args[slot.argument];
    if (!(unbound ??= new Map()).has(owner)) unbound.set(owner, []);
    return (unbound.get(owner)![binder] ??= spare);
  }

  function enter(fragment: Fragment, parent?: I): I {
    const description = describe(fragment, parent);
    const { variables, foreign, binders } = description;
    const firstKey = keyCount;
    const keys = foreign.length ? new Array<number>(foreign.length) : NO_KEYS;
    let hasOwnKeys = foreign.length < variables.length;
    for (let at = 0; at < keys.length; at++) {
      keys[at] = keyOf(variables[foreign[at]!]!, fragment, firstKey + foreign[at]!);
      hasOwnKeys ||= keys[at]! >= firstKey;
    }
    if (hasOwnKeys) keyCount += variables.length;
    const instance = create(fragment, description, firstKey, keys, parent);
    instances.push(instance);
    if (binders.length) fragment.identity.activation = instance;
    return instance;
  }

  let instance: I | undefined = enter(prepare(unwrap(code), Trait.FLOATING));
  try {
    while (instance) {
      const { args, template, identity }: Fragment = instance.fragment;
      const { holes } = instance.description;
      const index: number = instance.next++;
      if (index === (template.each ? args : holes).length) {
        identity.activation = undefined;
        instance = instance.parent;
        continue;
      }
      const argument = template.each ? index : holes[index]!.argument;
      const plug = argument < args.length ? (args[argument] as Fragment | undefined) : undefined;
      if (!plug) continue;
      instance.position = template.each ? index : holes[index]!.position;
      const entered: I = (instance.plugs[instance.position] = enter(plug, instance));
      // Most plugs have no holes, and need not go on the stack.
      if (entered.plugs !== NO_PLUGS || entered.description.binders.length) instance = entered;
    }
  } finally {
    unwind(instance);
  }
  return { instances, keyCount, isClosed };
}

export const instantiateBare = (code: Fragment): BareProgram =>
  instantiateWith<BareInstance>(
    code,
    describeBare,
    (fragment, description, firstKey, foreignKeys, parent) => ({
      parent,
      fragment,
      position: 0,
      functions: 0,
      description,
      firstKey,
      foreignKeys,
      plugs: roomForPlugs(fragment, description),
      next: 0,
    }),
  );

/** The program's number for a variable of the tree. A template's own cost nothing to number. */
export function keyAt({ description, firstKey, foreignKeys }: BareInstance, index: number): number {
  // The optimizer numbers variables that its description does not list.
  const foreignIndex = description.foreignIndexes[index] ?? -1;
  return foreignIndex < 0 ? firstKey + index : foreignKeys[foreignIndex]!;
}

export const keyIn = (instance: BareInstance, variable: Node): number =>
  keyAt(instance, indexOf(variable));

export const plugAt = <I extends BareInstance>(instance: I, hole: Node): I | undefined =>
  instance.plugs[indexOf(hole)];

export const valueAt = ({ fragment }: BareInstance, value: Node): unknown =>
  fragment.args[fragment.template.slots[indexOf(value)]!.argument];

export interface Declared<I extends BareInstance> extends Variable {
  /** The instance that declares it, or that first mentions it if none does. */
  readonly instance: I;
}

export function variableAt<I extends BareInstance>(instance: I, index: number): Declared<I> {
  const { args, template } = instance.fragment;
  const { name, kind, slot } = instance.description.variables[index]!;
  // A tree that is analyzed by itself has no slots to find the name through.
  if ((kind !== "temporary" && kind !== "outer") || !template.slots.length)
    return { name, kind, slot, instance };
  const owner = args[template.slots[slot]!.argument];
  const given =
    kind === "outer"
      ? binderName(owner as Fragment, template.slots[slot]!)
      : (owner as Temporary).hint;
  return { name: given, kind, slot, instance };
}

/** The program's variables, by their keys. Some numbers are not used. */
export function variablesOf<I extends BareInstance>({ instances }: BareProgram<I>): Declared<I>[] {
  const declared: Declared<I>[] = [];
  for (const instance of instances)
    for (let index = 0; index < instance.description.variables.length; index++)
      declared[keyAt(instance, index)] ??= variableAt(instance, index);
  return declared;
}

/** The `file:line:column` of a statement, or else of its bracket or the nearest around that. */
export function placeOf(instance: BareInstance, statement?: Node): string {
  const { place } = instance.fragment.template.data;
  if (place && statement?.line) {
    // A statement belongs to one template, so it can keep its place.
    return (statement.place ||= place.replace(
      /(\d+):\d+$/,
      (_, line: string) => `${Number(line) + statement.line - 1}:${statement.column}`,
    ));
  }
  while (!instance.fragment.template.data.place && instance.parent) instance = instance.parent;
  return instance.fragment.template.data.place;
}
