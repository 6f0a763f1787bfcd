/** Going through an iterable whose items are known: an array, `arguments`, a string, a map or a set. */
import { CallFlag, flagsOf, type Node } from "../../tree/nodes.ts";
import { UNKNOWN } from "../early/reads.ts";
import type { Machine } from "../machine.ts";
import { isVirtual, Late, Temporary, type Value } from "../state/values.ts";
import { invoke } from "./calls.ts";
import { evaluate } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { collectionKind, entriesOf, lengthOf, makeArray } from "./objects.ts";
import { get, lookUp } from "./properties.ts";

export interface Iterable {
  readonly object: Value;
  /** The method that gives the iterator, as in `for (const [index, item] of items.entries())`. */
  readonly method: string | symbol;
  /** The value that residual code can go through. */
  late(): Value;
}

export const iterable = (object: Value): Iterable => ({
  object,
  method: Symbol.iterator,
  late: () => object,
});

/** An iterator that is used up on the spot need not exist. */
export function evaluateIterable(frame: Frame, at: Node): Iterable {
  const { m } = frame;
  const [callee] = at.children as [Node];
  const isMethodCall =
    at.kind === "call" && at.children.length === 1 && flagsOf(at) === CallFlag.ON_RECEIVER;
  const [owner, key] =
    isMethodCall && callee.kind === "member" && !flagsOf(callee) ? callee.children : [];
  const method = key?.kind === "literal" && owner!.kind !== "text" && key.detail;
  if (method !== "keys" && method !== "values" && method !== "entries")
    return iterable(evaluate(frame, at));
  const object = evaluate(frame, owner!);
  const late = (): Value => invoke(m, get(m, object, method), object, [], method);
  const source = { object, method, late };
  return cursorOf(m, source) ? source : iterable(late());
}

export const DONE = Symbol("done");

/** Gives the next item, `DONE`, or `UNKNOWN` if the program has changed the iterable beyond knowing. */
export type Cursor = () => Value;

type View = (m: Machine, key: Value, value: () => Value) => Value;

const keys: View = (_, key) => key;
const values: View = (_, _key, value) => value();
const entries: View = (m, key, value) => makeArray(m, [key, value()]);

const VIEWS = new Map<unknown, [kind: string, view: View]>(
  (
    [
      ["array", Array],
      ["map", Map],
      ["set", Set],
    ] as const
  ).flatMap(([kind, { prototype }]) => [
    [prototype.keys, [kind, keys]],
    [prototype.values, [kind, values]],
    [prototype.entries, [kind, entries]],
  ]),
);

export function cursorOf(m: Machine, { object, method }: Iterable): Cursor | undefined {
  let next = 0;
  if (typeof object === "string" && method === Symbol.iterator) {
    const characters = Array.from(object);
    m.spend(characters.length);
    return () =>
      next < characters.length ? (m.visit(object, `${next}`, ""), characters[next++]) : DONE;
  }
  if (object instanceof Late || object === null || object === undefined) return undefined;
  const [kind, view] = VIEWS.get(lookUp(m, object, method)[0]) ?? [];
  if (!view) return undefined;
  if (kind === "array") {
    if (lengthOf(m, object) === undefined) return undefined;
    return () => {
      const length = lengthOf(m, object);
      const index = next++;
      if (length === undefined || index >= length) return length === undefined ? UNKNOWN : DONE;
      return view(m, index, () => get(m, object, `${index}`));
    };
  }
  const known = kind === collectionKind(object) && entriesOf(m, object);
  if (!known) return undefined;
  const virtual = object instanceof Temporary ? object : undefined;
  const order = virtual?.keys.value;
  return () => {
    if (virtual && !(isVirtual(virtual) && virtual.keys.value === order)) return UNKNOWN;
    if (next === known.length) return DONE;
    const [key, value] = known[next++]!;
    m.visit(object, key, undefined);
    return view(m, key, () => (virtual ? virtual.field(key).value : value));
  };
}

/** All the items, or the first `limit` of them. */
export function itemsOf(m: Machine, source: Iterable, limit = Infinity): Value[] | undefined {
  const cursor = cursorOf(m, source);
  if (!cursor) return undefined;
  const point = m.checkpoint();
  const items: Value[] = [];
  for (let item; items.length < limit && (item = cursor()) !== DONE; items.push(item)) {
    if (item === UNKNOWN || m.isOverBudget) return void m.restore(point);
    m.job.steps++;
  }
  return items;
}
