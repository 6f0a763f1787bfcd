/** Keeps the job's `Ledger`. A job that is not for the build has none, and may know and trust everything. */
import { MarkedFlag } from "../../tree/marked.ts";
import { flagsOf, indexOf, type Node } from "../../tree/nodes.ts";
import { isStandard } from "../built-ins/standard.ts";
import * as probes from "../link/probes.ts";
import { NO_REGISTER, type Routine } from "../lower/instructions.ts";
import type { OuterCell } from "../source/cells.ts";
import { isHosted, markOf } from "../source/marks.ts";
import { reachOf } from "../source/reach.ts";
import { IS_SLOPPY, type Probe } from "../state/ledger.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isEarly, type Key, type Value } from "../state/values.ts";

/** The code will be right only where the probe gives this result. */
export function rely(
  { job }: Path,
  probe: Probe,
  subject: unknown,
  key: unknown,
  result: unknown,
): void {
  job.ledger?.facts.push({ probe, subject, key, result });
}

export function noteRoute(
  { job }: Path,
  probe: Probe,
  subject: unknown,
  key: unknown,
  result: unknown,
): void {
  job.ledger?.routes.push({ probe, subject, key, result });
}

/** If not, it must be read late. */
export const mayKnow = ({ job }: Path, value: unknown): boolean => !job.ledger?.hides(value);

export function relyOnPrototype(path: Path, object: object): void {
  rely(path, Object.isExtensible, object, undefined, false);
  rely(path, Object.getPrototypeOf, object, undefined, Object.getPrototypeOf(object));
}

/** For a key that the object has, and can never lose. */
export function relyOnPermanent(path: Path, object: object, key: Key): void {
  if (path.job.ledger)
    rely(path, probes.isPermanentData, object, key, probes.isPermanentData(object, key));
}

/** For a key of which `lookUp` says that it is fixed. The host may have more built-ins than the build, or fewer. */
export function relyOnLookUp(path: Path, start: object | null, key: Key): void {
  for (let object = path.job.ledger && start; object; object = Object.getPrototypeOf(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    if (isStandard(object)) {
      if (object !== Object.prototype && typeof key !== "number")
        rely(path, Object.hasOwn, object, key, Boolean(descriptor));
    } else if (!descriptor) {
      rely(path, Object.hasOwn, object, key, false);
      relyOnPrototype(path, object);
    } else if ("value" in descriptor)
      rely(path, probes.fixedPropertyOf, object, key, descriptor.value);
    else {
      relyOnPermanent(path, object, key);
      rely(path, probes.getterOf, object, key, descriptor.get);
      rely(path, probes.setterOf, object, key, descriptor.set);
    }
    if (descriptor) return;
  }
}

/** The objects that a link finds differ from each other. That none is a built-in is checked only on demand. */
export function relyOnDifference(path: Path, value: Value, others: readonly Value[]): void {
  const hasIdentity = (one: Value): boolean =>
    isEarly(one) && (Object(one) === one || typeof one === "symbol");
  for (const other of path.job.ledger && hasIdentity(value) ? others.filter(hasIdentity) : []) {
    const [own, standard] = isStandard(value) ? [other, value] : [value, other];
    if (!isStandard(own) && isStandard(standard)) rely(path, Object.is, own, standard, false);
  }
}

export const isFlaggedStrict = (definition: Node): boolean =>
  (flagsOf(definition) & MarkedFlag.STRICT) !== 0;

/** Any other routine has the mode of the bundle, as the code that the build writes has. */
export const isAlwaysStrict = ({ isHosted, definition }: Routine): boolean =>
  isHosted || isFlaggedStrict(definition);

export const dependsOnMode = (path: Path, { inputs }: Routine, receiver: Value): boolean =>
  inputs.arguments !== NO_REGISTER ||
  (inputs.receiver !== NO_REGISTER && !path.is(receiver, Type.OBJECT));

export const relyOnStrictness = (path: Path): void => rely(path, Object.is, IS_SLOPPY, false, true);

/** Whether a link can tell the function by its mark. */
export function isLinkable(value: unknown): value is object {
  const unit = markOf(value)?.unit;
  return Boolean(unit?.file && probes.nameOfMark(value as object));
}

/** Gives whether the code may go by the function's tree. */
export function relyOnMark(path: Path, value: unknown): boolean {
  const mark = markOf(value);
  if (!mark || !path.job.ledger || isHosted(mark.unit)) return Boolean(mark);
  if (!isLinkable(value)) return false;
  const { unit, definition } = mark;
  const mode = isFlaggedStrict(definition) ? undefined : IS_SLOPPY;
  rely(path, probes.nameOfMark, value, mode, probes.nameOfMark(value));
  const own = indexOf(definition.children[0]!);
  if (unit.variables[own]?.kind === "self" && reachOf(unit, definition).free.includes(own))
    rely(path, probes.addOwnName, value, own, true);
  return true;
}

/** Asks a probe about a variable. Those of the specializer's own functions are the same everywhere. */
export function relyOnCell(
  path: Path,
  probe: Probe,
  { origin }: OuterCell,
  result: unknown,
  suffix = "",
): void {
  if (origin) rely(path, probe, origin.owner, suffix ? origin.key + suffix : origin.key, result);
}
