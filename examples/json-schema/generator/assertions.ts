/** The keywords that have no subschema. */
import { $, bracket, type Code, type Statements } from "staged-js";
import { isMultiple, isMultipleOfUnits, toDecimal } from "../support/decimal.ts";
import { countCodePoints, hasDuplicates, type JsonObject } from "../support/json.ts";
import { isOneOf, propertyOf } from "./conditions.ts";
import { atProperty, expect, failIf, type Cursor, type Rules } from "./cursor.ts";

export const valueAssertions: Rules<unknown> = {
  const: ({ value }, at) => expect(at, isOneOf(at.data, [value])),
  enum: (values, at) => expect(at, isOneOf(at.data, values)),
};

/** The highest power of ten that a double holds exactly. */
const MAX_PLACES = 22;

function isMultipleOf(data: Code<number>, divisor: number): Code<boolean> {
  const [digits, exponent] = toDecimal(divisor);
  const places = Math.max(-exponent, 0);
  const units = places ? Number(digits) : divisor;
  const scale = Number(`1e${places}`);
  return places <= MAX_PLACES && Number.isSafeInteger(units)
    ? bracket(isMultipleOfUnits($(data), units, scale))
    : bracket(isMultiple($(data), divisor));
}

export const numberAssertions: Rules<number> = {
  minimum: (limit, at) => expect(at, bracket($(at.data) >= limit)),
  maximum: (limit, at) => expect(at, bracket($(at.data) <= limit)),
  exclusiveMinimum: (limit, at) => expect(at, bracket($(at.data) > limit)),
  exclusiveMaximum: (limit, at) => expect(at, bracket($(at.data) < limit)),
  multipleOf: (divisor, at) => expect(at, isMultipleOf(at.data, divisor)),
};

/** A code point is one or two code units, so `length` nearly always settles it without counting. */
export const stringAssertions: Rules<string> = {
  minLength(limit, at) {
    const enough = 2 * limit - 1;
    return failIf(at, bracket($(at.data).length < enough && countCodePoints($(at.data)) < limit));
  },
  maxLength: (limit, at) =>
    failIf(at, bracket($(at.data).length > limit && countCodePoints($(at.data)) > limit)),
  pattern: (pattern, at) => expect(at, bracket(pattern.test($(at.data)))),
};

export const arrayAssertions: Rules<unknown[]> = {
  minItems: (limit, at) => (limit ? failIf(at, bracket($(at.data).length < limit)) : []),
  maxItems: (limit, at) => failIf(at, bracket($(at.data).length > limit)),
  uniqueItems: (isUnique, at) => (isUnique ? failIf(at, bracket(hasDuplicates($(at.data)))) : []),
};

export const requireAll = (names: readonly string[], at: Cursor<JsonObject>): Statements =>
  names.map((name) => {
    const value = propertyOf(at.data, name);
    return failIf(atProperty(at, name, value), bracket($(value) === undefined));
  });

export const objectAssertions: Rules<JsonObject> = {
  required: requireAll,
  minProperties: (limit, at) => failIf(at, bracket(Object.keys($(at.data)).length < limit)),
  maxProperties: (limit, at) => failIf(at, bracket(Object.keys($(at.data)).length > limit)),
};
