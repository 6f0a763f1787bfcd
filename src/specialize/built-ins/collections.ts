/** Rules for maps and sets. A temporary one has early keys, and any values. */
import { guessEntry } from "../evaluate/guesses.ts";
import { emitCall } from "../evaluate/late-calls.ts";
import { relyOnDifference } from "../evaluate/reliance.ts";
import { Call, DECLINED, Split } from "../evaluate/requests.ts";
import { hasRoom, hiddenValue, isVirtual, setHidden } from "../evaluate/temporaries.ts";
import * as hosted from "../hosted/library.ts";
import { Impact } from "../residual/code.ts";
import { EVERYTHING } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isEarly, isEarlyObject, Late, Temporary, type Value } from "../state/values.ts";
import { query, type Rule } from "./rule.ts";
import { hasBrand } from "./standard.ts";

type Family = typeof Map | typeof Set;

const kindOf = (family: unknown): "map" | "set" => (family === Set ? "set" : "map");

export const create =
  (family: Family | typeof WeakMap): Rule =>
  (path, { callee, args: [items], newTarget }) => {
    if (newTarget !== callee || items instanceof Late) return DECLINED;
    if (items === undefined || items === null)
      return path.create(kindOf(family), family.prototype, []);
    if (family === WeakMap) return DECLINED;
    return new Call(family === Map ? hosted.createMap : hosted.createSet, undefined, [items]);
  };

/** Its keys may be temporaries too, so its `values` hold each key and then its value. */
function onWeak(path: Path, map: Temporary, method: string, key: Value, value: Value): Value {
  const { values } = path.contentsOf(map);
  const keys = values.filter((_, at) => at % 2 === 0).map((one) => path.resolve(one));
  path.job.budget.steps += keys.length >> 2;
  // A key that has become late may be any object but a virtual one.
  const isKnown =
    isVirtual(path, key) || (isEarlyObject(key) && !keys.some((one) => one instanceof Late));
  if (!isKnown || method === "delete" || !hasRoom(values.length + 2, [value])) return DECLINED;
  relyOnDifference(path, key, keys);
  const index = keys.indexOf(key);
  if (method === "has") return index >= 0;
  if (method === "get") return path.resolve(values[2 * index + 1]);
  path.change(map, index < 0 ? [...values, key, value] : values.with(2 * index + 1, value));
  return map;
}

function onTemporary(
  path: Path,
  collection: Temporary,
  method: string,
  args: readonly Value[],
): Value {
  const { keys, values } = path.contentsOf(collection);
  const [given, value] = args;
  if (method === "size") return keys.length;
  if (collection.prototype === WeakMap.prototype)
    return onWeak(path, collection, method, given, value);
  if (given instanceof Late && given.choices) return new Split(given);
  if (!isEarly(given)) return DECLINED;
  const key = given === 0 ? 0 : given;
  relyOnDifference(path, key, keys);
  const index = keys.findIndex((other) => Object.is(other, key));
  path.job.budget.steps += keys.length >> 4;
  if (method === "has") return index >= 0;
  if (method === "get") return path.resolve(values[index]);
  if (method === "delete") {
    // An iterator's position counts the entries before it.
    if (collection.dependents) return DECLINED;
    if (index >= 0) path.change(collection, values.toSpliced(index, 1), keys.toSpliced(index, 1));
    return index >= 0;
  }
  const stored = method === "set" ? value : undefined;
  if (index >= 0) path.change(collection, values.with(index, stored));
  else if (hasRoom(keys.length + 1, [stored]))
    path.change(collection, [...values, stored], [...keys, key]);
  else return DECLINED;
  return collection;
}

export function isWeakMap(value: object): boolean {
  try {
    return !WeakMap.prototype.has.call(value, {});
  } catch {
    return false;
  }
}

/** Only code that has the key can see its entry, so the key holds that until it is allocated. */
function byTemporary(path: Path, map: object, method: string, key: Temporary, value: Value): Value {
  if (method === "has") return path.contentsOf(key).keys.includes(map);
  if (method === "get") return hiddenValue(path, key, map);
  return method === "set" ? (setHidden(path, key, map, value), map) : DECLINED;
}

/** For `get`, `has`, `size`, `set`, `add` and `delete`. */
export const access =
  (family: Family | typeof WeakMap | typeof WeakSet): Rule =>
  (path, call) => {
    const { callee, receiver, args } = call;
    const method = (callee as () => void).name.replace("get ", "");
    if (receiver instanceof Temporary && receiver.prototype === family.prototype)
      return isVirtual(path, receiver, "map", "set")
        ? onTemporary(path, receiver, method, args)
        : DECLINED;
    if (!isEarlyObject(receiver)) return DECLINED;
    if (family === WeakMap && isVirtual(path, args[0], "object") && isWeakMap(receiver))
      return byTemporary(path, receiver, method, args[0], args[1]);
    if (!/^(get|has|size)$/.test(method)) return DECLINED;
    const known = args.every(isEarly) ? query(path, call, receiver, EVERYTHING) : DECLINED;
    if (known !== DECLINED || method !== "get") return known;
    return guessEntry(path, emitCall(path, call, Impact.LOCAL), (limit) =>
      family === Map &&
      hasBrand(receiver, Map, "size") &&
      Reflect.get(Map.prototype, "size", receiver) < limit
        ? Array.from(Map.prototype.values.call(receiver))
        : [],
    );
  };

export const forEach =
  (family: Family): Rule =>
  (path, { receiver, args }) => {
    const isFit =
      (isVirtual(path, receiver, kindOf(family)) && receiver.prototype === family.prototype) ||
      (isEarlyObject(receiver) && hasBrand(receiver, family, "size"));
    return isFit && path.is(args[0], Type.FUNCTION)
      ? new Call(hosted.forEachEntry, receiver, [family.prototype.entries, args[0], args[1]])
      : DECLINED;
  };
