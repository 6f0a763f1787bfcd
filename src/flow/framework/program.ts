/** Adds to each instance of `tree/instances.ts` its steps, with numbers that are unique in the program. */
import type { Fragment } from "../../runtime/model.ts";
import { requireFragment } from "../../runtime/run.ts";
import {
  instantiateWith,
  keyAt,
  plugAt,
  roomForPlugs,
  unwrap,
  type BareInstance,
  type BareProgram,
} from "../../tree/instances.ts";
import type { Node } from "../../tree/nodes.ts";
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

export interface Instance extends BareInstance {
  /** The position of the parent's slot that it fills. */
  readonly slot: number;
  readonly description: Description;
  /** The program's number for its first step. */
  readonly base: number;
  /** The program's number for the function that it lands in, or `OUTSIDE`. */
  readonly host: number;
  /** What `Label.TEST` stands for. */
  readonly testLabel: number;
  /** Whether it or a plug assigns a variable. */
  assigns: boolean;
  /** Its ways out, if it has no other effect; see `passive.ts`. */
  exits: number;
}

export interface Program extends BareProgram<Instance> {
  /** The instance of the function that the code is, if it is one. */
  readonly entry: Instance | undefined;
  /** Whether it has other functions. */
  readonly hasClosures: boolean;
}

const isTested = (hole: Step | undefined): boolean =>
  hole !== undefined && (hole.flags & StepFlag.TESTS) !== 0;

const holeBeingFilled = (parent: Instance | undefined): Step | undefined =>
  parent?.description.holeSteps[parent.position];

function describePlug(fragment: Fragment, parent: Instance | undefined): Description {
  const hole = holeBeingFilled(parent);
  return isTested(hole) ? asTest(describe(fragment), hole!.flags) : describe(fragment);
}

function createInstance(
  fragment: Fragment,
  description: Description,
  firstKey: number,
  foreignKeys: readonly number[],
  base: number,
  parent?: Instance,
): Instance {
  const hole = holeBeingFilled(parent);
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
    plugs: roomForPlugs(fragment, description),
    assigns: description.assigns,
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

export function instantiate(code: unknown): Program {
  const original = unwrap(requireFragment(code));
  let stepCount = 0;
  let functions = 0;
  let entry: Instance | undefined;

  const { instances, keyCount, isClosed } = instantiateWith<Instance>(
    original,
    describePlug,
    (fragment, description, firstKey, foreignKeys, parent) => {
      const instance = createInstance(
        fragment,
        description,
        firstKey,
        foreignKeys,
        stepCount,
        parent,
      );
      stepCount += description.steps.length;
      functions += description.functions.length;
      if (description.root.kind === "function" && fragment.identity === original.identity)
        entry = instance;
      if (description.assigns)
        for (let around = parent; around && !around.assigns; around = around.parent)
          around.assigns = true;
      return instance;
    },
  );
  return { instances, keyCount, entry, hasClosures: functions > (entry ? 1 : 0), isClosed };
}

export const mentions = ({ description, firstKey, foreignKeys }: Instance, key: number): boolean =>
  description.foreignIndexes[key - firstKey] === -1 || foreignKeys.includes(key);

export const hostIn = (instance: Instance, host: number): number =>
  host === OUTSIDE ? instance.host : instance.base + host;

export function labelIn(instance: Instance, label: number): number {
  if (label < 0) return label - instance.base;
  if (isNamed(label)) return namedLabel(keyAt(instance, labelVariable(label)), label % 2 === 1);
  return label === Label.TEST ? instance.testLabel : label;
}

/** What a node stands for once the plugs are in place, and the instance that holds that. */
export function throughHoles(at: Node, instance: Instance): [Node, Instance] {
  for (let plug; at.kind === "hole" && (plug = plugAt(instance, at)); instance = plug)
    at = plug.description.root;
  return [at, instance];
}

/** The parent's step that the instance fills. */
export const holeOf = ({ parent, slot }: Instance): Step => parent!.description.holeSteps[slot]!;

/** The variable that fills an `escape.ref`, unless that is a property or a global. */
export function placeAt(instance: Instance, hole: Node): number | undefined {
  const plug = plugAt(instance, hole)!;
  return plug.description.root.kind === "variable" ? keyAt(plug, 0) : undefined;
}

/** A summary has its template's numbers, and comes with an instance. Other tables have the program's. */
export const renameKey = (instance: Instance | undefined, key: number): number =>
  instance ? keyAt(instance, key) : key;
