/** Rules for maps and sets. A temporary one has early keys, and any values. */
import { emitCall } from "../evaluate/late-calls.ts";
import { sampleLookUp } from "../evaluate/properties.ts";
import { Call, DECLINED, Split } from "../evaluate/requests.ts";
import { hasRoom } from "../evaluate/temporaries.ts";
import * as hosted from "../hosted/library.ts";
import { Impact } from "../residual/code.ts";
import { EVERYTHING } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isEarly, isEarlyObject, Late, Temporary, type Value } from "../state/values.ts";
import { isVirtual, query, type Rule } from "./rule.ts";
import { hasBrand } from "./standard.ts";

type Family = typeof Map | typeof Set;

const kindOf = (family: Family): "map" | "set" => (family === Map ? "map" : "set");

export const create =
  (family: Family): Rule =>
  (path, { callee, args: [items], newTarget }) => {
    if (newTarget !== callee || items instanceof Late) return DECLINED;
    if (items === undefined || items === null)
      return path.create(kindOf(family), family.prototype, []);
    return new Call(family === Map ? hosted.createMap : hosted.createSet, undefined, [items]);
  };

function onTemporary(
  path: Path,
  collection: Temporary,
  method: string,
  args: readonly Value[],
): Value {
  const { keys, values } = path.contentsOf(collection);
  const [given, value] = args;
  if (method === "size") return keys.length;
  if (given instanceof Late && given.choices) return new Split(given);
  if (!isEarly(given)) return DECLINED;
  const key = given === 0 ? 0 : given;
  const index = keys.findIndex((other) => Object.is(other, key));
  path.job.budget.steps += keys.length >> 4;
  if (method === "has") return index >= 0;
  if (method === "get") return path.resolve(values[index]);
  if (method === "delete") {
    // An iterator's position counts the entries before it.
    if (collection.iterators) return DECLINED;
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
    if (!isEarlyObject(receiver) || !/^(get|has|size)$/.test(method)) return DECLINED;
    const known = args.every(isEarly) ? query(path, call, receiver, EVERYTHING) : DECLINED;
    if (known !== DECLINED) return path.job.mode === "sample" ? sampleLookUp(path, known) : known;
    return method === "get" ? sampleLookUp(path, emitCall(path, call, Impact.LOCAL)) : DECLINED;
  };

export const forEach =
  (family: Family): Rule =>
  (path, { receiver, args }) => {
    const isFit =
      isVirtual(path, receiver, kindOf(family)) ||
      (isEarlyObject(receiver) && hasBrand(receiver, family, "size"));
    return isFit && path.is(args[0], Type.FUNCTION)
      ? new Call(hosted.forEachEntry, receiver, [family.prototype.entries, args[0], args[1]])
      : DECLINED;
  };
