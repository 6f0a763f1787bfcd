/** Finds out what a call comes to: a value, another call, a routine to unfold, or a call that stays. */
import { flagsOf, FunctionFlag } from "../../tree/nodes.ts";
import { applyBuiltIn } from "../built-ins/apply.ts";
import { isStandard } from "../built-ins/standard.ts";
import { builtInOf } from "../built-ins/table.ts";
import { boundPartOf, fixedPropertyOf, propertyOf, variableOf } from "../link/probes.ts";
import {
  NO_REGISTER,
  Obstacle,
  type Definition,
  type Pause,
  type Routine,
} from "../lower/instructions.ts";
import { closureRoutineOf, routineOf, type Variation } from "../lower/routine.ts";
import { mentionsMark } from "../source/ask.ts";
import { boundPartsOf, cellsOf, markOf, type Mark } from "../source/marks.ts";
import { STAGE } from "../stages.ts";
import type { Path } from "../state/path.ts";
import { metAt } from "../state/samples.ts";
import { isEarly, isEarlyObject, Late, Shape, Temporary, type Value } from "../state/values.ts";
import { admit, noteThrow, remark } from "./emit.ts";
import { meet, offerChoices } from "./guesses.ts";
import { callAcrossLanes, varies } from "./lanes.ts";
import { emitCall } from "./late-calls.ts";
import { dependsOnMode, mayKnow, rely, relyOnMark } from "./reliance.ts";
import { Call, DECLINED, Request, Split } from "./requests.ts";
import { demandEarly, makeLate } from "./stages.ts";
import { isList } from "./temporaries.ts";

export class Unfolding extends Request {
  readonly routine: Routine;
  readonly cells: readonly Value[];
  readonly call: Call;
  readonly home: Value;
  /** If a generator goes on: where it has paused. */
  continuation: Temporary | undefined;

  constructor(routine: Routine, cells: readonly Value[], call: Call, home?: Value) {
    super();
    this.routine = routine;
    this.cells = cells;
    this.call = call;
    this.home = home;
  }

  /** What tells this callee from others, in the examples' samples. */
  get identity(): unknown {
    if (this.continuation) return this.continuation.detail;
    return this.call.callee instanceof Temporary ? this.routine : this.call.callee;
  }
}

export function keepCall(path: Path, call: Call, reason: string): Late {
  const { op, detail } = path.instruction;
  const { callee, newTarget } = call;
  const name = (op === "call" || op === "new" ? (detail as string) : "") || "a function";
  remark(path, "call", name, reason, undefined, callee instanceof Temporary || !!markOf(callee));
  const result = emitCall(path, call);
  const prototype =
    isEarlyObject(newTarget) && Object.getOwnPropertyDescriptor(newTarget, "prototype")?.value;
  if (isEarlyObject(prototype) && isEarly(admit(path, prototype, "prototype")))
    result.shape = new Shape(prototype);
  return result;
}

/** `isMade` says that the callee is a closure that the code has made. */
export function routineFor(
  { unit, at }: Pick<Definition, "unit" | "at">,
  variation: Variation,
  isMade: boolean,
): Routine | Obstacle {
  const flags = at.kind === "class" ? 0 : flagsOf(at);
  const isCallable = variation.isNew
    ? !(flags & (FunctionFlag.ARROW | FunctionFlag.ASYNC | FunctionFlag.GENERATOR)) &&
      !unit.methods.has(at)
    : at.kind !== "class";
  if (!isCallable) return new Obstacle("calling it so is an error");
  return isMade ? closureRoutineOf({ unit, at }, variation) : routineOf(unit, at, variation);
}

const variationOf = ({ job }: Path, { newTarget }: Call): Variation => ({
  isNew: newTarget !== undefined,
  isObserved: Boolean(job.switches.isObserved),
});

/** The routine of a marked function, and what that uses of its surroundings. */
export function lowerMarked(callee: object, mark: Mark, variation: Variation) {
  const routine = routineFor({ unit: mark.unit, at: mark.definition }, variation, false);
  if (routine instanceof Obstacle) return routine;
  const cells = cellsOf(callee, mark, routine.free);
  const home: object | undefined =
    mark.definition.kind === "class" ? (callee as () => void).prototype : mark.home;
  return cells && (routine.inputs.home === NO_REGISTER || home)
    ? { routine, cells, home }
    : new Obstacle("its mark does not reach all that it uses");
}

function toUnfolding(
  path: Path,
  routine: Routine,
  cells: readonly Value[],
  call: Call,
  home?: Value,
): Value {
  return path.job.ledger && routine.isSloppy && dependsOnMode(path, routine, call.receiver)
    ? keepCall(path, call, "a bundler may make it strict")
    : new Unfolding(routine, cells, call, home);
}

