/**
 * Gives each occurrence of a fragment an instance, which renames its template's variables, labels and
 * steps to numbers that are unique in the program. So a plug that is used twice has distinct nodes.
 *
 * It walks with a stack of its own, because accumulated code is as deep as it is long.
 */
import { binderName, findBinder, unwind } from "../../runtime/activation.ts";
import { SlotKind, Trait } from "../../runtime/format.ts";
import type { Activation, Fragment, Temporary } from "../../runtime/model.ts";
import { prepare } from "../../runtime/prepare.ts";
import { requireFragment } from "../../runtime/run.ts";
import { indexOf, type Node, type Variable } from "../../tree/nodes.ts";
import { asTest, describe, type Description } from "./describe.ts";
import {
  isNamed,
  Label,
  labelVariable,
  namedLabel,
  OUTSIDE,
  StepFlag,
  type Step,
} from "./steps.ts";

export interface Instance extends Activation {
  readonly parent: Instance | undefined;
  /** The position of the parent's slot that it fills. */
  readonly slot: number;
  readonly description: Description;
  /** The program's number for the tree's first variable; see `keyAt`. */
  readonly firstKey: number;
  /** Those for the description's `foreign` variables. */
  readonly foreignKeys: readonly number[];
  /** The program's number for its first step. */
  readonly base: number;
  /** The program's number for the function that it lands in, or `OUTSIDE`. */
  readonly host: number;
  /** What `Label.TEST` stands for. */
  readonly testLabel: number;
  /** By the position of their slot. */
  readonly plugs: (Instance | undefined)[];
  /** Whether it or a plug assigns a variable. */
  assigns: boolean;
  /** Its ways out, if it has no other effect; see `passive.ts`. */
  exits: number;
  /** A cursor: in `instantiate` the next hole to fill, and in a solver the step after the plug being walked. */
  next: number;
}

export interface Program {
  /** Containers come before their plugs. */
  readonly instances: readonly Instance[];
  /** All keys of variables are below this. */
  readonly keyCount: number;
  /** The instance of the function that the code is, if it is one. */
  readonly entry: Instance | undefined;
  /** Whether it has other functions. */
  readonly hasClosures: boolean;
  readonly isClosed: boolean;
}

const NO_PLUGS: Instance[] = [];
const NO_KEYS: number[] = [];

const isTested = (hole: Step | undefined): boolean =>
  hole !== undefined && (hole.flags & StepFlag.TESTS) !== 0;

function createInstance(
  fragment: Fragment,
  description: Description,
  firstKey: number,
  foreignKeys: readonly number[],
  base: number,
  parent?: Instance,
  hole?: Step,
): Instance {
  const { each, slots } = fragment.template;
  const count = each ? fragment.args.length : description.holes.length && slots.length;
  const plugs = count ? new Array<Instance>(count) : NO_PLUGS;
  const { assigns } = description;
  return {
    parent,
    slot: parent ? parent.position : 0,
    fragment,
    position: 0,
    functions: 0,
    description,
    firstKey,
    foreignKeys,
    base,
    host: hole ? hostIn(parent!, hole.host) : OUTSIDE,
    testLabel: isTested(hole) ? labelIn(parent!, hole!.label) : Label.TEST,
    plugs,
    assigns,
    exits: 0,
    next: 0,
  };
}

const NOWHERE = { template: { data: { place: "" }, slots: [] }, args: [] } as unknown as Fragment;

/** A tree by itself, whose variables and steps keep their own numbers. */
export function soleProgram(description: Description): Program {
  const instance = createInstance(NOWHERE, description, 0, description.foreign, 0);
  const entry = description.root.kind === "function" ? instance : undefined;
  const hasClosures = description.functions.length > (entry ? 1 : 0);
  return {
    instances: [instance],
    keyCount: description.variables.length,
    entry,
    hasClosures,
    isClosed: true,
  };
}

/** Whether it has no plugs or persisted values to look at. */
export const isSole = ({ fragment }: Instance): boolean => fragment === NOWHERE;

/** What `optimize` was given, for code that it made. */
function unwrap(fragment: Fragment): Fragment {
  while (fragment.template.kind === "value" && fragment.template.slots[0]!.kind < SlotKind.VALUE)
    fragment = fragment.args[0] as Fragment;
  return fragment;
}

