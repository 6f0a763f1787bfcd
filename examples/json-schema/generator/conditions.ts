/** Staged questions about a value. */
import { $, bracket, hoist, lift, type Code } from "staged-js";
import type { TypeName } from "../schema/schema.ts";
import { isEqual, isObject, isPrimitive, type JsonObject } from "../support/json.ts";

/** Up to this many values, a row of comparisons is faster than a `Set`. */
const FEW_VALUES = 12;

export const any = (tests: readonly Code<boolean>[]): Code<boolean> =>
  tests.length ? tests.reduce((left, right) => bracket($(left) || $(right))) : bracket(false);

export const hasType: Record<TypeName, (data: Code) => Code<boolean>> = {
  null: (data) => bracket($(data) === null),
  boolean: (data) => bracket(typeof $(data) === "boolean"),
  integer: (data) => bracket(Number.isInteger($(data))),
  number: (data) => bracket(Number.isFinite($(data))),
  string: (data) => bracket(typeof $(data) === "string"),
  array: (data) => bracket(Array.isArray($(data))),
  object: (data) => bracket(isObject($(data))),
};

const equals = (data: Code, value: unknown): Code<boolean> =>
  isPrimitive(value)
    ? bracket($(data) === value)
    : bracket(isEqual($(hoist(lift(value))), $(data)));

export function isOneOf(data: Code, values: readonly unknown[]): Code<boolean> {
  if (values.length <= FEW_VALUES) return any(values.map((value) => equals(data, value)));
  const primitives = new Set(values.filter(isPrimitive));
  const others = values.filter((value) => !isPrimitive(value));
  return any([bracket(primitives.has($(data))), ...others.map((value) => equals(data, value))]);
}

/** Every object inherits `constructor`, `toString` and a few more. Only those need the slow test. */
export const propertyOf = (object: Code<JsonObject>, name: string): Code =>
  name in Object.prototype
    ? bracket(Object.hasOwn($(object), name) ? $(object)[name] : undefined)
    : bracket($(object)[name]);
