/** Where in the source the evaluator is, and the variables that it sees there. */
import { Outer } from "../../tree/marked.ts";
import { isConstant, node, type Node, type Variable } from "../../tree/nodes.ts";
import { UNKNOWN } from "../early/reads.ts";
import type { Label, Machine } from "../machine.ts";
import { assignment, call, Impact } from "../residual.ts";
import type { Unit } from "../source/marks.ts";
import { IMPLICIT_NAMES } from "../source/routine.ts";
import { ANYTHING, ofType, Type } from "../state/facts.ts";
import {
  DEAD,
  findCell,
  Late,
  resolve,
  Scope,
  Temporary,
  UNCERTAIN,
  UNINITIALIZED,
  type Cell,
  type Value,
} from "../state/values.ts";
import { lift } from "./allocate.ts";
import { fail } from "./control.ts";

/** A statement that `break` or `continue` can name. */
export interface Target {
  readonly outer: Target | undefined;
  /** The index of its label. Without one, it is a loop or a `switch`. */
  readonly name: number | undefined;
  readonly end: Label;
  /** For the body of a loop: its end, and the labels of the loop. */
  readonly continues?: readonly number[];
}

export interface Frame {
  readonly m: Machine;
  readonly unit: Unit;
  readonly scope: Scope;
  readonly isSloppy: boolean;
  /** The marked function to leave as a call, should this code prove impossible to unfold. */
  readonly origin: Node | undefined;
  readonly exit: Label | undefined;
  readonly targets: Target | undefined;
  /** Where a short circuit of `?.` goes. */
  readonly chain: Label | undefined;
  /** A call of `early` that has been evaluated ahead of its statement, and its value. */
  readonly hoisted: readonly [Node, Value] | undefined;
}

/** The frame of code that is in no statement yet. */
export const rootFrame = (
  m: Machine,
  unit: Unit,
  scope: Scope,
  origin: Node | undefined,
  exit?: Label,
  isSloppy = false,
): Frame => ({
  m,
  unit,
  scope,
  isSloppy,
  origin,
  exit,
  targets: undefined,
  chain: undefined,
  hoisted: undefined,
});

export const inNewScope = (frame: Frame): Frame => ({ ...frame, scope: new Scope(frame.scope) });

/** Ends the path, in an attempt that is void. */
export function refuse({ m, origin }: Frame, reason: string): never {
  m.refuse(origin, reason);
  throw DEAD;
}

const IMPLICIT_VARIABLES = IMPLICIT_NAMES.map((name): Variable => ({
  name,
  kind: "parameter",
  slot: 0,
}));

export const variableOf = (unit: Unit, index: number): Variable =>
  unit.variables[index] ?? IMPLICIT_VARIABLES[~index]!;

export function declare({ m, unit, scope }: Frame, index: number): Cell {
  const variable = variableOf(unit, index);
  const cell = m.cell(variable, variable.name);
  scope.cells.set(index, cell);
  if (index >= 0 && m.lessons.shared.has(variable)) {
    const isLexical = variable.kind === "let" || variable.kind === "const";
    cell.box = m.residual.box(variable.name, isLexical, m.context.loops);
    m.note("value", variable.name, "a residual closure shares it, and it changes", cell.box);
  }
  return cell;
}

function store(m: Machine, cell: Cell, value: Value): void {
  if (value instanceof Late) m.residual.name(value.variable, cell.name);
  else if (value instanceof Temporary && !value.isNamed && cell.name !== "this")
    [value.name, value.isNamed] = [cell.name, true];
  if (!cell.box) {
    m.change(cell);
    return m.set(cell.content, value);
  }
  const stored = lift(m, value);
  // A variable of the code around this one is out of sight, and one in its dead zone throws.
  if (
    cell.box.kind === "reference" ||
    (cell.host !== m.context.host && cell.content.value !== true)
  )
    m.perform(assignment(cell.box, stored));
  else m.residual.assign(cell.box, stored, Impact.ORDERED);
}

export function initialize({ m, scope }: Frame, index: number, value: Value): void {
  const cell = findCell(scope, index)!;
  store(m, cell, value);
  if (cell.box) m.set(cell.content, true);
}

