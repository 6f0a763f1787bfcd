/** A generator as a temporary: it holds a `Machine`, which holds the live registers of its last pause. */
import { toGenerator } from "../exits/generators.ts";
import type { Pause } from "../lower/instructions.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isEarlyObject, Temporary, type Value } from "../state/values.ts";
import { fieldsOf } from "./fields.ts";
import { emitCall } from "./late-calls.ts";
import { Impact } from "../residual/code.ts";
import { Call } from "./requests.ts";
import { createArray, createObject } from "./temporaries.ts";

/** Gives what the call gives by pausing at the path's instruction. */
export function pause(path: Path, value: Value): Value {
  const point = path.instruction.detail as Pause;
  const { values } = path.frame(true);
  const rest = path.create("continuation", Function.prototype, values, undefined, point);
  rest.origin = path.weight < 1 ? { ...path.activation, isPastLateTest: true } : path.activation;
  path.job.hasPaused = true;
  if (!point.isFirst) return createArray(path, [value, rest]);
  const machine = createObject(path, ["rest"], [rest]);
  return isEarlyObject(value)
    ? path.create("generator", value, [machine])
    : emitCall(path, new Call(toGenerator, undefined, [value, machine]), Impact.PURE, Type.RECORD);
}

/** Those that the path can still call. Paths on which they differ must not merge. */
export function continuationsOf(path: Path): Temporary[] {
  const values = path.job.hasPaused ? fieldsOf(path).map(({ value }) => path.resolve(value)) : [];
  return values.filter(
    (value) => value instanceof Temporary && value.kind === "continuation",
  ) as Temporary[];
}
