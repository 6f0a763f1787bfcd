/**
 * Async calls, with every tick of the original kept.
 *
 * One that is awaited at once is unfolded: its own `await`s become its caller's, and the promise of
 * its result is made when it ends. Any other is a call of an async variant.
 */
import { node } from "../../tree/nodes.ts";
import { liveDuring } from "../lower/liveness.ts";
import { call, callGlobal, Impact } from "../residual/code.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isEarlyObject, Late, Temporary, type Value } from "../state/values.ts";
import { lift } from "./allocate.ts";
import { lookUp } from "./early-data.ts";
import { emit } from "./emit.ts";
import { settle } from "./rebuilders.ts";
import { relyOnLookUp } from "./reliance.ts";
import { Throw } from "./requests.ts";
import { ABSENT, findInTemporaries } from "./temporaries.ts";

export function isAwaitedAtOnce({
  activation: { routine },
  pc,
  instruction: { to },
}: Path): boolean {
  const { op, operands } = routine.instructions[pc + 1]!;
  return op === "await" && operands[0] === to && !liveDuring(routine, pc + 1).includes(to);
}

/** Whether awaiting it takes one tick, runs no code, and gives the value itself. */
function isPlain(path: Path, value: Value): boolean {
  if (path.is(value, Type.PRIMITIVE)) return true;
  if (path.job.mode === "sample" && isEarlyObject(value)) return !("then" in value);
  if (!(value instanceof Temporary)) return false;
  const [own, prototype = null] = findInTemporaries(path, value, "then");
  const { descriptor, isFixed } = lookUp(prototype, "then");
  if (own !== ABSENT || descriptor) return false;
  if (isFixed) relyOnLookUp(path, prototype, "then");
  return isFixed || path.job.mode === "sample";
}

/** What stands for the promise of an async call that has ended so. */
export function promiseOf(path: Path, outcome: Value, hasThrown: boolean): Value {
  // A sample needs no order of ticks, so it runs each async call to its end.
  if (path.job.mode === "sample")
    return path.create("promise", Promise.prototype, [outcome], undefined, hasThrown);
  if (hasThrown)
    return emit(path, callGlobal("Promise.reject", lift(path, outcome)), Impact.READ, Type.RECORD);
  if (isPlain(path, outcome)) return outcome;
  const code = call(path.job.names.reference(settle, "settle"), [lift(path, outcome)]);
  const promise = emit(path, code, Impact.EFFECT, Type.RECORD, "promise", { neverThrows: true });
  promise.settlesTo = path.resolve(outcome);
  return promise;
}

export function suspend(path: Path, value: Value): Value {
  const { mode } = path.job;
  if (value instanceof Temporary && value.kind === "promise") {
    const outcome = path.resolve(path.contentsOf(value).values[0]);
    return value.detail ? new Throw(outcome) : suspend(path, outcome);
  }
  const isKnown = isPlain(path, value);
  if (isKnown && mode === "sample") return value;
  const word = path.procedure.kind === "learned" ? "yield" : "await";
  const awaited = lift(path, isKnown ? undefined : value);
  const late = emit(path, node("suspend", word, [awaited]), Impact.EFFECT);
  const likely = value instanceof Late && value.settlesTo;
  if (likely instanceof Late) late.shape = likely.shape;
  return isKnown ? value : late;
}
