/**
 * Guards, which test at run time what was read early. There are two kinds.
 *
 * - `expect` is the original's own read, and a comparison. Its exit goes on with the value that was
 *   read. A property may have become a getter, so such a read happens as often as in the original.
 * - `check` runs no code of the program. So it need not be repeated until some has run, and its exit
 *   does the whole instruction again.
 */
import { literal, type Node } from "../../tree/nodes.ts";
import { assignment, binary, call, callGlobal, logical, unary } from "../residual/code.ts";
import type { Datum } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { find, put } from "../state/table.ts";
import type { Assumption } from "../state/values.ts";
import { assumptionAt, codeOfEarly, exitFrom } from "./emit.ts";

/** `===` takes -0 for 0, and NaN for nothing. */
export function differs(path: Path, actual: Node, expected: unknown): Node {
  const code = codeOfEarly(path, expected);
  return expected === 0 || expected !== expected
    ? unary("!", callGlobal("Object.is", actual, code))
    : binary("!==", actual, code);
}

/** Code for whether one of the specializer's own tests is false of the operands. */
export const failsTest = (
  path: Path,
  test: (...args: never[]) => boolean,
  ...operands: Node[]
): Node => unary("!", call(path.job.names.reference(test, test.name), operands));

function addGuard(path: Path, test: Node, isWaiting: boolean, assumption?: Assumption): void {
  const { job } = path;
  const { forcesExit } = job.switches;
  const fails = forcesExit ? logical("||", test, call(codeOfEarly(path, forcesExit), [])) : test;
  const isRescued = isWaiting && path.isCaught;
  const exit = exitFrom(path, isWaiting, assumption);
  path.block.steps.push({ kind: "guard", fails, exit, isRescued });
  job.size++;
}

const unchanged = ({ position }: Datum): Assumption => ({ position, kind: "data" });

function addRead(path: Path, read: Node, fails: (read: Node) => Node, assumption: Assumption) {
  addGuard(path, fails(assignment(path.procedure.seen, read)), true, assumption);
  path.forgetChecks();
}

/** For a read of a late object, whose result is guessed. */
export const expectGuess = (path: Path, read: Node, value: unknown): void =>
  addRead(path, read, (actual) => differs(path, actual, value), assumptionAt(path, "value"));

/** `fails` gets code that does the read. The read must be the last thing that the instruction does. */
export function expect(
  path: Path,
  datum: Datum,
  read: () => Node,
  fails: (read: Node) => Node,
): void {
  if (path.job.mode !== "compile") return;
  path.job.lessons.noteGuard(datum);
  addRead(path, read(), fails, unchanged(datum));
}

export const expectValue = (path: Path, datum: Datum, read: () => Node, value: unknown): void =>
  expect(path, datum, read, (actual) => differs(path, actual, value));

export const isChecked = (path: Path, datum: Datum): boolean =>
  find(path.checked, datum.id) === true;

/** `subject` is the datum that is read late if the check keeps failing. */
export function check(path: Path, datum: Datum, fails: () => Node, subject = datum): void {
  if (path.job.mode !== "compile" || isChecked(path, datum)) return;
  path.job.lessons.noteGuard(datum);
  addGuard(path, fails(), false, unchanged(subject));
  path.checked = put(path.checked, datum.id, true);
}

export const checkValue = (
  path: Path,
  datum: Datum,
  read: () => Node,
  value: unknown,
  subject = datum,
): void => check(path, datum, () => differs(path, read(), value), subject);

/** For tests: an exit that is taken only by force. */
export const offerExit = (path: Path): void => addGuard(path, literal(false), false);

/** Where the code writes the datum, if it does. */
export const writerOf = (datum: Datum): string | undefined =>
  datum.writtenAt ?? datum.whole?.writtenAt;
