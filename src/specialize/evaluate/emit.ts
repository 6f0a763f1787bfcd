/** Writes operations, tests and exits into a path's block. */
import { indexOf, isPrimitive, literal, node, type Node } from "../../tree/nodes.ts";
import { standardPath } from "../built-ins/standard.ts";
import { hasTraps } from "../hosted/hints.ts";
import { globalPath, Impact, member } from "../residual/code.ts";
import { Block, type Exit, type Note, type Operation } from "../residual/form.ts";
import type { Frame } from "../state/frames.ts";
import type { Path } from "../state/path.ts";
import { ownData } from "../state/recipes.ts";
import { Type } from "../state/types.ts";
import { Late, NO_VALUES, Temporary, type Assumption, type Value } from "../state/values.ts";

/** A longer string is passed by reference, so that many uses of it do not make the code huge. */
const MAX_LITERAL = 200;

/** The code for an early value. */
export function codeOfEarly({ job }: Path, value: unknown): Node {
  if (typeof value === "string" && value.length > MAX_LITERAL) {
    const { hints, names } = job;
    if (!hints.has(value)) hints.set(value, ownData(Object.freeze([value])));
    return member(names.reference(hints.get(value), "text"), literal(0));
  }
  if (isPrimitive(value)) return literal(value);
  if (value === globalThis) return node("global", "globalThis");
  const path = standardPath(value);
  return path ? globalPath(path) : job.names.reference(value, job.hints.get(value));
}

/** A walk along more prototypes than this is not counted in the budget. */
const MAX_PROTOTYPES = 64;

/** Whether looking at it could run code, throw, or take long. */
export function isOpaque(object: object): boolean {
  if (hasTraps(object)) return true;
  let depth = 0;
  for (let link = object; (link = Object.getPrototypeOf(link));)
    if (++depth > MAX_PROTOTYPES) return true;
  try {
    // The namespace of a module that has not run yet throws.
    if (!depth && !Object.isExtensible(object)) Object.keys(object);
    return false;
  } catch {
    return true;
  }
}

/** Lets a value of the program into the evaluator. */
export function admit(path: Path, value: unknown, hint: unknown): Value {
  const { job } = path;
  if (typeof value === "string") job.words.add(value);
  if (typeof value !== "function" && (typeof value !== "object" || value === null)) return value;
  if (job.hints.has(value)) return value;
  if (isOpaque(value as object)) {
    const late = new Late(job.nextId++, job.names.reference(value, hint), Type.OBJECT);
    late.opaque = value as object;
    return late;
  }
  job.stalest = -1;
  job.hints.set(value, typeof hint === "number" ? "item" : hint);
  return value;
}

/** The variables that the path's frames hold, in registers or in temporaries. */
function findExitArgs(path: Path): Node[] {
  let isLasting = true;
  const seen = new Set<Value>();
  const variables: Node[] = [];
  const pending: (readonly Value[])[] = [];
  for (let frame: Frame | undefined = path.frame(false); frame; frame = frame.activation.caller)
    pending.push(frame.values);
  for (let values; (values = pending.pop());) {
    path.job.budget.steps += 1 + (values.length >> 3);
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value instanceof Late) {
        if (!value.opaque && seen.size < seen.add(value).size) variables.push(value.node);
      } else if (value instanceof Temporary && seen.size < seen.add(value).size) {
        const { real, values: parts, isSealed } = path.contentsOf(value);
        // The path can still take variables out of this one, without an operation.
        if (real && isSealed) isLasting = false;
        pending.push(real ? [real] : parts);
      }
    }
  }
  path.job.size += variables.length >> 3;
  // With the oldest first, the tapes of neighbouring exits begin alike.
  if (path.job.ledger) variables.sort((first, second) => indexOf(first) - indexOf(second));
  if (isLasting) path.exitArgs = variables;
  return variables;
}

