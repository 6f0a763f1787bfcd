/**
 * Rules for what copies all of an early object: spread, `Object.values` and `Object.entries`.
 *
 * A guard on each key and on whether it is enumerable would be far slower than the engine's own copy.
 * So the engine makes that, and the guard compares it with the copy that was expected.
 */
import type { Node } from "../../tree/nodes.ts";
import { isWritten } from "../evaluate/early-data.ts";
import { admit, codeOfEarly } from "../evaluate/emit.ts";
import { expect, failsTest } from "../evaluate/guards.ts";
import { codeOfCall } from "../evaluate/late-calls.ts";
import { mayKnow } from "../evaluate/reliance.ts";
import { Call, DECLINED } from "../evaluate/requests.ts";
import { createArray, createObject, MAX_FIELDS } from "../evaluate/temporaries.ts";
import * as hosted from "../hosted/library.ts";
import { areSameEntries, areSameValues, isSameCopy, type Entry } from "../residual/comparisons.ts";
import { EVERYTHING, KEYS } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { ownData } from "../state/recipes.ts";
import { isEarlyObject, Temporary, type Value } from "../state/values.ts";
import type { Rule } from "./rule.ts";

/** Has the code expect the object's entries of the call, if they are plain data that it does not write. */
function expectEntries(
  path: Path,
  call: Call,
  isSame: (actual: never, expected: Entry[]) => boolean,
) {
  const object = call.args[0] as object;
  if (Object.hasOwn(object, MAX_FIELDS) || isWritten(path, object, KEYS)) return undefined;
  const keys = Object.keys(object);
  path.job.budget.steps += keys.length;
  const isPlain = (key: string): boolean =>
    "value" in Object.getOwnPropertyDescriptor(object, key)! && !isWritten(path, object, key);
  if (
    keys.length > MAX_FIELDS ||
    !keys.every(isPlain) ||
    Object.getOwnPropertySymbols(object).length
  )
    return undefined;
  const entries = ownData(Object.entries(object).map(ownData));
  if (!entries.flat().every((part) => mayKnow(path, part))) return undefined;
  const { lessons } = path.job;
  for (const key of [KEYS, ...keys]) lessons.noteGuard(lessons.datumOf(object, key));
  const fails = (actual: Node): Node => failsTest(path, isSame, actual, codeOfEarly(path, entries));
  expect(path, lessons.datumOf(object, EVERYTHING), () => codeOfCall(path, call), fails);
  return entries.map(([key, value]): Entry => [key, admit(path, value, key)]);
}

/** What has these can be read key by key at little cost. */
const hasKnownKeys = (value: Value): boolean =>
  value instanceof Temporary || (isEarlyObject(value) && Object.isSealed(value));

export const snapshot: Rule = (path, call) => {
  const [source] = call.args;
  const entries = isEarlyObject(source) && expectEntries(path, call, isSameCopy);
  return entries
    ? createObject(
        path,
        entries.map(([key]) => key),
        entries.map(([, value]) => value),
      )
    : DECLINED;
};

export const listing: Rule = (path, call) => {
  const isOfValues = call.callee === Object.values;
  const [source] = call.args;
  if (hasKnownKeys(source))
    return new Call(isOfValues ? hosted.values : hosted.entries, undefined, [source]);
  const entries =
    isEarlyObject(source) && expectEntries(path, call, isOfValues ? areSameValues : areSameEntries);
  return entries
    ? createArray(
        path,
        entries.map((entry) => (isOfValues ? entry[1] : createArray(path, entry))),
      )
    : DECLINED;
};
