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
import { describe, type Description } from "./describe.ts";
import { isNamed, labelVariable, namedLabel, Op, type Step } from "./steps.ts";

export interface Instance extends Activation {
  readonly parent: Instance | undefined;
  /** The position of the parent's slot that it fills. */
  readonly slot: number;
  readonly description: Description;
  /** The program's number for each of the tree's variables. */
  readonly keys: readonly number[];
  /** The program's number for its first step. */
  readonly base: number;
  /** By the position of their slot. */
  readonly plugs: (Instance | undefined)[];
  /** Whether it or a plug assigns a variable. */
  assigns: boolean;
  /** A cursor: in `instantiate` the next hole to fill, and in a solver the step after the plug being walked. */
  next: number;
}

export interface Program {
  /** Containers come before their plugs. */
  readonly instances: readonly Instance[];
  readonly variableCount: number;
  /** The instance of the function that the code is, if it is one. */
  readonly entry: Instance | undefined;
  /** Whether it has other functions. */
  readonly hasClosures: boolean;
  readonly isClosed: boolean;
}

const NO_PLUGS: Instance[] = [];
const NO_KEYS: number[] = [];

function createInstance(
  fragment: Fragment,
  description: Description,
  keys: readonly number[],
  base: number,
  parent?: Instance,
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
    keys,
    base,
    plugs,
    assigns,
    next: 0,
  };
}

const NOWHERE = { template: { data: { place: "" }, slots: [] }, args: [] } as unknown as Fragment;

/** A tree by itself, whose variables and steps keep their own numbers. */
export function soleProgram(description: Description): Program {
  const keys = description.variables.map((_, index) => index);
  const instance = createInstance(NOWHERE, description, keys, 0);
  const entry = description.root.kind === "function" ? instance : undefined;
  const hasClosures = description.functions > (entry ? 1 : 0);
  return { instances: [instance], variableCount: keys.length, entry, hasClosures, isClosed: true };
}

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
  let variableCount = 0;
  let stepCount = 0;
  let functions = 0;
  let entry: Instance | undefined;
  let isClosed = true;

  function keyOf({ kind, slot: position }: Variable, user: Fragment): number {
    if (kind !== "outer" && kind !== "temporary") return variableCount++;
    const slot = user.template.slots[position]!;
    const binder = slot.detail as number;
    if (kind === "outer") {
      const owner = findBinder<Instance>(user, slot);
      if (owner) return owner.keys[owner.description.binders[binder]!]!;
      isClosed = false;
    }
    const owner = user.args[slot.argument];
    if (!(unbound ??= new Map()).has(owner)) unbound.set(owner, []);
    return (unbound.get(owner)![binder] ??= variableCount++);
  }

  function enter(fragment: Fragment, parent?: Instance): Instance {
    const description = describe(fragment);
    const { variables, binders, root, steps } = description;
    const keys = variables.length ? new Array<number>(variables.length) : NO_KEYS;
    for (let index = 0; index < keys.length; index++)
      keys[index] = keyOf(variables[index]!, fragment);
    const instance = createInstance(fragment, description, keys, stepCount, parent);
    instances.push(instance);
    stepCount += steps.length;
    functions += description.functions;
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
  return { instances, variableCount, entry, hasClosures: functions > (entry ? 1 : 0), isClosed };
}

export function labelIn({ base, keys }: Instance, label: number): number {
  if (label < 0) return label - base;
  return isNamed(label) ? namedLabel(keys[labelVariable(label)]!, label % 2 === 1) : label;
}

export const keyIn = (instance: Instance, variable: Node): number =>
  instance.keys[indexOf(variable)]!;

export const plugAt = (instance: Instance, hole: Node): Instance | undefined =>
  instance.plugs[indexOf(hole)];

const holeSteps = new WeakMap<Description, Step[]>();

/** The parent's step that the instance fills. */
export function holeOf({ parent, slot }: Instance): Step {
  const { description } = parent!;
  if (!holeSteps.has(description)) {
    const bySlot: Step[] = [];
    for (const step of description.steps)
      if (step.op === Op.HOLE) bySlot[indexOf(step.node)] = step;
    holeSteps.set(description, bySlot);
  }
  return holeSteps.get(description)![slot]!;
}

export const valueAt = ({ fragment }: Instance, value: Node): unknown =>
  fragment.args[fragment.template.slots[indexOf(value)]!.argument];

/** The variable that fills an `escape.ref`, unless that is a property or a global. */
export function placeAt(instance: Instance, hole: Node): number | undefined {
  const plug = plugAt(instance, hole)!;
  return plug.description.root.kind === "variable" ? plug.keys[0] : undefined;
}

export interface Declared extends Variable {
  /** The instance that declares it, or that first mentions it if none does. */
  readonly instance: Instance;
}

/** The program's variables, by their keys. */
export function variablesOf({ instances }: Program): Declared[] {
  const declared: Declared[] = [];
  for (const instance of instances) {
    const { args, template } = instance.fragment;
    instance.description.variables.forEach(({ name, kind, slot }, index) => {
      const key = instance.keys[index]!;
      if (declared[key]) return;
      if (kind === "temporary") name = (args[template.slots[slot]!.argument] as Temporary).hint;
      else if (kind === "outer")
        name = binderName(args[template.slots[slot]!.argument] as Fragment, template.slots[slot]!);
      declared[key] = { name, kind, slot, instance };
    });
  }
  return declared;
}

/** The `file:line:column` of a statement, or else of its bracket or the nearest around that. */
export function placeOf(instance: Instance, statement?: Node): string {
  const { place } = instance.fragment.template.data;
  if (place && statement?.line) {
    return place.replace(
      /(\d+):\d+$/,
      (_, line: string) => `${Number(line) + statement.line - 1}:${statement.column}`,
    );
  }
  while (!instance.fragment.template.data.place && instance.parent) instance = instance.parent;
  return instance.fragment.template.data.place;
}

/** A summary has its template's numbers, and comes with an instance. Other tables have the program's. */
export const renameKey = (instance: Instance | undefined, key: number): number =>
  instance ? instance.keys[key]! : key;