export function instantiate(code: unknown): Program {
  const original = unwrap(requireFragment(code));
  const instances: Instance[] = [];
  /** The keys of temporaries, and of the variables that open code leaves free. */
  let unbound: Map<unknown, number[]> | undefined;
  let keyCount = 0;
  let stepCount = 0;
  let functions = 0;
  let entry: Instance | undefined;
  let isClosed = true;

  /** `spare` is the key to take if the variable has none yet. */
  function keyOf({ kind, slot: position }: Variable, user: Fragment, spare: number): number {
    const slot = user.template.slots[position]!;
    const binder = slot.detail as number;
    if (kind === "outer") {
      const owner = findBinder<Instance>(user, slot);
      if (owner) return keyAt(owner, owner.description.binders[binder]!);
      isClosed = false;
    }
    const owner = user.args[slot.argument];
    if (!(unbound ??= new Map()).has(owner)) unbound.set(owner, []);
    return (unbound.get(owner)![binder] ??= spare);
  }

  function enter(fragment: Fragment, parent?: Instance): Instance {
    const hole = parent?.description.holeSteps[parent.position];
    const description = isTested(hole)
      ? asTest(describe(fragment), hole!.flags)
      : describe(fragment);
    const { variables, foreign, binders, root, steps } = description;
    const firstKey = keyCount;
    const keys = foreign.length ? new Array<number>(foreign.length) : NO_KEYS;
    let hasOwnKeys = foreign.length < variables.length;
    for (let at = 0; at < keys.length; at++) {
      keys[at] = keyOf(variables[foreign[at]!]!, fragment, firstKey + foreign[at]!);
      hasOwnKeys ||= keys[at]! >= firstKey;
    }
    if (hasOwnKeys) keyCount += variables.length;
    const instance = createInstance(fragment, description, firstKey, keys, stepCount, parent, hole);
    instances.push(instance);
    stepCount += steps.length;
    functions += description.functions.length;
    if (binders.length) fragment.identity.activation = instance;
    if (root.kind === "function" && fragment.identity === original.identity) entry = instance;
    return instance;
  }

  let instance: Instance | undefined = enter(prepare(original, Trait.FLOATING));
  try {
    while (instance) {
      const { args, template, identity }: Fragment = instance.fragment;
      const { holes } = instance.description;
      const index: number = instance.next++;
      if (index === (template.each ? args : holes).length) {
        identity.activation = undefined;
        if (instance.assigns && instance.parent) instance.parent.assigns = true;
        instance = instance.parent;
        continue;
      }
      const argument = template.each ? index : holes[index]!.argument;
      const plug = argument < args.length ? (args[argument] as Fragment | undefined) : undefined;
      if (!plug) continue;
      instance.position = template.each ? index : holes[index]!.position;
      const entered: Instance = (instance.plugs[instance.position] = enter(plug, instance));
      // Most plugs have no holes, and need not go on the stack.
      if (entered.plugs === NO_PLUGS && !entered.description.binders.length)
        instance.assigns ||= entered.assigns;
      else instance = entered;
    }
  } finally {
    unwind(instance);
  }
  return { instances, keyCount, entry, hasClosures: functions > (entry ? 1 : 0), isClosed };
}

/** The program's number for a variable of the tree. A template's own cost nothing to number. */
export function keyAt({ description, firstKey, foreignKeys }: Instance, index: number): number {
  // The optimizer numbers variables that its description does not list.
  const foreignIndex = description.foreignIndexes[index] ?? -1;
  return foreignIndex < 0 ? firstKey + index : foreignKeys[foreignIndex]!;
}

export const mentions = ({ description, firstKey, foreignKeys }: Instance, key: number): boolean =>
  description.foreignIndexes[key - firstKey] === -1 || foreignKeys.includes(key);

export const keyIn = (instance: Instance, variable: Node): number =>
  keyAt(instance, indexOf(variable));

export const hostIn = (instance: Instance, host: number): number =>
  host === OUTSIDE ? instance.host : instance.base + host;

export function labelIn(instance: Instance, label: number): number {
  if (label < 0) return label - instance.base;
  if (isNamed(label)) return namedLabel(keyAt(instance, labelVariable(label)), label % 2 === 1);
  return label === Label.TEST ? instance.testLabel : label;
}

export const plugAt = (instance: Instance, hole: Node): Instance | undefined =>
  instance.plugs[indexOf(hole)];

/** What a node stands for once the plugs are in place, and the instance that holds that. */
export function throughHoles(at: Node, instance: Instance): [Node, Instance] {
  for (let plug; at.kind === "hole" && (plug = plugAt(instance, at)); instance = plug)
    at = plug.description.root;
  return [at, instance];
}

/** The parent's step that the instance fills. */
export const holeOf = ({ parent, slot }: Instance): Step => parent!.description.holeSteps[slot]!;

export const valueAt = ({ fragment }: Instance, value: Node): unknown =>
  fragment.args[fragment.template.slots[indexOf(value)]!.argument];

/** The variable that fills an `escape.ref`, unless that is a property or a global. */
export function placeAt(instance: Instance, hole: Node): number | undefined {
  const plug = plugAt(instance, hole)!;
  return plug.description.root.kind === "variable" ? keyAt(plug, 0) : undefined;
}

export interface Declared extends Variable {
  /** The instance that declares it, or that first mentions it if none does. */
  readonly instance: Instance;
}

export function variableAt(instance: Instance, index: number): Declared {
  const { args, template } = instance.fragment;
  const { name, kind, slot } = instance.description.variables[index]!;
  if ((kind !== "temporary" && kind !== "outer") || isSole(instance))
    return { name, kind, slot, instance };
  const owner = args[template.slots[slot]!.argument];
  const given =
    kind === "outer"
      ? binderName(owner as Fragment, template.slots[slot]!)
      : (owner as Temporary).hint;
  return { name: given, kind, slot, instance };
}

/** The program's variables, by their keys. Some numbers are not used. */
export function variablesOf({ instances }: Program): Declared[] {
  const declared: Declared[] = [];
  for (const instance of instances)
    for (let index = 0; index < instance.description.variables.length; index++)
      declared[keyAt(instance, index)] ??= variableAt(instance, index);
  return declared;
}

/** The `file:line:column` of a statement, or else of its bracket or the nearest around that. */
export function placeOf(instance: Instance, statement?: Node): string {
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

/** A summary has its template's numbers, and comes with an instance. Other tables have the program's. */
export const renameKey = (instance: Instance | undefined, key: number): number =>
  instance ? keyAt(instance, key) : key;
