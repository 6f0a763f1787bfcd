/**
 * Runs all the examples at once, since most of the work is on early data and so the same for each.
 *
 * A value that differs between them is a `Late` with `lanes`: its value in each example. An operation
 * on it is done once for each lane. Where examples part ways, so does the path, and for good.
 */
import { Block } from "../residual/form.ts";
import type { Path } from "../state/path.ts";
import { typeOfEarly } from "../state/types.ts";
import { isEarly, Late, NO_VALUES, Temporary, type Value } from "../state/values.ts";
import { Call, DECLINED, Request, Split } from "./requests.ts";
import { createArray } from "./temporaries.ts";

export const varies = (value: Value): value is Late =>
  value instanceof Late && value.lanes !== undefined;

/** One value for those of the path's lanes, which are given in their order. */
export function combine(path: Path, values: readonly Value[]): Value {
  if (values.every((value) => Object.is(value, values[0]))) return values[0];
  if (!values.every((value) => isEarly(value) && !(value instanceof Request))) return DECLINED;
  const late = path.late(
    "",
    values.reduce((all: number, one) => all | typeOfEarly(one), 0),
  );
  const lanes: Value[] = (late.lanes = []);
  path.lanes.forEach((lane, at) => (lanes[lane] = values[at]));
  // So it is split wherever a late value with choices would be.
  late.choices = { values: NO_VALUES, areAll: true };
  return late;
}

function combineLists(path: Path, lists: readonly (readonly Value[])[]): Value[] | undefined {
  if (lists.some(({ length }) => length !== lists[0]!.length)) return undefined;
  const combined = lists[0]!.map((_, at) =>
    combine(
      path,
      lists.map((list) => list[at]),
    ),
  );
  return combined.includes(DECLINED) ? undefined : combined;
}

const partsOf = ({ callee, receiver, newTarget, args }: Call): Value[] => [
  callee,
  receiver,
  newTarget,
  ...args,
];

const toCall = ([callee, receiver, newTarget, ...args]: readonly Value[]): Call =>
  new Call(callee, receiver, args, newTarget);

/** Does an operation on operands that may vary. If its results do not combine, the path is split. */
export function acrossLanes(
  path: Path,
  operands: readonly Value[],
  operate: (operands: readonly Value[]) => Value,
): Value {
  const varying = operands.find(varies);
  if (!varying) return operate(operands);
  const { heap } = path;
  const results: Value[] = [];
  /** The elements of the new arrays that it has given, as `Object.keys` does. */
  const arrays: (readonly Value[])[] = [];
  for (const lane of path.lanes) {
    path.job.budget.steps++;
    const result = operate(operands.map((value) => (varies(value) ? value.lanes![lane] : value)));
    if (path.heap === heap) results.push(result);
    else if (result instanceof Temporary && result.kind === "array" && !result.detail)
      arrays.push(path.contentsOf(result).values);
    path.heap = heap;
  }
  const { length } = path.lanes;
  if (arrays.length === length && operands.every((value) => !(value instanceof Temporary))) {
    const elements = combineLists(path, arrays);
    if (elements && !elements.some((value) => value instanceof Temporary))
      return createArray(path, elements);
  } else if (results.length === length && results.every((result) => result instanceof Call)) {
    const parts = combineLists(path, results.map(partsOf));
    if (parts) return toCall(parts);
  } else if (results.length === length) {
    const result = combine(path, results);
    if (result !== DECLINED || results[0] === DECLINED) return result;
  }
  return new Split(varying);
}

export const callAcrossLanes = (path: Path, call: Call, apply: (call: Call) => Value): Value =>
  acrossLanes(path, partsOf(call), (parts) => apply(toCall(parts)));

/** Gives a path for each group of lanes that have the same key. */
export function partition(path: Path, keyOf: (lane: number) => unknown): Path[] {
  const groups = new Map<unknown, number[]>();
  for (const lane of path.lanes) {
    const key = path.job.lessons.numberOf(keyOf(lane));
    groups.set(key, [...(groups.get(key) ?? []), lane]);
  }
  if (groups.size === 1) return [path];
  return Array.from(groups.values(), (lanes) => Object.assign(path.fork(new Block()), { lanes }));
}
