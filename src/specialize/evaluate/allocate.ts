/** Turns values into operands of the residual code. A temporary is allocated where it first gets out. */
import { isPrimitive, literal, node, NONE, parent, type Node } from "../../tree/nodes.ts";
import { standardPath } from "../early/standard.ts";
import type { Machine } from "../machine.ts";
import {
  arrayOf,
  assignment,
  call,
  functionOf,
  globalPath,
  Impact,
  member,
  objectOf,
  propertyKey,
} from "../residual.ts";
import { Surrender } from "../state/lessons.ts";
import {
  ABSENT,
  cellsOf,
  factsOf,
  isEarly,
  isIndex,
  isVirtual,
  Late,
  listKeys,
  Spread,
  Temporary,
  type Key,
  type Value,
} from "../state/values.ts";
import { residualClosure } from "./functions.ts";
import { canAssign } from "./properties.ts";

const UNDEFINED = node("global", "undefined");

/** An operand that the code only looks at: no late variable will come to hold it. */
export function peek(m: Machine, value: Value): Node {
  if (value instanceof Late) return value.variable;
  if (value instanceof Temporary) return allocate(m, value).variable;
  if (isPrimitive(value)) return value === undefined ? UNDEFINED : literal(value);
  const path = standardPath(value);
  return path ? globalPath(path) : m.residual.reference(value, m.reads.nameOf(value), m.place);
}

export function lift(m: Machine, value: Value): Node {
  if (value instanceof Spread) return parent("spread", lift(m, value.iterable));
  if (value === ABSENT) return NONE;
  if (typeof value === "symbol") m.compared.add(value);
  else if (!(value instanceof Late || value instanceof Temporary)) m.writes.escape(value);
  return peek(m, value);
}

export const liftAll = (m: Machine, values: readonly Value[]): Node[] =>
  values.map((value) => lift(m, value));

export const liftKey = (m: Machine, key: Value): Node =>
  isIndex(key) ? literal(+key) : lift(m, key);

/** The temporaries that are being allocated, each with the stores that wait for it, as in a cycle. */
const unfinished = new WeakMap<Temporary, (() => void)[]>();

export function defineProperty(object: Node, key: Node, value: Node): Node {
  const flags = ["writable", "enumerable", "configurable"].map((name) =>
    node("property", "", [propertyKey(name), literal(true)]),
  );
  const descriptor = objectOf([node("property", "", [propertyKey("value"), value]), ...flags]);
  return call(globalPath("Object.defineProperty"), [object, key, descriptor]);
}

function construction(m: Machine, temporary: Temporary, self: Node, after: Node[]): Node {
  const { kind, fields, prototype } = temporary;
  const keys = listKeys(temporary.keys.value);
  const store = (key: unknown, value: Node): Node =>
    node("expression", Impact.STORE, [
      canAssign(m, prototype.value, key as Key)
        ? assignment(member(self, liftKey(m, key)), value)
        : defineProperty(self, liftKey(m, key), value),
    ]);

  /** An object that is still being made is stored once it is done. */
  function part(value: Value, key?: unknown): Node {
    // Inside a closure's body, the objects around it have long been finished.
    const waiting =
      value instanceof Temporary && value.host === m.context.host && unfinished.get(value);
    if (!waiting) return lift(m, value);
    if (key === undefined || kind === "bound")
      throw new Surrender("a map, a set or a prototype is part of a cycle", m.place);
    waiting.push(() =>
      m.residual.add(
        node("expression", Impact.STORE, [
          assignment(member(self, liftKey(m, key)), lift(m, value)),
        ]),
      ),
    );
    return UNDEFINED;
  }

  const field = (key: unknown): Node => part(temporary.field(key).value, key);
  const elements = Array.from({ length: temporary.length.value }, (_, index) => field(`${index}`));
  m.residual.size += elements.length + keys.length;
  if (kind === "map" || kind === "set") {
    const entries = keys.map((key) =>
      kind === "set" ? part(key) : arrayOf([part(key), part(fields.get(key)!.value)]),
    );
    return node("new", undefined, [
      globalPath(kind === "set" ? "Set" : "Map"),
      ...(keys.length ? [arrayOf(entries)] : []),
    ]);
  }
  if (kind === "object" && prototype.value === Object.prototype) {
    const name = (key: unknown): Node =>
      typeof key === "string" ? propertyKey(key) : lift(m, key);
    return objectOf(keys.map((key) => node("property", "", [name(key), field(key)])));
  }
  for (const key of keys) after.push(store(key, field(key)));
  if (kind === "object") {
    if (isEarly(prototype.value)) m.writes.escape(prototype.value, true);
    return call(globalPath("Object.create"), [
      isEarly(prototype.value) ? peek(m, prototype.value) : part(prototype.value),
    ]);
  }
  if (kind === "regexp") return node("text", String(temporary.pattern));
  if (kind === "bound") return call(globalPath("Function.prototype.bind.call"), elements);
  if (kind === "array") return arrayOf(elements);
  return call(functionOf(0, [], [parent("return", node("text", "arguments"))]), elements);
}

/** Allocates what a closure can reach and may not rely on, while that can still be done outside it. */
function allocateShared(m: Machine, closure: Temporary): void {
  const reached = new Set<Temporary>([closure]);
  for (const temporary of reached) {
    if (isVirtual(temporary) && m.lessons.shared.has(temporary.site)) allocate(m, temporary);
    const parts = temporary.closure
      ? cellsOf(temporary.closure).map(([, { content }]) => content.value)
      : temporary.real.value
        ? []
        : [
            temporary.prototype.value,
            ...Array.from(temporary.fields.keys()),
            ...Array.from(temporary.fields.values(), ({ value }) => value),
          ];
    for (const part of parts) if (part instanceof Temporary) reached.add(part);
  }
  m.spend(reached.size);
}

export function allocate(m: Machine, temporary: Temporary): Late {
  if (temporary.real.value) return temporary.real.value;
  const { residual } = m;
  const { closure, maker, name } = temporary;
  const real = m.input(
    closure?.name || name,
    "it is an object that has been allocated",
    factsOf(temporary),
  );
  m.change(temporary);
  m.set(temporary.real, real);
  if (m.job.isObserved) m.observations.push(temporary);
  if (maker) {
    m.refuse(maker, "an object with private members would have to be allocated");
    return real;
  }
  // The object belongs to another residual function, so this attempt is void already.
  if (temporary.host !== m.context.host) return real;

  const waiting: (() => void)[] = [];
  const after: Node[] = [];
  unfinished.set(temporary, waiting);
  try {
    if (closure && m.lessons.shared.size) allocateShared(m, temporary);
    const value = closure
      ? residualClosure(m, temporary)
      : construction(m, temporary, real.variable, after);
    residual.assign(real.variable, value);
    if (closure?.name) {
      residual.name(real.variable, closure.name);
      residual.functionNames.set(value, closure.name);
    }
  } finally {
    unfinished.delete(temporary);
  }
  for (const statement of after) residual.add(statement);
  for (const store of waiting) store();
  // What the code gives is allocated in any case.
  if (m.depth)
    m.note(
      "value",
      name,
      "it gets out, or its shape depends on late values, so it is allocated",
      real.variable,
    );
  return real;
}
