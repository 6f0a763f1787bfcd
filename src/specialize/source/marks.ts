/** Finds the tree of a marked function, and the variables that it closes over; see `tree/marked.ts`. */
import {
  isKnownVersion,
  MARK_KEY,
  Outer,
  type Accessors,
  type BoundDescription,
  type BoundParts,
  type Description,
  type GeneratedDescription,
  type UnitData,
} from "../../tree/marked.ts";
import { isConstant, textOf, type Node } from "../../tree/nodes.ts";
import { readStored } from "../../tree/stored.ts";
import { map } from "../hosted/library.ts";
import { open } from "../hosted/protocols.ts";
import { OuterCell, type Stability } from "./cells.ts";
import { readGenerated } from "./generated.ts";
import { IMPLICIT_NAMES } from "./reach.ts";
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

const isHostedFile = (load: object): boolean =>
  [open, map].some((sample) => describe(sample)?.[0] === load);

function unitOf(load: () => UnitData): Unit {
  if (!units.has(load)) {
    const data = load();
    const { root, variables } = readStored(data.tree).tree;
    // A bundler may have made them sloppy, but the built-ins that they stand for are strict.
    const isSloppy = data.isSloppy && !isHostedFile(load);
    units.set(load, createUnit(root, variables, { ...data, isSloppy }));
  }
  return units.get(load)!;
}

function describe(target: object): Described | undefined {
  const described = (globalThis as Registry)[Symbol.for(MARK_KEY)]?.of(target)?.();
  return described && (units.has(described[0]) || isKnownVersion(described[0]().version))
    ? described
    : undefined;
}

function readMark(target: object): Mark | undefined {
  const described = describe(target);
  if (!described || Array.isArray(described[1])) return undefined;
  if (described.length === 2) {
    const { factory, args } = (described as GeneratedDescription)[1];
    return readGenerated(target, factory, args);
  }
  const [load, index, getters, setters, home] = described;
  const unit = unitOf(load);
  return { unit, definition: unit.definitions[index]!, getters, setters, home };
}

export function markOf(value: unknown): Mark | undefined {
  if (typeof value !== "function") return undefined;
  if (!marks.has(value)) marks.set(value, readMark(value));
  return marks.get(value);
}

export function boundPartsOf(value: unknown): BoundParts | undefined {
  const parts = typeof value === "function" && describe(value)?.[1];
  return Array.isArray(parts) ? (parts as unknown as BoundParts) : undefined;
}

/** Whether it is a file of `hosted/`. Nothing assigns what those import. */
export const isHosted = (unit: Unit): boolean =>
  unit === markOf(open)?.unit || unit === markOf(map)?.unit;

function stabilityOf(unit: Unit, index: number): Stability {
  const variable = unit.variables[index]!;
  if (variable.kind === "outer" && variable.slot === Outer.AMBIENT) return "ambient";
  return isConstant(variable) || unit.settled.has(index) || isHosted(unit)
    ? "constant"
    : "changing";
}

function cellOf(owner: object, mark: Mark, index: number): OuterCell | undefined {
  const { unit, definition, getters, setters } = mark;
  if (index < 0) {
    const name = IMPLICIT_NAMES[~index]!;
    return getters[name] && new OuterCell({ name }, "constant", getters[name]);
  }
  const variable = unit.variables[index]!;
  const isOwnName = variable.kind === "self" && definition.children[0]!.detail === index;
  const read = isOwnName ? () => owner : getters[index];
  const cell = read && new OuterCell(variable, stabilityOf(unit, index), read, setters?.[index]);
  const member = unit.privateMembers.get(index);
  if (cell && member) {
    // A private method has no stamp. It closes over what its class does, as its user most likely has.
    const adopt = (method: object): void => {
      if (!marks.get(method))
        marks.set(method, { unit, definition: member.children[1]!, getters, setters });
    };
    cell.member = { isAccessor: /[gs]et/.test(textOf(member)), adopt };
  }
  return cell;
}

const closedOver = new WeakMap<object, OuterCell[] | undefined>();

/** A cell for each of the function's `free` variables, unless its mark does not reach them all. */
export function cellsOf(
  owner: object,
  mark: Mark,
  free: readonly number[],
): OuterCell[] | undefined {
  if (!closedOver.has(owner)) {
    const cells = free.map((index) => cellOf(owner, mark, index)!);
    closedOver.set(owner, cells.every(Boolean) ? cells : undefined);
  }
  return closedOver.get(owner);
}