/** An exit that starts with the path's instruction, or else goes on after it with a given result. */
export function exitFrom(path: Path, isWaiting: boolean, assumption?: Assumption): Exit {
  const frame = path.frame(isWaiting);
  if (path.job.mode === "sample") return { frame, heap: undefined, args: NO_VALUES };
  return { frame, heap: path.heap, args: path.exitArgs ?? findExitArgs(path), assumption };
}

/** Ends the path: the original takes over, starting with the path's instruction. */
export function exitHere(path: Path, assumption?: Assumption): void {
  path.exitArgs = undefined;
  path.job.size++;
  path.block.end = { kind: "exit", exit: exitFrom(path, false, assumption) };
}

/** The same, for want of room, and so on a path that examples may well take. */
export function giveUp(path: Path, reason: string): void {
  remark(path, "call", "the rest", reason, undefined, true);
  exitHere(path);
}

/** For an operation that is sure to throw. If that is caught, the example that it is of takes an exit. */
export function noteThrow(path: Path): void {
  if (path.job.mode === "sample" && path.isCaught)
    path.job.lessons.experience.exampleExits.set(
      path.place,
      "an example exits here, as its error is caught",
    );
}

/** An assumption about the path's instruction, in the place where the path has come to it. */
export const assumptionAt = (path: Path, kind: Assumption["kind"]): Assumption => ({
  position: [path.samples[0] ?? path.instruction, path.pc],
  kind,
});

export const doubt = (path: Path): void =>
  path.job.lessons.experience.doubt(assumptionAt(path, "value").position);

export const isDoubted = (path: Path): boolean =>
  path.job.lessons.experience.isDoubted(...assumptionAt(path, "value").position);

type Extras = Pick<Operation, "procedure" | "fills"> & { readonly neverThrows?: boolean };

export function emit(
  path: Path,
  code: Node,
  impact: Impact,
  types: number = Type.ANY,
  hint: unknown = "value",
  { procedure, fills, neverThrows }: Extras = {},
): Late {
  const late = path.late(hint, types);
  path.exitArgs = undefined;
  const rescue =
    impact >= Impact.LOCAL && !neverThrows && path.isCaught ? exitFrom(path, true) : undefined;
  const { place } = path;
  const result = late.node;
  path.block.steps.push({
    kind: "operation",
    result,
    code,
    impact,
    place,
    procedure,
    fills,
    rescue,
  });
  path.exitArgs = undefined;
  path.written++;
  path.block.operations += path.share;
  if (!path.samples.length) path.job.unsampled++;
  path.job.size++;
  if (impact === Impact.EFFECT) path.forgetChecks();
  return late;
}

/** Records what a late value was computed from. */
export function derived(path: Path, late: Late, ...from: Value[]): Late {
  late.cause = { reason: "", place: path.place, from };
  return late;
}

/** Ends the path's block with a late test. The path itself goes on where the test fails. */
export function forkOn(path: Path, test: Late): Path {
  const [yes, no] = [new Block(), new Block()];
  path.block.end = { kind: "branch", test: test.node, yes, no, place: path.place };
  path.job.size++;
  path.written++;
  path.weight /= 2;
  const taken = path.fork(yes);
  path.block = no;
  taken.narrow(test, Type.TRUTHY);
  path.narrow(test, Type.FALSY);
  return taken;
}

/** Goes on only where the test holds. Elsewhere the original does the path's instruction. */
export function exitUnless(path: Path, test: Late): void {
  const { weight } = path;
  const { block, facts } = forkOn(path, test);
  exitHere(path, assumptionAt(path, "value"));
  Object.assign(path, { block, facts, weight, exitArgs: undefined });
}

/** Tells `explain`. What goes on inside a hosted built-in is no news to the user, unless it is a loop. */
export function remark(
  path: Path,
  kind: Note["kind"],
  name: string,
  reason: string,
  about?: Late,
  isLoss = false,
): void {
  if (path.job.mode !== "compile" || !name) return;
  if (path.activation.routine.isHosted && kind === "value") return;
  const { place, share } = path;
  (path.block.remarks ??= []).push({
    kind,
    name,
    place,
    reason,
    about: about?.node,
    share,
    isLoss,
  });
}
