/** Array and object literals, and lists of arguments. */
import { literal, node, NONE, parent, textOf, type Node } from "../../tree/nodes.ts";
import type { Machine } from "../machine.ts";
import { arrayOf, assignment, call, globalPath, Impact, member, objectOf } from "../residual.ts";
import { Implicit, routineOf, spelledKey } from "../source/routine.ts";
import { ofType, Type } from "../state/facts.ts";
import {
  factsOf,
  isOfType,
  isVirtual,
  Spread,
  type Key,
  type Temporary,
  type Value,
} from "../state/values.ts";
import { allocate, defineProperty, lift, liftAll, liftKey } from "./allocate.ts";
import { evaluate, evaluateNamed } from "./expressions.ts";
import { refuse, type Frame } from "./frame.ts";
import { makeClosure } from "./functions.ts";
import { evaluateIterable, itemsOf } from "./iteration.ts";
import { enumerableKeys, made, makeArray, setField } from "./objects.ts";
import { get, isKey, toKey } from "./properties.ts";

/** A temporary that residual code makes at once, since its shape is late. */
export function allocated(
  m: Machine,
  kind: "array" | "object",
  value: Node,
  impact: Impact,
  sources: readonly Value[],
  into?: Temporary,
): Temporary {
  const temporary =
    into ?? m.temporary(kind, kind === "array" ? Array.prototype : Object.prototype);
  m.set(temporary.real, m.compute(kind, value, impact, factsOf(temporary), sources));
  return temporary;
}

/** An array of the items, some of which may be a `Spread`. */
export function makeList(m: Machine, items: readonly Value[]): Temporary {
  if (!items.some((item) => item instanceof Spread)) return makeArray(m, items);
  const sources = items.map((item) => (item instanceof Spread ? item.iterable : item));
  return allocated(m, "array", arrayOf(liftAll(m, items)), Impact.EFFECT, sources);
}

export function evaluateList(frame: Frame, items: readonly Node[]): Value[] {
  const { m } = frame;
  const values: Value[] = [];
  for (const item of items) {
    if (item.kind !== "spread") {
      values.push(evaluate(frame, item));
      continue;
    }
    const source = evaluateIterable(frame, item.children[0]!);
    const known = itemsOf(m, source);
    if (known) known.forEach((value) => values.push(value));
    else {
      const spread = new Spread(source.late());
      // It must be gone through before the next item is evaluated.
      values.push(item === items.at(-1) ? spread : new Spread(makeList(m, [spread])));
    }
  }
  return values;
}

/** Gives an object a property, whatever its prototype has. */
export function define(m: Machine, object: Value, key: Value, value: Value): void {
  if (isVirtual(object) && object.kind === "object" && isKey(key))
    return setField(m, object, key, value);
  m.perform(defineProperty(lift(m, object), liftKey(m, key), lift(m, value)));
}

/** The same for an object literal, which nothing else has seen yet. */
function addProperty(m: Machine, object: Temporary, key: Value, value: Value): void {
  const isPlain = object.prototype.value === Object.prototype;
  if (isVirtual(object) && isKey(key)) setField(m, object, key, value);
  else if (isPlain && isKey(key) && key !== "__proto__")
    m.residual.perform(
      assignment(member(lift(m, object), liftKey(m, key)), lift(m, value)),
      Impact.STORE,
    );
  else if (isPlain)
    extend(m, object, node("property", "", [lift(m, key), lift(m, value)]), [key, value]);
  else define(m, object, key, value);
}

function extend(m: Machine, object: Temporary, part: Node, sources: readonly Value[]): void {
  const isEmpty = isVirtual(object) && !object.keys.value;
  const parts = isEmpty ? [part] : [parent("spread", allocate(m, object).variable), part];
  allocated(m, "object", objectOf(parts), Impact.EFFECT, sources, object);
}

export const copiedKeys = (m: Machine, source: Value): Key[] | undefined =>
  isOfType(source, Type.PRIMITIVE & ~Type.STRING) ? [] : enumerableKeys(m, source);

function addMember(frame: Frame, object: Temporary, at: Node): void {
  const { m } = frame;
  const [name, source] = at.children as [Node, Node];
  if (
    at.kind === "method" &&
    (textOf(at) || routineOf(frame.unit, source).implicit.has(Implicit.super))
  )
    refuse(frame, "it makes an object with an accessor, or with a method that uses `super`");
  let key = name.kind === "key" ? spelledKey(name) : toKey(m, evaluate(frame, name));
  if (!isKey(key) && source.kind === "function") refuse(frame, "a function's name is late");
  // Converting the key may run code, and comes before the value.
  if (!isKey(key) && !isOfType(key, Type.PRIMITIVE) && source.children.length) {
    const keys = call(globalPath("Reflect.ownKeys"), [
      objectOf([node("property", "", [lift(m, key), literal(0)])]),
    ]);
    key = m.compute(
      "key",
      member(keys, literal(0)),
      Impact.EFFECT,
      ofType(Type.STRING | Type.SYMBOL),
      [key],
    );
  }
  const title =
    typeof key === "symbol"
      ? key.description === undefined
        ? ""
        : `[${key.description}]`
      : (key as string);
  if (at.kind === "method") return addProperty(m, object, key, makeClosure(frame, source, title));
  if (name.kind !== "key" || key !== "__proto__")
    return addProperty(m, object, key, evaluateNamed(frame, source, title));
  const prototype = evaluateNamed(frame, source, "");
  if (!isVirtual(object) || !isOfType(prototype, Type.OBJECT | Type.NULL))
    refuse(frame, "an object's prototype is late");
  m.set(object.prototype, prototype);
}

export function makeObject(frame: Frame, at: Node): Temporary {
  const { m } = frame;
  const object = m.temporary("object", Object.prototype, at);
  for (const item of at.children) {
    const [first = NONE] = item.children;
    if (item.kind !== "spread") {
      addMember(frame, object, item);
      continue;
    }
    const source = evaluate(frame, first);
    const keys = copiedKeys(m, source);
    if (keys) for (const key of keys) addProperty(m, object, key, get(m, source, key));
    else if (object.prototype.value !== Object.prototype)
      refuse(frame, "it spreads a late value into an object with a prototype");
    else extend(m, object, parent("spread", lift(m, source)), [source]);
  }
  return made(m, object);
}
