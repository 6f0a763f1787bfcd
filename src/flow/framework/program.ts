/**
 * Gives each occurrence of a fragment a frame, which renames its template's variables, labels and
 * steps to numbers that are unique in the program. So a plug that is used twice has distinct nodes.
 *
 * It walks with a stack of its own, because accumulated code is as deep as it is long.
 */
import { binderName, findBinder, unwind, type Activation } from "../../runtime/activation.ts";
import { VALUE } from "../../runtime/format.ts";
import type { Fragment } from "../../runtime/fragment.ts";
import { prepare } from "../../runtime/prepare.ts";
import { requireFragment } from "../../runtime/run.ts";
import { FLOATING, type Temporary } from "../../runtime/template.ts";
import { indexOf, type Node, type Variable } from "../tree/nodes.ts";
import { describe, type Description } from "./describe.ts";
import { HOLE, isNamed, labelVariable, namedLabel, type Step } from "./steps.ts";

export interface Frame extends Activation {
  readonly parent: Frame | undefined;
  /** The position of the parent's slot that it fills. */
  readonly slot: number;
  readonly description: Description;
  /** The program's number for each of the tree's variables. */
  readonly keys: readonly number[];
  /** The program's number for its first step. */
  readonly base: number;
  /** By the position of their slot. */
  readonly plugs: (Frame | undefined)[];
  /** Whether it or a plug assigns a variable. */
  assigns: boolean;
  /** The next hole to fill; later, the step to go on with when a plug is done. */
  next: number;
}

export interface Program {
  /** Containers come before their plugs. */
  readonly frames: readonly Frame[];
  readonly variableCount: number;
  /** The frame of the function that the code is, if it is one. */
  readonly entry: Frame | undefined;
  /** Whether it has other functions. */
  readonly hasClosures: boolean;
  readonly isClosed: boolean;
}

const NO_PLUGS: Frame[] = [];
const NO_KEYS: number[] = [];

function createFrame(
  fragment: Fragment,
  description: Description,
  keys: readonly number[],
  base: number,
  parent?: Frame,
): Frame {
  const { each, slots } = fragment.template;
  const count = each ? fragment.args.length : description.holes.length && slots.length;
  const plugs = count ? new Array<Frame>(count) : NO_PLUGS;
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
  const frame = createFrame(NOWHERE, description, keys, 0);
  const entry = description.root.kind === "function" ? frame : undefined;
  const hasClosures = description.functions > (entry ? 1 : 0);
  return { frames: [frame], variableCount: keys.length, entry, hasClosures, isClosed: true };
}

/** What `optimize` was given, for code that it made. */
function unwrap(fragment: Fragment): Fragment {
  while (fragment.template.kind === "value" && fragment.template.slots[0]!.kind < VALUE)
    fragment = fragment.args[0] as Fragment;
  return fragment;
}

