/** Reads and writes variables that are in cells: temporary ones, real ones, and those of marked functions. */
import { SETTER } from "../../tree/marked.ts";
import { literal, node, parent, type Node } from "../../tree/nodes.ts";
import type { Reference } from "../../tree/expand.ts";
import * as probes from "../link/probes.ts";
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
import type { Probe } from "../state/ledger.ts";
import type { Datum } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isEarly, isEarlyObject, Late, NO_VALUES, Temporary, type Value } from "../state/values.ts";
import { allocate, lift } from "./allocate.ts";
import { readHidden, readWritten } from "./early-data.ts";
import { admit, emit, exitUnless, isDoubted } from "./emit.ts";
import { checkValue, writerOf } from "./guards.ts";
import { mayKnow, noteRoute, rely, relyOnCell, relyOnMark } from "./reliance.ts";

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
  const { name, stability, member: privateMember, origin } = cell;
  const { lessons, ledger } = path.job;
  function read(probe: Probe = probes.accessorOf): Node {
    relyOnCell(path, probe, cell, cell.read);
    const args = object.map((one) => lift(path, one));
    return accessorCall(path, cell.read, name, args);
  }
  const isKnown =
    stability !== "ambient" && object.every(isEarlyObject) && !privateMember?.isAccessor;
  const value = isKnown ? peek(cell, ...object) : UNSET;
  const isWritten = (): boolean => writerOf(datumOf(path, cell, object[0] as object)) !== undefined;
  // A link can tell only of a marked callee that it does not need its receiver.
  if (
    ledger &&
    origin?.isCalled &&
    (isWritten() || !mayKnow(path, value) || !relyOnMark(path, value))
  ) {
    relyOnCell(path, probes.accessorOf, cell, cell.write, SETTER);
    return admit(path, cell.write, name);
  }
  if (value === UNSET) {
    const late = emit(path, read(), Impact.EFFECT, Type.ANY, name);
    late.cause = { reason: "it is a global, or cannot be read yet", place: path.place, from: [] };
    return late;
  }
  if (!mayKnow(path, value)) return readHidden(path, read(), name);
  const admitted = admit(path, value, name);
  privateMember?.adopt(value as object);
  if (privateMember && !ledger) return admitted;
  if (!object.length && stability === "constant" && value !== undefined) {
    relyOnCell(path, origin?.isSettled ? probes.settledVariableOf : probes.variableOf, cell, value);
    return admitted;
  }
  const datum = datumOf(path, cell, object[0] as object);
  if (isWritten()) return readWritten(path, datum, read(), name);
  lessons.noteGuard(datum);
  if (object.length) {
    rely(path, probes.hasPrivateOf, object[0], cell.read, true);
    noteRoute(path, probes.privateOf, object[0], cell.read, value);
  } else if (origin) noteRoute(path, probes.variableOf, origin.owner, origin.key, value);
  const guarded = (): Node => read(object.length ? probes.accessorOf : probes.readerOf);
  // Each closure may have a variable of its own, so a check of one says nothing of another.
  checkValue(path, lessons.datumOf(cell, object[0]), guarded, value, datum);
  return admitted;
}

export function writeOuter(path: Path, cell: OuterCell, value: Value, ...object: Value[]): Value {
  const isKnown = cell.stability !== "ambient" && object.every(isEarlyObject) && !cell.member;
  if (isKnown && !(isEarly(value) && Object.is(peek(cell, ...object), value))) {
    const owner = object[0] as object | undefined;
    path.job.lessons.noteWrite(owner ?? cell.identity, owner && cell.identity, path.place);
  }
  relyOnCell(path, probes.accessorOf, cell, cell.write, SETTER);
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
