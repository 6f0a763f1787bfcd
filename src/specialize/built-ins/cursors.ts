/** Short cuts through `hosted/protocols.ts` for a known array. They only make specializing faster. */
import { getProperty, hasProperty } from "../evaluate/properties.ts";
import { applyBinary } from "../evaluate/operators.ts";
import { DECLINED } from "../evaluate/requests.ts";
import { isList, ownValue, setOwn } from "../evaluate/temporaries.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { Temporary, type Value } from "../state/values.ts";
import { isWritten } from "../evaluate/early-data.ts";
import type { Rule } from "./rule.ts";

const fieldOf = (path: Path, cursor: Value, name: string): Value =>
  cursor instanceof Temporary ? ownValue(path, cursor, name) : undefined;

/** Whether its length can be read with no effect, and is a proper one. */
const isKnownList = (path: Path, value: Value): boolean =>
  isList(value) || (Array.isArray(value) && !isWritten(path, value, "length"));

export const lengthOf: Rule = (path, { args: [items] }) =>
  isKnownList(path, items) ? getProperty(path, items, "length") : DECLINED;

export const advance: Rule = (path, { args: [cursor] }) => {
  const [array, index] = [fieldOf(path, cursor, "array"), fieldOf(path, cursor, "index")];
  return isKnownList(path, array) && typeof index === "number"
    ? applyBinary(path, "<", index, getProperty(path, array, "length"))
    : DECLINED;
};

export const current: Rule = (path, { args: [cursor] }) => {
  const [array, index] = [fieldOf(path, cursor, "array"), fieldOf(path, cursor, "index")];
  // A check on an early array could do the instruction again, and so count twice.
  if (!isList(array) || typeof index !== "number") return DECLINED;
  setOwn(path, cursor as Temporary, "index", index + 1);
  return getProperty(path, array, index);
};

export const isStillThere: Rule = (path, { args: [cursor, object, key] }) =>
  isList(fieldOf(path, cursor, "array")) && path.is(object, Type.OBJECT)
    ? hasProperty(path, key, object)
    : DECLINED;
