/** Reads and writes variables that are in cells: temporary ones, real ones, and those of marked functions. */
import { literal, node, parent, type Node } from "../../tree/nodes.ts";
import type { Reference } from "../../tree/expand.ts";
import type { Sharing } from "../lower/instructions.ts";
import {
  assignment,
  binary,
  call,
  functionOf,
  Impact,
  member,
  objectOf,
  propertyKey,
} from "../residual/code.ts";
import { OuterCell, UNSET } from "../source/cells.ts";
import type { Datum } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isEarly, isEarlyObject, Late, NO_VALUES, Temporary, type Value } from "../state/values.ts";
import { allocate, lift } from "./allocate.ts";
import { readWritten } from "./early-data.ts";
import { admit, emit, exitUnless, isDoubted } from "./emit.ts";
import { checkValue, writerOf } from "./guards.ts";

export function createCell(path: Path, value: Value, sharing: Sharing): Temporary {
  const cell = path.create("cell", null, [value], undefined, sharing);
  cell.name = sharing.name;
  if (sharing.isFinal) seal(path, cell, value);
  return cell;
}

const seal = (path: Path, cell: Temporary, value: Value): void =>
  path.setContents(cell, { keys: NO_VALUES, values: [value], real: undefined, isSealed: true });

/** A cell for a variable of the code around open code. Only an exit needs the object itself. */
export function cellAround(path: Path, reference: Reference, isAssigned: boolean): Late {
  const variable = path.job.names.add(reference);
  const given = path.job.names.variable("value");
  const accessor = (word: string, parameters: Node[], statement: Node): Node =>
    node("method", word, [propertyKey("value"), functionOf(0, parameters, [statement])]);
  const store = node("expression", Impact.EFFECT, [assignment(variable, given)]);
  const accessors = [accessor("get", [], parent("return", variable))];
  if (isAssigned) accessors.push(accessor("set", [given], store));
  const cell = emit(path, objectOf(accessors), Impact.PURE, Type.RECORD, "cell");
  cell.cell = { isSet: true, variable };
  return cell;
}

const accessorCall = (path: Path, accessor: unknown, name: string, args: Node[]): Node =>
  call(path.job.names.reference(accessor, `access_${name.replace(/\W/g, "")}`), args);

/** For noting writes. A private name has a datum in each object, and a variable has one of its own. */
const datumOf = ({ job }: Path, cell: OuterCell, object?: object): Datum =>
  job.lessons.datumOf(object ?? cell.identity, object && cell.identity);

/** Gives `UNSET` where reading throws. */
function peek(cell: OuterCell, ...operands: unknown[]): unknown {
  try {
    return cell.read(...operands);
  } catch {
    return UNSET;
  }
}

/** Reads a variable, or with an `object` a private member. */
export function readOuter(path: Path, cell: OuterCell, ...object: Value[]): Value {
  const { name, stability, member: privateMember } = cell;
  const read = (): Node =>
    accessorCall(
      path,
      cell.read,
      name,
      object.map((one) => lift(path, one)),
    );
  const isKnown =
    stability !== "ambient" && object.every(isEarlyObject) && !privateMember?.isAccessor;
  const value = isKnown ? peek(cell, ...object) : UNSET;
  if (value === UNSET) {
    const late = emit(path, read(), Impact.EFFECT, Type.ANY, name);
    late.cause = { reason: "it is a global, or cannot be read yet", place: path.place, from: [] };
    return late;
  }
  const admitted = admit(path, value, name);
  if (privateMember) privateMember.adopt(value as object);
  else if (object.length || stability !== "constant" || value === undefined) {
    const datum = datumOf(path, cell, object[0] as object);
    if (writerOf(datum) !== undefined) return readWritten(path, datum, read(), name);
    path.job.lessons.noteGuard(datum);
    // Each closure may have a variable of its own, so a check of one says nothing of another.
    checkValue(path, path.job.lessons.datumOf(cell, object[0]), read, value, datum);
  }
  return admitted;
}

export function writeOuter(path: Path, cell: OuterCell, value: Value, ...object: Value[]): Value {
  const isKnown = cell.stability !== "ambient" && object.every(isEarlyObject) && !cell.member;
  if (isKnown && !(isEarly(value) && Object.is(peek(cell, ...object), value))) {
    const owner = object[0] as object | undefined;
    path.job.lessons.noteWrite(owner ?? cell.identity, owner && cell.identity, path.place);
  }
  const args = [...object, value].map((operand) => lift(path, operand));
  return emit(path, accessorCall(path, cell.write, cell.name, args), Impact.EFFECT);
}

function readReal(path: Path, cell: Late): Value {
  const { isSet, guess, variable } = cell.cell ?? {};
  // The variable around open code may be in its dead zone.
  if (variable) return emit(path, variable, Impact.LOCAL);
  if (!isSet) return emit(path, member(cell.node, "value"), Impact.EFFECT);
  const late = emit(path, member(cell.node, "current"), Impact.READ);
  // The function that declares the variable may well assign it again.
  if (!guess || isDoubted(path) || !path.procedure.inputs.includes(cell.node)) return late;
  const isSame = binary("===", late.node, lift(path, guess));
  exitUnless(path, emit(path, isSame, Impact.PURE, Type.BOOLEAN));
  return guess;
}

export function load(path: Path, cell: Value): Value {
  if (cell instanceof OuterCell) return readOuter(path, cell);
  if (!(cell instanceof Temporary)) return readReal(path, cell as Late);
  const [value] = path.contentsOf(cell).values;
  return value === UNSET ? readReal(path, allocate(path, cell)) : path.resolve(value);
}

export function store(path: Path, cell: Value, value: Value, isFirst: boolean, isLast: boolean) {
  if (cell instanceof OuterCell) return void writeOuter(path, cell, value);
  if (cell instanceof Temporary && (isFirst || path.contentsOf(cell).values[0] !== UNSET))
    return isLast ? seal(path, cell, value) : path.change(cell, [value]);
  const real = cell instanceof Temporary ? allocate(path, cell) : (cell as Late);
  const { isSet, variable } = real.cell ?? {};
  const isPlain = isFirst || isSet;
  const target = variable ?? member(real.node, literal(isPlain ? "current" : "value"));
  emit(path, assignment(target, lift(path, value)), isPlain ? Impact.LOCAL : Impact.EFFECT);
}