function resolveTemporary(path: Path, callee: Temporary, call: Call): Value {
  const values = path.contentsOf(callee).values.map((value) => path.resolve(value));
  if (callee.kind === "bound" && call.newTarget === undefined)
    return new Call(values[0], values[1], [...values.slice(2), ...call.args]);
  if (callee.kind === "continuation") {
    const { routine } = callee.detail as Pause;
    return Object.assign(new Unfolding(routine, [], call), { continuation: callee });
  }
  if (callee.kind !== "closure") return emitCall(path, call);
  const routine = routineFor(callee.detail as Definition, variationOf(path, call), true);
  return routine instanceof Obstacle
    ? keepCall(path, call, routine.reason)
    : toUnfolding(path, routine, values, call);
}

function resolveUnmarked(path: Path, callee: object, call: Call): Value {
  const bound = call.newTarget === undefined ? boundPartsOf(callee) : undefined;
  if (bound?.every((part) => mayKnow(path, part))) {
    for (const key of ["length", ...bound.keys()] as const)
      rely(path, boundPartOf, callee, key, bound[key]);
    const parts = bound.map((part) => admit(path, part, "bound"));
    return new Call(parts[0], parts[1], [...parts.slice(2), ...call.args]);
  }
  const stage = Object.getOwnPropertyDescriptor(callee, STAGE)?.value;
  if (stage && call.newTarget === undefined) {
    rely(path, propertyOf, callee, STAGE, stage);
    return (stage === "late" ? makeLate : demandEarly)(path, call.args[0]);
  }
  if (isStandard(callee)) return emitCall(path, call);
  const reason = mentionsMark(callee)
    ? "it is not marked, or another tool, such as one for coverage, has put code before its mark"
    : "it is not marked";
  return keepCall(path, call, reason);
}

function resolveEarly(path: Path, callee: object, call: Call): Value {
  const builtIn = builtInOf(callee);
  const mark = isStandard(callee) ? undefined : markOf(callee);
  const apply = (one: Call): Value => applyBuiltIn(path, builtIn!, one, mark !== undefined);
  // A temporary array holds a value that varies as it would any other.
  const isOpaque = path.lanes.length < 2 || (builtIn?.changes && isList(call.receiver));
  const known = !builtIn ? DECLINED : isOpaque ? apply(call) : callAcrossLanes(path, call, apply);
  if (known !== DECLINED) return known;
  if (!mark) return resolveUnmarked(path, callee, call);
  const lowered = lowerMarked(callee, mark, variationOf(path, call));
  if (lowered instanceof Obstacle) return keepCall(path, call, lowered.reason);
  if (!relyOnMark(path, callee))
    return keepCall(path, call, "its mark cannot be read without the specializer");
  const { routine, cells, home } = lowered;
  if (routine.inputs.home !== NO_REGISTER && mark.home)
    rely(path, variableOf, callee, "super", home);
  else if (routine.inputs.home !== NO_REGISTER)
    rely(path, fixedPropertyOf, callee, "prototype", home);
  return toUnfolding(path, routine, cells, call, admit(path, home, "home"));
}

export const isUnmarked = (callee: unknown): boolean =>
  typeof callee === "function" && !isStandard(callee) && !markOf(callee);

const isWorthGuarding = (callee: unknown): boolean =>
  Boolean(markOf(callee) || boundPartsOf(callee) || builtInOf(callee)?.isWorthGuarding);

/** How often an instruction's call is seen to be handed on, as by `f.call`. `f.call.call…` has no end. */
export const MAX_HANDOVERS = 8;

/** The key in `Sample.met`. `handovers` says how often the call has been handed on. */
export const calleeAt = (pc: number, handovers: number): number =>
  pc * MAX_HANDOVERS + Math.min(handovers, MAX_HANDOVERS - 1);

export function resolveCall(path: Path, call: Call, handovers: number): Value {
  const { callee } = call;
  if (varies(callee)) return new Split(callee);
  const at = calleeAt(path.pc, handovers);
  if (path.job.mode === "sample" && path.instruction.operands[0]! >= 0) meet(path, at, callee);
  if (callee instanceof Temporary) return resolveTemporary(path, callee, call);
  if (typeof callee === "function") return resolveEarly(path, callee, call);
  if (!(callee instanceof Late)) return (noteThrow(path), emitCall(path, call));
  if (!callee.choices?.areAll) offerChoices(path, callee, metAt(path.samples, at));
  const isWorthIt = callee.choices?.areAll || callee.choices?.values.some(isWorthGuarding);
  return isWorthIt ? new Split(callee) : emitCall(path, call);
}