export function bind(frame: Frame, index: number, value: Value): void {
  declare(frame, index);
  initialize(frame, index, value);
}

/** Throws as the program would, if the variable's declaration has not run. */
function checkInitialized(frame: Frame, cell: Cell): void {
  const { m } = frame;
  const { value } = cell.content;
  if (value !== UNINITIALIZED && value !== UNCERTAIN) return;
  if (cell.host !== m.context.host) {
    if (cell.box) return;
    m.change(cell);
    throw DEAD;
  }
  if (value === UNCERTAIN) refuse(frame, `\`${cell.name}\` may be in its dead zone`);
  fail(m, "ReferenceError", `Cannot access '${cell.name}' before initialization`);
}

/** Whether the name means the global of that name here too, so that residual code can use it. */
function isPlainGlobal(text: string, getter: () => unknown): boolean {
  const name = text.replace("typeof ", "");
  if (name.includes(".")) return false;
  const property = Object.getOwnPropertyDescriptor(globalThis, name);
  if (property && !("value" in property)) return true;
  const global = (globalThis as Record<string, unknown>)[name];
  try {
    return (
      Object.is(getter(), name === text ? global : typeof global) &&
      (name !== text || name in globalThis)
    );
  } catch {
    return true;
  }
}

export function readGlobal(m: Machine, text: string, read?: Node): Value {
  const name = text.replace("typeof ", "");
  const isProbe = name !== text;
  const note = { kind: "value", name, reason: "it is not a standard global" } as const;
  return m.postpone(
    note,
    read ?? node(isProbe ? "probe" : "global", name),
    Impact.EFFECT,
    isProbe ? ofType(Type.STRING) : ANYTHING,
  );
}

/** A variable that a marked function closes over. */
function readOuter(frame: Frame, index: number): Value {
  const { m, unit, scope } = frame;
  const variable = variableOf(unit, index);
  const { name, kind, slot } = variable;
  const getter = scope.mark?.getters[index < 0 ? name : index];
  if (!getter) return refuse(frame, `\`${name}\` is out of its reach`);
  const read = (): Node => call(m.residual.reference(getter, `get_${name}`, m.place), []);
  if (kind === "outer" && slot === Outer.AMBIENT)
    return readGlobal(m, name, isPlainGlobal(name, getter) ? undefined : read());
  const value = m.reads.variable(variable, getter);
  if (value !== UNKNOWN) return m.admit(value, name);
  m.writes.escapeVariable(getter);
  return m.postpone(
    { kind: "value", name, reason: m.writes.explainVariable(variable) },
    read(),
    Impact.EFFECT,
    ANYTHING,
  );
}

export function readVariable(frame: Frame, index: number): Value {
  const { m } = frame;
  const cell = findCell(frame.scope, index);
  if (!cell) return readOuter(frame, index);
  checkInitialized(frame, cell);
  if (!cell.box) {
    m.rely(cell);
    return resolve(cell.content.value);
  }
  const late = m.compute(
    cell.name,
    cell.box,
    cell.content.value === true ? Impact.ORDERED : Impact.EFFECT,
    ANYTHING,
    [],
  );
  late.cause = { reason: "it is a variable that residual code shares", place: m.place };
  return late;
}

export function writeVariable(frame: Frame, index: number, value: Value): void {
  const { m, unit, scope, isSloppy } = frame;
  const variable = unit.variables[index]!;
  const cell = findCell(scope, index);
  if (cell) {
    checkInitialized(frame, cell);
    if (variable.kind === "self" && isSloppy) return;
    if (isConstant(variable)) fail(m, "TypeError", "Assignment to constant variable.");
    if (typeof value === "number" && cell.birth < (m.context.activation?.time ?? 0)) m.counts++;
    return store(m, cell, value);
  }
  const setter = scope.mark?.setters[index];
  if (!setter) return refuse(frame, `\`${variable.name}\` is out of its reach`);
  const isAmbient = variable.kind === "outer" && variable.slot === Outer.AMBIENT;
  if (!isAmbient) m.writes.toVariable(variable, scope.mark!.getters[index]);
  m.perform(call(m.residual.reference(setter, `set_${variable.name}`, m.place), [lift(m, value)]));
}
