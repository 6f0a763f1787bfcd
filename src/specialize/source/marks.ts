/** Finds the tree of a marked function, and the variables that it closes over; see `tree/marked.ts`. */
import { isFingerprint } from "../../tree/fingerprint.ts";
import {
  isKnownVersion,
  MARK_KEY,
  Outer,
  SETTER,
  type Answer,
  type Accessors,
  type BoundDescription,
  type BoundParts,
  type Description,
  type GeneratedDescription,
  type UnitData,
} from "../../tree/marked.ts";
import { entry, memoize } from "../../tree/memo.ts";
import {
  flagsOf,
  FunctionFlag,
  isConstant,
  textOf,
  type Node,
  type Variable,
} from "../../tree/nodes.ts";
import { readStored } from "../../tree/stored.ts";
import * as generators from "../hosted/generators.ts";
import * as library from "../hosted/library.ts";
import * as protocols from "../hosted/protocols.ts";
import { ask, askOwn } from "./ask.ts";
import { OuterCell, type Accessor, type Stability } from "./cells.ts";
import { readGenerated } from "./generated.ts";
import { Implicit, IMPLICIT_NAMES, reachOf } from "./reach.ts";
import { createUnit, type Unit } from "./unit.ts";

export interface Mark {
  readonly unit: Unit;
  /** A function or a class. */
  readonly definition: Node;
  readonly getters: Accessors;
  readonly setters?: Accessors;
  /** For a method: the object on whose prototype `super` looks. */
  readonly home?: object;
}

type Described = Description | BoundDescription | GeneratedDescription;
type Registry = Record<symbol, { of(target: object): (() => Described) | undefined } | undefined>;

const units = new WeakMap<object, Unit>();
const marks = new WeakMap<object, Mark | undefined>();

let hosted: { answers: Map<unknown, Answer>; files: Set<object | undefined> } | undefined;

/** The specializer cannot do without these, so they are asked whatever a build has made of their text. */
function findHosted(): NonNullable<typeof hosted> {
  const answers = new Map<unknown, Answer>();
  const reached = new Set<unknown>([generators, library, protocols].flatMap(Object.values));
  for (const value of reached) {
    const answer = typeof value === "function" && askOwn(value);
    if (!answer) continue;
    answers.set(value, answer);
    for (const read of Object.values(accessorsOf(answer).getters)) reached.add(read!());
  }
  return { answers, files: new Set(Array.from(answers.values(), ([load]) => load().file)) };
}

/** Whether it is from a file of `hosted/`. Nothing assigns what those import. */
export const isHosted = ({ file }: Pick<Unit, "file">): boolean =>
  (hosted ??= findHosted()).files.has(file);

export const isHostedFunction = (value: unknown): boolean =>
  (hosted ??= findHosted()).answers.has(value);

function unitOf(load: () => UnitData): Unit {
  return entry(units, load, () => {
    const data = load();
    const { root, variables } = readStored(data.tree).tree;
    // A bundler may have made them sloppy, but the built-ins that they stand for are strict.
    const isSloppy = data.isSloppy && !isHosted(data);
    return createUnit(root, variables, { ...data, isSloppy });
  });
}

const isReadable = (load: () => UnitData): boolean =>
  units.has(load) || (isKnownVersion(load().version) && !isFingerprint(load().tree ?? ""));

function accessorsOf([, , accessors]: Answer): Pick<Mark, "getters" | "setters"> {
  const getters: Record<string, Accessor | undefined> = {};
  const setters: typeof getters = {};
  for (const [key, accessor] of Object.entries(accessors ? accessors() : {})) {
    if (key.endsWith(SETTER)) setters[key.slice(0, -SETTER.length)] = accessor;
    else getters[key] = accessor;
  }
  return { getters, setters };
}

function attempt(read: Accessor | undefined): unknown {
  try {
    return read?.();
  } catch {
    // Its variable is in its dead zone.
    return undefined;
  }
}

function readAnswer(target: object): Mark | undefined {
  const own = (hosted ??= findHosted()).answers.get(target);
  const { answer, isFrom } = own ? { answer: own, isFrom: () => true } : (ask(target) ?? {});
  if (!answer || !isReadable(answer[0])) return undefined;
  const [load, index] = answer;
  const unit = unitOf(load);
  const definition = unit.definitions.at(typeof index === "number" ? index : -1)!;
  if (!isFrom!(definition)) return undefined;
  const accessors = accessorsOf(answer);
  return {
    unit,
    definition,
    ...accessors,
    home: attempt(accessors.getters.super) as object | undefined,
  };
}

