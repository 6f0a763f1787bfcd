/** The parts of a path's state that can differ from another path's: registers, and fields of temporaries. */
import { HOLE } from "../lower/instructions.ts";
import { liveBefore } from "../lower/liveness.ts";
import { UNSET } from "../source/cells.ts";
import type { Frame } from "../state/frames.ts";
import type { Path } from "../state/path.ts";
import { isEarly, Temporary, type Contents, type Position, type Value } from "../state/values.ts";

export interface Field {
  /** None for a register of the current call. */
  readonly holder: Temporary | undefined;
  readonly index: number;
  readonly value: Value;
}

export const liveRegisters = ({ activation, pc }: Path): readonly number[] =>
  liveBefore(activation.routine, pc);

/** What the callers hold. It is the same on all paths of a call, though the temporaries' fields are not. */
export function callersValues({ activation, job }: Path): Value[] {
  const values: Value[] = [];
  for (let frame: Frame | undefined = activation.caller; frame; frame = frame.activation.caller)
    for (const value of frame.values) if (!isEarly(value)) values.push(value);
  job.budget.steps += (activation.depth + values.length) >> 2;
  return values;
}

export const knowsValues = ({ real, isSealed }: Contents): boolean => !real || isSealed;

export function fieldsOf(path: Path): Field[] {
  const fields: Field[] = [];
  const seen = new Set<Temporary>();
  const reach = (value: Value): void => void (value instanceof Temporary && seen.add(value));
  function add(holder: Temporary | undefined, index: number, value: Value): void {
    fields.push({ holder, index, value });
    reach(value);
  }
  for (const register of liveRegisters(path)) add(undefined, register, path.registers[register]);
  callersValues(path).forEach(reach);
  for (const holder of seen) {
    const contents = path.contentsOf(holder);
    if (knowsValues(contents)) contents.values.forEach((value, index) => add(holder, index, value));
  }
  path.job.budget.steps += fields.length;
  return fields;
}

export function setField(path: Path, { holder, index }: Field, value: Value): void {
  if (holder) path.change(holder, path.contentsOf(holder).values.with(index, value));
  else path.registers[index] = value;
}

type Spot = Pick<Field, "holder" | "index">;

export const positionOf = (path: Path, { holder, index }: Spot): Position =>
  holder ? [holder.site, index] : [path.activation.routine, index];

/** The variable or key that it is, if it is one. */
export function nameOfField(path: Path, { holder, index }: Spot): string {
  if (!holder) return path.activation.routine.names[index]!;
  const name = holder.kind === "cell" ? holder.name : path.contentsOf(holder).keys[index];
  return typeof name === "string" ? name : "";
}

const isMissing = (value: Value): boolean => value === HOLE || value === UNSET;

/** Whether two virtual temporaries differ at most in their values. */
export function haveOneShape(
  first: Temporary,
  a: Contents,
  second: Temporary,
  b: Contents,
): boolean {
  if (a === b) return true;
  return (
    first.kind === second.kind &&
    first.prototype === second.prototype &&
    (first.detail === second.detail || first.kind === "cell") &&
    a.isSealed === b.isSealed &&
    a.values.length === b.values.length &&
    a.keys.every(
      (key, at) => Object.is(key, b.keys[at]) && a.attributes?.get(key) === b.attributes?.get(key),
    ) &&
    a.values.every((value, at) => isMissing(value) === isMissing(b.values[at]))
  );
}
