/** Reading, writing and iterating the properties of abstract values. */
import type { Node } from "../../plugin/syntax/nodes.ts";
import { unwrap } from "../../plugin/syntax/shapes.ts";
import { entry, memoize } from "../../tree/memo.ts";
import { apply, callMethod } from "./calls.ts";
import { storingMethod } from "./methods.ts";
import {
  ANY,
  ANY_METHOD,
  BASES,
  isThing,
  MAP_KEYS,
  MIXINS,
  PROTOTYPES,
  SOURCES,
  type Context,
  type Key,
  type Site,
  type Thing,
  type Unknown,
  type Values,
} from "./model.ts";
import { extend } from "./origins.ts";
import {
  poolOf,
  external,
  field,
  flatMap,
  functionsAmong,
  pairOf,
  properties,
  union,
} from "./values.ts";

const ITERATOR = "Symbol.iterator";

/** The key that a member or a property names, or `ANY` if only running the code would tell. */
export function keyOf(wrapped: Node, isComputed = false): Key {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") return isComputed ? ANY : node.name;
  if (node.type === "PrivateName") return `#${node.id.name}`;
  if (node.type === "StringLiteral" || node.type === "NumericLiteral") return String(node.value);
  const isIterator =
    node.type === "MemberExpression" &&
    keyOf(node.object) === "Symbol" &&
    /^(iterator|asyncIterator)$/.test(String(keyOf(node.property, node.computed)));
  return isIterator ? ITERATOR : ANY;
}

export const accessorKey = (kind: "get" | "set", key: Key): string => `${kind} ${String(key)}`;

/** A part of an unknown value is as unknown as the whole. */
function memberOf(at: Context, whole: Unknown, key: Key): Unknown {
  const origin = typeof key === "string" ? extend(at, whole.origin, key) : whole.origin;
  if (origin === whole.origin) return whole;
  if (!whole.isInside && !whole.mayBeCode) return external(at, origin);
  const member = { ...whole, ...properties(whole.isInside), origin };
  field(at, member, SOURCES).add(whole);
  return member;
}

/** What reading a key of one thing gives, getters aside. */
export function lookUp(at: Context, thing: Thing, key: Key): Values {
  const known = thing.reads.get(key);
  if (known) return known;
  const values = poolOf(at);
  thing.reads.set(key, values);
  const inherit = (link: Key): void => void values.include(peek(at, field(at, thing, link), key));
  const isRecord = /^(object|prototype|function|class)$/.test(thing.kind);
  if (key === ANY || key === ANY_METHOD) {
    if (thing.kind === "prototype" && key === ANY) return values;
    values.include(field(at, thing, ANY));
    for (const [name, own] of thing.fields) if (typeof name === "string") values.include(own);
  } else {
    values.include(field(at, thing, key));
    if (isRecord || /^\d/.test(String(key))) values.include(field(at, thing, ANY));
  }
  if (isRecord && !thing.declared.has(key)) inherit(PROTOTYPES);
  inherit(MIXINS);
  if (thing.kind === "object") thing.supply?.(key, values);

  if (thing.kind === "unknown" && key !== "length" && key !== "size")
    values.add(memberOf(at, thing, key));
  const method = !isRecord && storingMethod(thing, key);
  if (method) values.add(method);
  return values;
}

/** The superclasses without source that a thing may have its method `key` from. */
export function basesFor(at: Context, thing: Thing, key: Key): Values | undefined {
  if (thing.declared.has(key)) return undefined;
  const memo = `base ${String(key)}`;
  if (!thing.reads.has(memo)) {
    const bases = poolOf(at);
    thing.reads.set(memo, bases);
    const parents = field(at, thing, PROTOTYPES);
    bases.include(field(at, thing, BASES));
    bases.include(flatMap(at, parents, (parent) => isThing(parent) && basesFor(at, parent, key)));
  }
  return thing.reads.get(memo);
}

const readingsOf = memoize((_objects: Values) => new Map<Key, Values>());

/** Like `read`, but it calls no getter. Many places read one key of one variable, so they share. */
export function peek(at: Context, objects: Values, key: Key): Values {
  const { nothing, solver } = at.contour.world;
  if (objects === nothing) return nothing;
  return entry(readingsOf(objects), key, () => {
    const values = poolOf(at);
    // A chain of prototypes can be too long for the stack.
    solver.soon(() =>
      objects.watch((object) => isThing(object) && values.include(lookUp(at, object, key))),
    );
    return values;
  });
}

function callAccessor(site: Site, objects: Values, key: string, ...args: Values[]): Values {
  return apply(site, functionsAmong(site, peek(site, objects, key)), args, objects);
}

export function read(site: Site, objects: Values, key: Key): Values {
  const values = peek(site, objects, key);
  if (!site.contour.world.accessors.has(key)) return values;
  return union(site, [values, callAccessor(site, objects, accessorKey("get", key))]);
}

const belongsToEscape = (thing: Thing): boolean =>
  thing.isInside && (thing.kind !== "unknown" || thing.isFresh);

/** The inside layer leaves older objects as they are: the outside layer does the same store. */
export function write(site: Site, objects: Values, key: Key, values: Values): void {
  const { isInside, world } = site.contour;
  if (world.accessors.has(key)) callAccessor(site, objects, accessorKey("set", key), values);
  if (values === world.nothing) return;
  let isRecorded = false;
  objects.watch((object) => {
    if (!isThing(object)) return;
    if (!isInside && (object === world.coarse?.rest || object === world.opaque)) return;
    if (!isInside) world.storedInto.add(field(site, object, key));
    if (!isInside || belongsToEscape(object)) field(site, object, key).include(values);
    else if (!isRecorded) {
      isRecorded = true;
      world.effects.push({ kind: "store", site, values });
    }
  });
}

/** What `keys()` gives. An array's keys are numbers. */
export const keysOf = (at: Context, collections: Values): Values =>
  flatMap(at, collections, (collection) => {
    if (!isThing(collection) || collection.kind === "array") return undefined;
    if (collection.kind === "set") return lookUp(at, collection, ANY);
    const keys = field(at, collection, MAP_KEYS);
    return collection.kind === "unknown" ? poolOf(at, collection).include(keys) : keys;
  });

const entryOf = memoize((map: Thing, at: Context) =>
  pairOf(at, field(at, map, MAP_KEYS), lookUp(at, map, ANY)),
);

/** What `for…of` and spread give. */
export function iterate(site: Site, iterables: Values): Values {
  return flatMap(site, iterables, (iterable) => {
    if (!isThing(iterable)) return undefined;
    const items = lookUp(site, iterable, ANY);
    if (iterable.kind === "map") return entryOf(iterable, site);
    if (iterable.kind !== "object") return items;
    const iterators = apply(site, lookUp(site, iterable, ITERATOR), [], poolOf(site, iterable));
    const step = { receiver: iterators, args: [], result: poolOf(site) };
    // An iterator is often its own iterable, and calling it at once could go round for ever.
    site.contour.world.solver.later(() => callMethod(site, "next", step));
    return peek(site, step.result, "value");
  });
}