export function instantiate(code: unknown): Program {
  const original = unwrap(requireFragment(code));
  const frames: Frame[] = [];
  /** The keys of temporaries, and of the variables that open code leaves free. */
  let unbound: Map<unknown, number[]> | undefined;
  let variableCount = 0;
  let stepCount = 0;
  let functions = 0;
  let entry: Frame | undefined;
  let isClosed = true;

  function keyOf({ kind, slot: position }: Variable, user: Fragment): number {
    if (kind !== "outer" && kind !== "temporary") return variableCount++;
    const slot = user.template.slots[position]!;
    const binder = slot.detail as number;
    if (kind === "outer") {
      const owner = findBinder<Frame>(user, slot);
      if (owner) return owner.keys[owner.description.binders[binder]!]!;
      isClosed = false;
    }
    const owner = user.args[slot.argument];
    if (!(unbound ??= new Map()).has(owner)) unbound.set(owner, []);
    return (unbound.get(owner)![binder] ??= variableCount++);
  }

  function enter(fragment: Fragment, parent?: Frame): Frame {
    const description = describe(fragment);
    const { variables, binders, root, steps } = description;
    const keys = variables.length ? new Array<number>(variables.length) : NO_KEYS;
    for (let index = 0; index < keys.length; index++)
      keys[index] = keyOf(variables[index]!, fragment);
    const frame = createFrame(fragment, description, keys, stepCount, parent);
    frames.push(frame);
    stepCount += steps.length;
    functions += description.functions;
    if (binders.length) fragment.identity.activation = frame;
    if (root.kind === "function" && fragment.identity === original.identity) entry = frame;
    return frame;
  }

  let frame: Frame | undefined = enter(prepare(original, FLOATING));
  try {
    while (frame) {
      const { args, template, identity }: Fragment = frame.fragment;
      const { holes } = frame.description;
      const index: number = frame.next++;
      if (index === (template.each ? args : holes).length) {
        identity.activation = undefined;
        if (frame.assigns && frame.parent) frame.parent.assigns = true;
        frame = frame.parent;
        continue;
      }
      const argument = template.each ? index : holes[index]!.argument;
      const plug = argument < args.length ? (args[argument] as Fragment | undefined) : undefined;
      if (!plug) continue;
      frame.position = template.each ? index : holes[index]!.position;
      const entered: Frame = (frame.plugs[frame.position] = enter(plug, frame));
      // Most plugs have no holes, and need not go on the stack.
      if (entered.plugs === NO_PLUGS && !entered.description.binders.length)
        frame.assigns ||= entered.assigns;
      else frame = entered;
    }
  } finally {
    unwind(frame);
  }
  return { frames, variableCount, entry, hasClosures: functions > (entry ? 1 : 0), isClosed };
}

export function labelIn({ base, keys }: Frame, label: number): number {
  if (label < 0) return label - base;
  return isNamed(label) ? namedLabel(keys[labelVariable(label)]!, label % 2 === 1) : label;
}

export const keyIn = (frame: Frame, variable: Node): number => frame.keys[indexOf(variable)]!;

export const plugAt = (frame: Frame, hole: Node): Frame | undefined => frame.plugs[indexOf(hole)];

const holeSteps = new WeakMap<Description, Step[]>();

/** The parent's step that the frame fills. */
export function holeOf({ parent, slot }: Frame): Step {
  const { description } = parent!;
  if (!holeSteps.has(description)) {
    const bySlot: Step[] = [];
    for (const step of description.steps) if (step.op === HOLE) bySlot[indexOf(step.node)] = step;
    holeSteps.set(description, bySlot);
  }
  return holeSteps.get(description)![slot]!;
}

export const valueAt = ({ fragment }: Frame, value: Node): unknown =>
  fragment.args[fragment.template.slots[indexOf(value)]!.argument];

/** The variable that fills an `escape.ref`, unless that is a property or a global. */
export function placeAt(frame: Frame, hole: Node): number | undefined {
  const plug = plugAt(frame, hole)!;
  return plug.description.root.kind === "variable" ? plug.keys[0] : undefined;
}

export interface Declared extends Variable {
  /** The frame that declares it, or that first mentions it if none does. */
  readonly frame: Frame;
}

/** The program's variables, by their keys. */
export function variablesOf({ frames }: Program): Declared[] {
  const declared: Declared[] = [];
  for (const frame of frames) {
    const { args, template } = frame.fragment;
    frame.description.variables.forEach(({ name, kind, slot }, index) => {
      const key = frame.keys[index]!;
      if (declared[key]) return;
      if (kind === "temporary") name = (args[template.slots[slot]!.argument] as Temporary).hint;
      else if (kind === "outer")
        name = binderName(args[template.slots[slot]!.argument] as Fragment, template.slots[slot]!);
      declared[key] = { name, kind, slot, frame };
    });
  }
  return declared;
}

/** The `file:line:column` of a statement, or else of its bracket or the nearest around that. */
export function placeOf(frame: Frame, statement?: Node): string {
  const { place } = frame.fragment.template.data;
  if (place && statement?.line) {
    return place.replace(
      /(\d+):\d+$/,
      (_, line: string) => `${Number(line) + statement.line - 1}:${statement.column}`,
    );
  }
  while (!frame.fragment.template.data.place && frame.parent) frame = frame.parent;
  return frame.fragment.template.data.place;
}