function describe(target: object): Described | undefined {
  const described = (globalThis as Registry)[Symbol.for(MARK_KEY)]?.of(target)?.();
  return described && isReadable(described[0]) ? described : undefined;
}

function readMark(target: object): Mark | undefined {
  const described = describe(target);
  if (!described) return readAnswer(target);
  if (Array.isArray(described[1])) return undefined;
  if (described.length === 2) {
    const { factory, args } = (described as GeneratedDescription)[1];
    return readGenerated(target, factory, args);
  }
  const [load, index, getters, setters, home] = described;
  const unit = unitOf(load);
  return { unit, definition: unit.definitions[index]!, getters, setters, home };
}

export const markOf = (value: unknown): Mark | undefined =>
  typeof value === "function" ? entry(marks, value, () => readMark(value)) : undefined;

export function boundPartsOf(value: unknown): BoundParts | undefined {
  const parts = typeof value === "function" && describe(value)?.[1];
  return Array.isArray(parts) ? (parts as unknown as BoundParts) : undefined;
}

function stabilityOf(unit: Unit, index: number): Stability {
  const variable = unit.variables[index]!;
  if (variable.kind === "outer" && variable.slot === Outer.AMBIENT) return "ambient";
  return isConstant(variable) || unit.settled.has(index) || isHosted(unit)
    ? "constant"
    : "changing";
}

const outsidersOf = /*#__PURE__*/ memoize((_file: object) => new Map<string, Variable>());

/** The units of a file each list the variables around them. Those of one name are taken for one. */
function identityOf(unit: Unit, index: number): Variable {
  const { file, definitions, variables } = unit;
  const variable = variables[index]!;
  if (!file || !reachOf(unit, definitions.at(-1)!).free.includes(index)) return variable;
  return entry(outsidersOf(file), variable.name, () => variable);
}

export function seesReceiver(callee: object): boolean {
  const mark = markOf(callee);
  if (!mark)
    return /\b(this|super|eval)\b|\[native code\]/.test(Function.prototype.toString.call(callee));
  const { unit, definition } = mark;
  const isArrow = definition.kind === "function" && flagsOf(definition) & FunctionFlag.ARROW;
  return !isArrow && reachOf(unit, definition).implicit.has(Implicit.this);
}

/** The tree calls a namespace's member with no receiver. One that would notice is called by the marked file instead. */
function calleeReader(read: Accessor, callThrough: Accessor): Accessor {
  const adapt = (value: unknown): unknown =>
    typeof value === "function" && seesReceiver(value) ? callThrough : value;
  const first = attempt(read);
  const adapted = adapt(first);
  return () => {
    const value = read();
    return value === first ? adapted : adapt(value);
  };
}

function cellOf(owner: object, mark: Mark, index: number): OuterCell | undefined {
  const { unit, definition, getters, setters } = mark;
  if (index < 0) {
    const key = IMPLICIT_NAMES[~index]!;
    const cell = getters[key] && new OuterCell({ name: key }, "constant", getters[key]);
    return cell && Object.assign(cell, { origin: { owner, key } });
  }
  const variable = unit.variables[index]!;
  const isOwnName = variable.kind === "self" && definition.children[0]!.detail === index;
  const [getter, setter] = [isOwnName ? () => owner : getters[index], setters?.[index]];
  const isCalled = variable.kind === "outer" && variable.slot === Outer.CALLED;
  const read = getter && isCalled ? calleeReader(getter, setter!) : getter;
  const cell =
    read && new OuterCell(identityOf(unit, index), stabilityOf(unit, index), read, setter);
  if (cell && !isHosted(unit))
    cell.origin = { owner, key: index, isSettled: unit.settled.has(index), isCalled };
  const member = unit.privateMembers.get(index);
  if (cell && member) {
    // Before version 3 a private method has no stamp. It closes over what its class does, as its user most likely has.
    const adopt = (method: object): void => {
      if (!unit.file && !marks.get(method))
        marks.set(method, { unit, definition: member.children[1]!, getters, setters });
    };
    cell.member = { isAccessor: /[gs]et/.test(textOf(member)), adopt };
  }
  return cell;
}

/** A cell for each of the function's `free` variables, unless its mark does not reach them all. */
export const cellsOf = /*#__PURE__*/ memoize(
  (owner: object, mark: Mark, free: readonly number[]) => {
    const cells = free.map((index) => cellOf(owner, mark, index)!);
    return cells.every(Boolean) ? cells : undefined;
  },
);
